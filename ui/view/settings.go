package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

var (
	methods  = kit.Choices("", "Bayesian", "em", "Stochastic EM")
	samplers = kit.Choices("", "Automatic", "slice", "The paper’s slice sampler")
)

func settings(s *state.State) g.Node {
	wanted := s.SettingsProblem != "" || s.Phase == state.Failed && asksForSettings(s.Failure)
	return setupPanel(s, settingsForm, "Settings", "Is the log a sample? Do you know a pool’s size?", g.If(wanted, g.Attr("open")),
		savedWith(s.Saved),
		h.Form(h.Data("submit", state.ActionApply),
			kit.TextField(state.FieldSampleRate, labelOf(state.FieldSampleRate), s.Settings.SampleRate, "100%",
				"The share of requests that the log kept, such as 10%."),
			kit.TextField(state.FieldFacts, labelOf(state.FieldFacts), s.Settings.Facts, "db.servers=2, web.discipline=ps",
				"A queue, a tier or *, then servers, discipline, service or holds."),
			kit.TextField(state.FieldTimeLimit, labelOf(state.FieldTimeLimit), s.Settings.TimeLimit, "120",
				"Left empty, only the chains of a sampled log have a limit."),
			fileField(state.FieldCounts, labelOf(state.FieldCounts), s.Settings.Counts, state.ActionRemoveCounts,
				"For a sample: a CSV of interval start and requests entering."),
			fileField(state.FieldModel, labelOf(state.FieldModel), s.Settings.Model, state.ActionRemoveModel,
				"Queues and routes as JSON. You can also drop it with the log."),
			runFields(&s.Settings.Run),
			kit.Problem(s.SettingsProblem),
			g.If(len(s.Logs) > 0, h.Div(h.Class("actions"),
				h.Button(h.Type("submit"), h.Class("button primary"), g.Text("Analyse again")),
			)),
		),
	)
}

func runFields(r *state.Run) g.Node {
	return kit.Disclosure("run-settings", "Method, chains and seed",
		g.If(*r != state.Run{TimeLimit: r.TimeLimit}, g.Attr("open")),
		h.Div(h.Class("fields"),
			kit.SelectField(state.FieldMethod, labelOf(state.FieldMethod), r.Method, methods, ""),
			kit.SelectField(state.FieldSampler, labelOf(state.FieldSampler), r.Sampler, samplers, ""),
			kit.TextField(state.FieldChains, labelOf(state.FieldChains), r.Chains, "4", ""),
			kit.TextField(state.FieldSweeps, labelOf(state.FieldSweeps), r.Sweeps, "until converged", "Per chain, warm-up included."),
			kit.TextField(state.FieldSeed, labelOf(state.FieldSeed), r.Seed, "1", "The same seed gives the same result."),
		),
	)
}

func savedWith(saved *state.SavedSettings) g.Node {
	if saved == nil {
		return nil
	}
	text := "This is a saved analysis, and is fitted as it was."
	stated := saved.Set
	if saved.Model {
		stated = append([]string{"a model file"}, stated...)
	}
	if len(stated) > 0 {
		text += " It has " + words.ShortSeries(stated) + "."
	}
	return h.P(h.Class("notice"), g.Text(text+" What you enter here is laid over that."))
}
