package view

import (
	"cmp"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// shownClassRows are on show in the table of a forecast or a comparison, until the rest are asked for.
const shownClassRows = 6

var (
	classSpeeds = append(slices.Clip(speeds), kit.Choices("10", "10×")...)
	classLoads  = kit.Choices("0", "none", "0.5", "0.5×", "0.8", "0.8×", "", "1×", "1.25", "1.25×", "1.5", "1.5×", "2", "2×", "3", "3×", "5", "5×", "10", "10×")
)

// pooledClasses returns the indices of those that use a pool, or nil if there are none to set side by side.
func pooledClasses(r *engine.Result) (indices []int) {
	for i := range r.Classes {
		if !r.Classes[i].Direct {
			indices = append(indices, i)
		}
	}
	if len(indices) < 2 {
		return nil
	}
	return indices
}

// classControls change the class that is chosen from a list. Any other that has a change keeps a row below it.
func classControls(s *state.State) g.Node {
	r := s.Result
	pooled := pooledClasses(r)
	if pooled == nil {
		return nil
	}
	changes := &s.WhatIf.Changes
	chosen := pooled[0]
	var choices []kit.Choice
	for _, i := range pooled {
		choices = append(choices, kit.Choice{Value: strconv.Itoa(i), Label: r.Classes[i].Name})
		if strconv.Itoa(i) == s.WhatIf.ChosenClass {
			chosen = i
		}
	}
	label := "One " + present.ClassNoun(r)
	rows := g.Group{classControl("class-control", r.Classes[chosen].Name, chosen, changes, h.Div(h.Class("class-choice"),
		h.Label(h.For(state.FieldChosenClass), g.Text(label)),
		h.Select(h.ID(state.FieldChosenClass), h.Name(state.FieldChosenClass), kit.Options(choices, strconv.Itoa(chosen))),
	))}
	for _, i := range pooled {
		if name := r.Classes[i].Name; i != chosen && changes.OfClass(i) {
			rows = append(rows, classControl("class-control-"+strconv.Itoa(i), name, i, changes, h.Strong(g.Text(name))))
		}
	}
	return rows
}

func classControl(id, name string, index int, changes *state.Changes, heading g.Node) g.Node {
	control := func(key, title string) changeField {
		field := state.ClassField(key, index)
		return changeField{field, title, title + " for " + name, changes.ByField[field]}
	}
	speed := control(state.KeySpeed, "Speed")
	load := control(state.KeyLoad, "Traffic")
	return h.Div(h.ID(id), h.Class("tier-control class-control"), heading,
		load.titled(load.chooser(classLoads)),
		control(state.KeyPool, "Own servers").stepper("–"),
		speed.titled(speed.chooser(classSpeeds)),
	)
}

// classForecasts has its rows before the first answer, so that nothing moves when that comes.
func classForecasts(s *state.State) g.Node {
	r := s.Result
	pooled := pooledClasses(r)
	if pooled == nil {
		return nil
	}
	forecasts := map[string]engine.ClassForecast{}
	if f := s.WhatIf.Forecast; f != nil {
		for _, c := range f.Classes {
			forecasts[c.Name] = c
		}
	}
	leading, _ := kit.Lead(pooled, shownClassRows)
	var first, rest g.Group
	for place, i := range pooled {
		c, known := forecasts[r.Classes[i].Name]
		if !known {
			c = engine.ClassForecast{Name: r.Classes[i].Name, Recorded: r.Classes[i].Response}
		}
		if place < len(leading) || s.WhatIf.Changes.OfClass(i) {
			first = append(first, classForecastRow(c))
		} else {
			rest = append(rest, classForecastRow(c))
		}
	}
	noun := present.ClassNoun(r)
	table := func(rows g.Node) g.Node {
		return timeTable(words.Capital(noun), "Mean, against the log", []string{"Mean", "p95", "p99"}, rows)
	}
	return h.Figure(h.ID("class-forecasts"), h.Class("by-class"),
		h.FigCaption(h.Strong(g.Text("By "+noun)), h.Span(h.Class("keys"), kit.Key("recorded", "in the log"), kit.Key("expected", "forecast"))),
		table(first),
		moreClasses(s.Open, "more-class-forecasts", noun, rest, table),
	)
}

// moreClasses folds away the rows that did not fit in a table.
func moreClasses(open map[string]bool, id, noun string, rows g.Group, table func(rows g.Node) g.Node) g.Node {
	if rows == nil {
		return nil
	}
	return kit.LazyDisclosure(open, id, words.Counted(len(rows), "more "+noun), func() g.Node { return table(rows) })
}

func classForecastRow(c engine.ClassForecast) g.Node {
	response := cmp.Or(c.Response, &engine.Latency[engine.Estimate]{})
	cell := func(title string, e engine.Estimate, recorded float64) g.Node {
		figure, interval := unknown, ""
		if c.Response != nil {
			figure = words.Figure(e.Mean)
			interval = kit.DurationInterval(e)
		}
		return h.Td(h.Class("number"), h.Data("title", title), g.Text(figure), h.Small(g.Text(interval)), h.Small(g.Text("was "+words.Figure(recorded))))
	}
	full := max(c.Recorded.Mean, response.Mean.Mean)
	bars := h.Div(h.Aria("hidden", "true"),
		h.Div(h.Class("bar"), barPart("recorded", c.Recorded.Mean, full)),
		h.Div(h.Class("bar"), barPart("expected", response.Mean.Mean, full)),
	)
	return timeRow(c.Name, nil, bars, cell("Mean", response.Mean, c.Recorded.Mean), cell("p95", response.P95, c.Recorded.P95), cell("p99", response.P99, c.Recorded.P99))
}
