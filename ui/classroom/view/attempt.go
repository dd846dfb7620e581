package view

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/link"
	"github.com/sojourn/sojourn/ui/classroom/network"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

// An exercise opens in the sandbox with no more tasks than can be fitted at once.
const sandboxTasks = 500

func attempt(s *state.State) g.Node {
	a := s.Attempt
	e := s.Attempt.Exercise
	place := "Exercise"
	if i := slices.Index(exercise.Names, a.Name); i >= 0 {
		place += " " + strconv.Itoa(i+1) + " of " + strconv.Itoa(len(exercise.Names))
	}
	var evidence g.Node
	if a.Evidence != nil {
		evidence = figure("evidence", a.Evidence, true, s.Open)
	} else if awaitsEvidence(s) {
		evidence = h.Div(h.Class("pending"), h.Small(g.Text("Running the experiment…")), progress(s))
	}
	return h.Div(h.ID("exercise"), h.Class("exercise"),
		g.If(a.FileName != "", teacherCard("Your exercise is ready to share",
			"The link holds all of "+a.FileName+", so there is nothing to upload. Below is what your class will see.", s.FileProblem,
			copyButton("button primary", "Copy the link for your class"))),
		h.Header(h.Class("heading"), h.Small(g.Text(place+" · seed "+strconv.Itoa(e.Seed))), heading(g.Text(e.Title)), g.If(e.Summary != "", h.P(g.Text(e.Summary)))),
		h.Section(h.ID("situation"), h.Class("card"), h.Aria("label", "The situation"), prose(e.Text), foldedNote(e.Model), evidence, g.If(!a.Submitted, failure(s.Failure))),
		prediction(s),
		g.Iff(a.Marks != nil, func() g.Node { return g.Group{explanation(a, s.Open), onward(a)} }),
	)
}

func awaitsEvidence(s *state.State) bool {
	a := s.Attempt
	return a.Evidence == nil && !a.Submitted && s.Failure == nil && a.Exercise.Experiment != exercise.Compare
}

func prose(paragraphs []string) g.Node {
	return h.Div(h.Class("prose"), g.Map(paragraphs, func(text string) g.Node { return h.P(g.Text(text)) }))
}

func explanation(a *state.Attempt, open map[string]bool) g.Node {
	findings := a.Exercise.With(a.Outcome.Values)
	var paragraphs []string
	for _, text := range a.Exercise.Explanation {
		filled, _ := findings.Fill(text, quantity) // Parse has checked it
		paragraphs = append(paragraphs, filled)
	}
	var caveat g.Node
	if failing := findings.Failing(a.Exercise.Claims); len(failing) > 0 {
		caveat = h.P(h.Class("setback"), g.Text("This run went otherwise than the explanation expects, as chance will sometimes have it. What did not hold: "+strings.Join(failing, "; ")+"."))
	}
	return kit.Card("why", "Why", "", caveat, prose(paragraphs), figures("why", a.Outcome.Figures, true, open))
}

func onward(a *state.Attempt) g.Node {
	next := linkButton("button primary", "", "All exercises")
	if i := slices.Index(exercise.Names, a.Name) + 1; i > 0 && i < len(syllabus()) {
		next = linkButton("button primary", link.ToBuiltin(exercise.Names[i]), "Next: "+syllabus()[i].Exercise.Title)
	}
	setup := a.Exercise.Setup
	setup.Tasks = min(setup.Tasks, sandboxTasks, int(network.MaxFittedJobs/setup.Model.JobsPerTask()))
	return h.Nav(h.Class("actions onward"), h.Aria("label", "Where next"), next,
		linkButton("button", a.WithSeed((setup.Seed+1)%(network.MaxSeed+1)), "Again, with another seed"),
		linkButton("button", link.ToSandbox(&setup), "Open it in the sandbox"),
	)
}
