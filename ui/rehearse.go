//go:build js && wasm

package main

import (
	"syscall/js"

	"github.com/sojourn/sojourn/ui/jsvalue"
	"github.com/sojourn/sojourn/ui/state"
	"github.com/sojourn/sojourn/ui/view"
)

// publishRehearsal lets a worker's rehearsal run the views too, so that the page's thread finds them compiled.
func publishRehearsal() {
	js.Global().Set("sojournRehearsal", js.FuncOf(func(_ js.Value, args []js.Value) any {
		var news state.Event
		jsvalue.Decode(args[0], &news)
		page := state.Finished([]state.File{{}}, *news.Inspection, news.Result, nil, nil)
		for _, page.Tab = range []state.Tab{state.TabAnswer, state.TabStatistics} {
			view.HTML(page)
		}
		return nil
	}))
}
