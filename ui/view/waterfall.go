package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

const (
	// maxSteps bounds the cost of a render, since a trace may have thousands of spans.
	maxSteps = 60
	// A step with less than this share on the critical path is marked.
	wholeShare = 0.995
)

// waterfall shows one request's steps along its time.
func waterfall(r engine.Request) g.Node {
	full := r.Response
	for _, s := range r.Steps {
		full = max(full, s.Start+s.Wait+s.Service)
	}
	var rows g.Group
	for _, i := range kit.Largest(r.Steps, maxSteps, func(s engine.Step) float64 { return s.Wait + s.Service }) {
		rows = append(rows, stepRow(r.Steps[i], full))
	}
	return h.Div(h.Class("waterfall"),
		h.P(g.Text(requestInWords(r))),
		timeTable("Queue", "From 0 to "+words.Figure(full), []string{"Start", "Waiting", "Working"}, rows),
		g.If(len(r.Steps) > maxSteps, h.P(g.Text(
			"These are the "+words.Count(maxSteps)+" longest of its "+words.Count(len(r.Steps))+" steps. The per-request CSV has them all.",
		))),
		behind(r.Behind),
	)
}

func requestInWords(r engine.Request) string {
	s := requestSplit(r)
	text := "Request " + present.Identity(&r) + " entered " + words.OffsetFigure(r.Entry) + " into the log and took " + words.Figure(r.Response) + ": " +
		words.Figure(s.waiting) + " waiting, " + words.Figure(s.working) + " working"
	if isNoticeable(r.Other, r.Response) {
		text += ", " + words.Figure(r.Other) + " outside any queue"
	}
	return text + "."
}

func stepRow(s engine.Step, full float64) g.Node {
	class := "bar step"
	var note g.Node
	if s.Critical < wholeShare {
		where := "off the critical path"
		if isNoticeable(s.Critical, 1) {
			where = words.Percent(s.Critical) + " on the critical path"
		}
		class += " parallel"
		note = h.Small(g.Text(where))
	}
	bar := h.Div(h.Class(class), h.Aria("hidden", "true"),
		barPart("before", s.Start, full), barPart("waiting", s.Wait, full), barPart("working", s.Service, full),
	)
	working, waiting := splitCells(split{waiting: s.Wait, working: s.Service}, s.WaitLow, s.WaitHigh)
	return timeRow(s.Queue, note, bar, estimateCell("Start", words.Figure(s.Start), ""), waiting, working)
}
