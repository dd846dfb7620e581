package view

import (
	"math"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

// sampler is the share to hide, and the button that starts the fit.
func sampler(s *state.State) g.Node {
	b := s.Sandbox
	logged := ""
	if b.Simulation != nil {
		logged = words.Count(b.Simulation.Observed) + " of " + words.Counted(b.Simulated.Tasks, "task") + " are left in the log."
	}
	class, label := "button primary", "Run the sampler"
	if b.Sampling {
		class, label = "button", "Cancel"
	} else if b.Outcome != nil {
		class, label = "button", "Run it again"
	}
	return g.Group{
		h.Div(h.ID("sampler"), h.Class("sampler"),
			h.Div(h.Class("field"),
				h.Label(h.For(state.FieldHide), g.Text("Hide "+words.Percent(b.Hide)+" of the tasks")),
				slider(state.FieldHide, "Hide a share of the tasks", words.Percent(b.Hide), 0, int(math.Round(100*b.Hide)), 95, h.Step("5")),
				h.Small(g.Text(logged)),
			),
			kit.ActionButton(class, state.ActionSample, label, h.ID("sample")),
			h.Div(h.Class("convergence"), h.P(h.Role("status"), verdict(s)), g.If(b.Sampling && s.Failure == nil, progress(s))),
		),
		g.If(isAtSampler(b), failure(s.Failure)),
	}
}

// isAtSampler reports whether the lab's work was asked for by these controls, beside which its failure then belongs.
func isAtSampler(b *state.Sandbox) bool { return b.Sampling || b.Typed.Field == state.FieldHide }

func verdict(s *state.State) g.Node {
	say := func(class, headline, detail string) g.Node {
		return g.Group{h.Strong(h.Class(class), g.Text(headline)), g.Text(" "), h.Small(g.Text(detail))}
	}
	switch b := s.Sandbox; {
	case b.Sampling && s.Failure == nil:
		return say("", "Sampling…", "Four chains, until they agree.")
	case b.Outcome == nil:
		return nil
	case b.Draws == nil:
		return say("right", "Nothing to draw.", "With no task hidden, the log settles every service time.")
	}
	v := s.Sandbox.Outcome.Verdict
	if v.Converged {
		return say("right", "Converged after "+words.Counted(v.Sweeps, "sweep")+".", kit.Diagnostics(v.Rhat, v.ESS))
	}
	return say("wrong", "Not converged after "+words.Counted(v.Sweeps, "sweep")+", so the posterior is rough.", kit.Diagnostics(v.Rhat, v.ESS))
}

// draws shows the start of the log, and then the first chain's draws of it, one after another.
func draws(s *state.State) g.Node {
	b := s.Sandbox
	if b.Simulation == nil {
		return nil
	}
	title := "What the log shows of the first tasks"
	excerpt := b.Simulation.Excerpt.Logged()
	var controls g.Node
	if b.Draws != nil {
		title = "What the sampler draws for the first tasks"
		excerpt = excerpt.With(b.Draws[b.Sweep()])
		sweep := "sweep " + strconv.Itoa(b.Sweep()+1)
		controls = player(b, state.SectionDraws, "the draws", slider(state.FieldSweep, "Sweep", sweep, 1, b.Sweep()+1, b.Sweeps()), sweep)
	}
	return h.Figure(h.ID(state.SectionDraws), g.If(!b.IsSimulated(), h.Class("stale")),
		h.FigCaption(h.Strong(g.Text(title)), controls), lanes("draws", excerpt, s.Open))
}
