//go:build js && wasm

package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/sojourn/sojourn/ui/jsvalue"
	"github.com/sojourn/sojourn/ui/state"
	"github.com/sojourn/sojourn/ui/view"
)

// publishPage holds the state, and turns the bridge's events into HTML and
// effects. bridge/app.ts is the other side.
func publishPage() {
	var page state.State
	js.Global().Set("sojournPage", map[string]any{
		"update": js.FuncOf(func(_ js.Value, args []js.Value) any {
			var event state.Event
			jsvalue.Decode(args[0], &event)
			effect := page.Update(event)
			if effect.Type == "report" {
				effect.Type = "save"
				effect.Text = view.Report(&page)
			}
			text, _ := json.Marshal(effect) // its numbers are finite
			return string(text)
		}),
		"render": js.FuncOf(func(js.Value, []js.Value) any {
			place := page.Place()
			return map[string]any{
				"phase": page.Shown().String(), "html": view.HTML(&page), "title": view.Title(&page),
				"place": map[string]any{"fragment": place.Fragment, "run": place.Run, "moves": place.Moves},
			}
		}),
		"renderSection": js.FuncOf(func(_ js.Value, args []js.Value) any {
			return view.Section(&page, args[0].String())
		}),
	})
}
