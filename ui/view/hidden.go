package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/state"
)

// hiddenPanel says whether queues wait for something that they share and the log does not show.
func hiddenPanel(s *state.State) g.Node {
	if !s.Answerable() {
		return nil
	}
	search, test := &s.Hidden.Search, &s.Hidden.Test
	return card(state.SectionHidden, "Is there a hidden bottleneck?",
		"Queues that slow down together may be waiting for something that they share and the log does not show, such as a lock or a database.",
		inquiry("search", search, s.Result),
		g.If(!search.Running && search.Detection == nil, h.Div(h.Class("actions"), actionButton("button primary", state.ActionSearch, "Search"))),
		disclosure("test-group", "Test a group that you suspect",
			h.Form(h.Class("single"), h.Data("submit", state.ActionTestGroup),
				field(state.FieldGroup, labelOf(state.FieldGroup), "Two or more queues with commas between, or a tier.",
					submitted(state.FieldGroup, s.Hidden.Group, "", "Test")),
			),
			inquiry("test", test, s.Result),
		),
		g.If(!search.Running && search.Detection != nil && search.Detection.Tested,
			h.Div(h.Class("actions"), downloadButton("detection", "Download detection JSON"))),
	)
}

func inquiry(name string, i *state.Inquiry, r *engine.Result) g.Node {
	var answer g.Node
	activity := "Looking…"
	if d := i.Detection; d != nil {
		activity = "Measuring…"
		answer = g.Group{
			h.P(h.Class("verdict"), g.Text(detectionVerdict(d))),
			g.Map(d.Hidden, func(q engine.HiddenQueue) g.Node {
				return g.Group{g.If(len(d.Hidden) > 1, h.P(g.Text("Behind "+listed(q.Queues)+":"))), hiddenSize(q.Size)}
			}),
			h.Div(h.Class("remarks"), sentences(d.Summary), ownWarnings(d.Warnings, r)),
			g.If(len(d.Candidates) > 0, disclosure(name+"-candidates", "The evidence", candidateTable(d))),
		}
	}
	return h.Div(h.ID(name+"-answer"), h.Class("inquiry"), h.Aria("busy", strconv.FormatBool(i.Running)),
		answer, g.If(i.Running, h.P(h.Class("chosen"), h.Small(g.Text(activity)), progressBar(i.Fraction))), refusal(i.Problem),
	)
}

func detectionVerdict(d *engine.Detection) string {
	switch {
	case !d.Tested:
		return "The data cannot answer."
	case !d.Found:
		return "Nothing found."
	case len(d.Hidden) > 1:
		return "Found behind " + countOf(len(d.Hidden), "group") + " of queues."
	}
	return "Found behind " + listed(d.Queues) + "."
}

func hiddenSize(size *engine.HiddenSize) g.Node {
	if size == nil {
		return nil
	}
	return h.Dl(h.Class("tiles"),
		timeTile("Working there", size.MeanService),
		timeTile("Waiting there", size.MeanWait),
		tile("Busy", percent(size.Utilization.Mean), false, percentInterval(size.Utilization)),
		timeTile("Removing it saves", size.Gain, "of "+duration(size.Response)+" per visit"),
	)
}

func candidateTable(d *engine.Detection) g.Node {
	caption := "The best groups. One counts as found if p, which allows for every group tried, is under " + significant(d.Level) + "."
	return numberTable(caption, []string{"Queues", "z", "p", "The paper’s z"}, g.Map(d.Candidates, func(c engine.TestedGroup) g.Node {
		p, paper := "<0.001", unknown
		if c.P >= 0.001 {
			p = fixed(c.P, 3)
		}
		if c.PaperZ != 0 {
			paper = significant(c.PaperZ)
		}
		return numberRow(listed(c.Queues), strconv.FormatFloat(c.Z, 'f', 1, 64), p, paper)
	}))
}

// hiddenFinding leads the findings, since the others take its time for the queues' own.
func hiddenFinding(q engine.HiddenQueue) g.Node {
	text := listed(q.Queues) + " appear to share a bottleneck that the log does not show. "
	if q.Size != nil {
		text += "It is " + percent(q.Size.Utilization.Mean) + " busy, and removing it would save " +
			duration(q.Size.Gain.Mean) + " of the " + duration(q.Size.Response) + " that a visit there takes. "
	}
	return h.Li(findingTag("hidden"), h.Span(g.Text(text), h.A(h.Class("control-link"), h.Href("#"+state.SectionHidden), g.Text("See the evidence"))))
}
