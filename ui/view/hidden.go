package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

const hiddenTitle = "Is there a hidden bottleneck?"

// hiddenPanel says whether queues wait for something that they share and the log does not show.
func hiddenPanel(s *state.State) g.Node {
	if !s.Answerable() {
		return nil
	}
	if s.Result.Rough {
		return kit.Live(kit.Card(state.SectionHidden, hiddenTitle, stoppedTooEarly("search for one")))
	}
	search, test := &s.Hidden.Search, &s.Hidden.Test
	panel := func(children ...g.Node) g.Node {
		return kit.Card(state.SectionHidden, hiddenTitle,
			"Queues that slow down together may be waiting for something that they share and the log does not show, such as a lock or a database.",
			inquiry("search", search, s.Result), g.Group(children))
	}
	controls := kit.Live(
		g.If(!search.Running && search.Detection == nil, h.Div(h.Class("actions"), kit.ActionButton("button primary", state.ActionSearch, "Search"))),
		kit.Disclosure("test-group", "Test a group that you suspect",
			h.Form(h.Class("single"), h.Data("submit", state.ActionTestGroup),
				kit.Field(state.FieldGroup, labelOf(state.FieldGroup), "Two or more queues with commas between, or a tier.",
					kit.Submitted(state.FieldGroup, s.Hidden.Group, "", "Test")),
			),
			inquiry("test", test, s.Result),
		),
		g.If(!search.Running && search.Detection != nil && search.Detection.Tested,
			h.Div(h.Class("actions"), downloadButton(state.ExportDetection, "Download detection JSON"))),
	)
	if search.Detection == nil {
		return kit.Live(panel(controls))
	}
	return panel(controls)
}

func inquiry(name string, i *state.Inquiry, r *engine.Result) g.Node {
	var answer g.Node
	activity := "Looking…"
	if d := i.Detection; d != nil {
		activity = "Measuring…"
		answer = g.Group{
			h.P(h.Class("verdict"), g.Text(detectionVerdict(d))),
			g.Map(d.Hidden, func(q engine.HiddenQueue) g.Node {
				return g.Group{g.If(len(d.Hidden) > 1, h.P(g.Text("Behind "+words.ShortSeries(q.Queues)+":"))), g.If(q.Clear, hiddenSize(q.Size))}
			}),
			h.Div(h.Class("remarks"), sentences(d.Summary), ownNotes(d.Notes, r)),
			g.If(len(d.Candidates) > 0, kit.Disclosure(name+"-candidates", "The evidence", candidateTable(d))),
		}
	}
	return h.Div(h.ID(name+"-answer"), h.Class("inquiry"), h.Aria("busy", strconv.FormatBool(i.Running)),
		answer, g.If(i.Running, kit.Live(h.P(h.Class("chosen"), h.Small(g.Text(activity)), kit.ProgressBar(i.Fraction)))), refusal(i.Problem),
	)
}

func detectionVerdict(d *engine.Detection) string {
	switch {
	case !d.Tested:
		return "The data cannot answer."
	case !d.Found:
		return "Nothing found."
	case !d.Hidden[0].Clear:
		return "Nothing clear: only a hint, behind " + words.ShortSeries(d.Queues) + "."
	case len(d.Hidden) > 1:
		return "Found behind " + words.Counted(len(d.Hidden), "group") + " of queues."
	}
	return "Found behind " + words.ShortSeries(d.Queues) + "."
}

func hiddenSize(size *engine.HiddenSize) g.Node {
	if size == nil {
		return nil
	}
	return h.Dl(h.Class("tiles"),
		kit.TimeTile("Working there", size.MeanService),
		kit.TimeTile("Waiting there", size.MeanWait),
		kit.Tile("Busy", words.Percent(size.Utilization.Mean), false, kit.PercentInterval(size.Utilization)),
		kit.TimeTile("Removing it saves", size.Gain, "of "+words.Figure(size.Response)+" per visit"),
	)
}

func candidateTable(d *engine.Detection) g.Node {
	caption := "The best groups. One counts as found if p, which allows for every group tried, is under " + words.Significant(d.Level) + "."
	return kit.NumberTable(caption, []string{"Queues", "z", "p", "The paper’s z"}, g.Map(d.Candidates, func(c engine.TestedGroup) g.Node {
		p := "<0.001"
		paper := unknown
		if c.P >= 0.001 {
			p = words.Fixed(c.P, 3)
		}
		if c.PaperZ != 0 {
			paper = words.Significant(c.PaperZ)
		}
		return kit.NumberRow(words.ShortSeries(c.Queues), words.Decimal(c.Z), p, paper)
	}))
}

// hiddenFinding leads the findings, since the others take its time for the queues' own.
func hiddenFinding(q engine.HiddenQueue) g.Node {
	text := words.ShortSeries(q.Queues) + " appear to share a bottleneck that the log does not show. "
	if q.Size != nil {
		text += "It is " + words.Percent(q.Size.Utilization.Mean) + " busy, and removing it would save " +
			words.Figure(q.Size.Gain.Mean) + " of the " + words.Figure(q.Size.Response) + " that a visit there takes. "
	}
	return h.Li(findingTag("hidden"), h.Span(g.Text(text),
		kit.Live(h.Button(h.Type("button"), h.Class("control-link"), h.Data("control", state.SectionHidden+"-title"), g.Text("See the evidence"))),
	))
}
