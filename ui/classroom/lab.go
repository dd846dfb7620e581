//go:build js && wasm

package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/sojourn/sojourn/ui/classroom/lab"
)

// publishLab runs the classroom's slow work. bridge/worker.ts is the other side.
func publishLab() {
	js.Global().Set("sojournLab", js.FuncOf(func(_ js.Value, args []js.Value) any {
		refusal := ""
		tell := args[2]
		err := lab.Run(lab.Request{Link: args[0].String(), Infer: args[1].Bool()}, func(news lab.News) {
			if text, err := json.Marshal(news); err != nil {
				refusal = "one of its results is not a number: use more tasks"
			} else if refusal == "" {
				tell.Invoke(string(text), news.IsLast())
			}
		})
		if err != nil {
			return err.Error()
		}
		return refusal
	}))
}
