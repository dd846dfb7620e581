//go:build js && wasm

package main

import (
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
			return effectToJS(page.Update(event))
		}),
		"render": js.FuncOf(func(js.Value, []js.Value) any {
			return map[string]any{"phase": page.Phase.String(), "html": view.HTML(&page)}
		}),
		"renderSection": js.FuncOf(func(_ js.Value, args []js.Value) any {
			return view.Section(&page, args[0].String())
		}),
	})
}

func effectToJS(e state.Effect) map[string]any {
	effect := map[string]any{
		"type": e.Type, "logs": list(e.Logs), "model": e.Model, "counts": e.Counts,
		"sampleRate": e.Options.SampleRate, "set": list(e.Options.Set), "timeLimit": e.Options.TimeLimit,
		"read": readToJS(e.Read), "id": e.RequestID, "only": e.Only,
	}
	if f := e.Forecast; f != nil {
		effect["forecast"] = map[string]any{
			"load": f.Load, "rate": f.Rate, "schedule": f.Schedule, "change": list(f.Change), "target": f.Target, "curve": f.Curve,
		}
	}
	if e.Detect != nil {
		effect["detect"] = map[string]any{"group": list(e.Detect.Group)}
	}
	return effect
}

func readToJS(o state.ReadOptions) map[string]any {
	columns := map[string]any{}
	for role, name := range o.Columns {
		columns[role] = name
	}
	return map[string]any{
		"format": o.Format, "logFormat": o.LogFormat, "columns": columns,
		"unit": o.Unit, "dateOrder": o.DateOrder, "from": o.From, "until": o.Until,
	}
}

// list returns the only kind of slice that js.ValueOf accepts.
func list[T any](values []T) []any {
	items := make([]any, len(values))
	for i, v := range values {
		items[i] = v
	}
	return items
}
