package view

import (
	"strconv"
	"sync"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/link"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

// syllabus is the exercises that come with the page, in order.
var syllabus = sync.OnceValue(func() (places []link.Place) {
	for _, name := range exercise.Names {
		if place, err := link.Parse(link.ToBuiltin(name)); err == nil {
			places = append(places, place)
		}
	}
	return places
})

func home(s *state.State) g.Node {
	return g.Group{
		h.P(h.Class("opening"), h.Role("status"), g.Text("Opening the link…")),
		h.Div(h.ID("home"), h.Class("home"),
			h.Div(h.Class("welcome"),
				heading(g.Text("Learn to tell "), h.Span(h.Class("waiting"), g.Text("waiting")), g.Text(" from "), h.Span(h.Class("working"), g.Text("working"))),
				h.P(h.Class("lead"), g.Text("See how queues behave, and how much of what a log leaves out can be inferred.")),
			),
			h.Section(h.Class("card invitation"),
				h.Div(
					h.H2(g.Text("The sandbox")),
					h.P(h.Class("explanation"), g.Text("Build a network and watch jobs move through it. Hide most of them, let the sampler draw them back in, and see how near it comes to the truth.")),
					h.Div(h.Class("actions"), linkButton("button primary", s.SandboxLink(), "Open the sandbox")),
				),
				emblem(),
			),
			h.Section(
				h.H2(g.Text("Six exercises")),
				h.P(h.Class("explanation"), g.Text("Make a prediction, have the engine check it, and read why. Each takes a few minutes.")),
				h.Ol(h.Class("syllabus"), g.Map(syllabus(), func(p link.Place) g.Node { return syllabusEntry(p, s.Latest(p.Name)) })),
			),
			teacherCard("For teachers", "An exercise is a small JSON file, which the manual’s page on teaching describes. Open yours here to try it, and to get a link that holds all of it. A model file, such as a fit writes, opens in the sandbox.", s.FileProblem,
				kit.ActionButton("button", state.ActionDownload, "Download an example", h.Data("field", exercise.Names[0]))),
		),
	}
}

func syllabusEntry(p link.Place, latest *state.Attempt) g.Node {
	fragment := link.ToBuiltin(p.Name)
	var result g.Node
	if latest != nil && latest.Marks != nil {
		fragment = latest.Link
		result = h.Small(h.Class("score"), g.Text(score(latest)))
	}
	return h.Li(h.A(h.Class("example"), h.Href("#"+fragment), h.Strong(g.Text(p.Exercise.Title)), h.Span(g.Text(p.Exercise.Summary)), result))
}

func score(a *state.Attempt) string {
	return strconv.Itoa(a.Score()) + " of " + strconv.Itoa(len(a.Marks)) + " right"
}

func teacherCard(title, explanation, problem string, action g.Node) g.Node {
	return h.Section(h.ID("teachers"), h.Class("teachers"),
		h.H2(g.Text(title)),
		h.P(h.Class("explanation"), g.Text(explanation)),
		h.Div(h.Class("actions"),
			action,
			h.Label(h.Class("button picker"), g.Text("Open an exercise file"), h.Input(h.ID("exercise-file"), h.Type("file"))),
		),
		g.If(problem != "", h.P(h.Class("problem"), h.Role("alert"), g.Text(problem+"."))),
	)
}

// emblem is a line of jobs at a server, some of them hidden.
func emblem() g.Node {
	var line g.Group
	for i, class := range []string{"waiting unseen", "waiting", "waiting unseen", "waiting unseen", "waiting"} {
		line = append(line, disc(class, float64(18+34*i), 32, 13))
	}
	return h.SVG(h.Class("emblem"), h.Aria("hidden", "true"), g.Attr("viewBox", "0 0 244 64"), line, disc("seat", 212, 32, 26), disc("working", 212, 32, 18))
}

func disc(class string, x, y, radius float64) g.Node {
	return g.El("circle", h.Class(class), kit.Length("cx", x), kit.Length("cy", y), kit.Length("r", radius))
}
