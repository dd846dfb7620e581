//go:build js && wasm

package main

import (
	"syscall/js"

	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/classroom/view"
	"github.com/sojourn/sojourn/ui/jsvalue"
)

// publishClassroom holds the classroom's state. bridge/main.ts is the other side.
func publishClassroom() {
	var classroom state.State
	js.Global().Set("sojournClassroom", map[string]any{
		"update": js.FuncOf(func(_ js.Value, args []js.Value) any {
			var event state.Event
			jsvalue.Decode(args[0], &event)
			e := classroom.Update(event)
			effect := map[string]any{
				"replace": e.Replace, "push": e.Push, "copy": e.Copy, "saveAs": e.SaveAs, "save": e.Save,
				"only": e.Only, "focus": e.Focus, "ticking": e.Ticking,
			}
			if e.Run != nil {
				effect["run"] = map[string]any{"link": e.Run.Link, "infer": e.Run.Infer}
			}
			return effect
		}),
		"render": js.FuncOf(func(js.Value, []js.Value) any {
			return map[string]any{"phase": classroom.Phase(), "title": view.Title(&classroom), "html": view.HTML(&classroom)}
		}),
		"renderSection": js.FuncOf(func(_ js.Value, args []js.Value) any {
			return view.Section(&classroom, args[0].String())
		}),
	})
}
