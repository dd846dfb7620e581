package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// status shows the progress of an analysis, and then whether to trust it.
func status(s *state.State) g.Node {
	if s.Phase == state.Done {
		return statusLine(verdict(&s.Analysis))
	}
	cancel := kit.ActionButton("button", state.ActionReset, "Cancel")
	stop := kit.ActionButton("button", state.ActionStop, "Stop", h.ID("stop"), g.If(s.Stopping, h.Disabled()))
	switch {
	case s.Phase == state.Reading:
		return statusLine("busy", "Reading", "", kit.ProgressBar(s.ReadFraction), cancel)
	case !s.HasEstimates() || !state.HasChains(s.Result):
		return statusLine("busy", "Working out how each server queues", "", kit.ProgressBar(s.Progress.Fraction), stop, cancel)
	}
	return statusLine("busy", "Inferring what the log left out", "The numbers are rough until it ends · "+words.Counted(s.Progress.Sweeps, "sweep"),
		kit.ProgressBar(s.Progress.Fraction), stop,
	)
}

func statusLine(tone, title, detail string, controls ...g.Node) g.Node {
	return h.Div(h.ID("status"), h.Class("status "+tone),
		h.P(h.Strong(h.Role("status"), g.Text(title)), g.Text(" "), h.Span(g.Text(detail))),
		g.Group(controls),
	)
}

// troubles are those that leave the result standing.
func troubles(s *state.State) g.Node {
	trouble := func(text string, remedy g.Node) g.Node {
		return h.Div(h.ID("trouble"), h.Class("notice trouble"), h.Role("alert"), h.P(g.Text(text)), remedy)
	}
	switch {
	case s.Broken != "":
		return trouble("The engine broke off: "+s.Broken+". The result stands, but forecasts and exports need a new analysis.",
			kit.ActionButton("button primary", state.ActionApply, "Try again"))
	case s.DownloadProblem != "":
		return trouble("The download failed: "+s.DownloadProblem+".", nil)
	}
	return nil
}
