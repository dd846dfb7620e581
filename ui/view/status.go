package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// status shows the progress of an analysis, and then whether to trust it.
func status(s *state.State) g.Node {
	if s.Phase == state.Done {
		tone, title, detail := verdict(&s.Analysis)
		return statusLine(tone, title, detail)
	}
	cancel := kit.ActionButton("button", state.ActionReset, "Cancel")
	switch {
	case s.Phase == state.Reading:
		return statusLine("busy", "Reading", "", kit.ProgressBar(s.ReadFraction), cancel)
	case !s.HasEstimates():
		return statusLine("busy", "Working out how each server queues", "", kit.ProgressBar(0), cancel)
	}
	detail := kit.CountOf(s.Progress.Sweeps, "sweep")
	if s.Progress.Rhat > 0 {
		detail += " · " + kit.Diagnostics(s.Progress.Rhat, s.Progress.ESS)
	}
	return statusLine("busy", "Inferring what the log left out", detail,
		kit.ProgressBar(s.Progress.Fraction),
		kit.ActionButton("button", state.ActionStop, "Stop", h.ID("stop"), g.If(s.Stopping, h.Disabled())),
	)
}

func statusLine(tone, title, detail string, controls ...g.Node) g.Node {
	return h.Div(h.ID("status"), h.Class("status "+tone),
		h.P(h.Strong(h.Role("status"), g.Text(title)), g.Text(" "), h.Span(g.Text(detail))),
		g.Group(controls),
	)
}

func verdict(a *state.Analysis) (tone, title, detail string) {
	r := a.Result
	switch {
	case r.Stop == engine.StopImputed && r.Converged:
		return "good", "Done.", "The log’s times are in whole seconds, so each request’s place within its second was inferred."
	case !state.HasChains(r) && !r.Converged:
		return "doubtful", "Done, but not converged.", "What had to be inferred had not settled. Treat these numbers as rough."
	case r.Stop == engine.StopExact:
		return "good", "Done.", "The log was taken as complete, so each request’s waiting follows directly from it."
	case r.Converged:
		return "good", "Converged.", kit.CountOf(r.Chains, "independent chain") + " agree: " + kit.Diagnostics(a.Progress.Rhat, a.Progress.ESS) + "."
	}
	detail = "Treat these numbers as rough."
	if !a.HasEstimates() {
		detail = "Nothing had been drawn yet."
	}
	if r.Stop == engine.StopTimeLimit {
		return "doubtful", "Not converged within the time limit.", detail + " You can raise the limit in the settings."
	}
	return "doubtful", "Stopped, not converged.", detail
}
