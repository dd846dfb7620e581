package view

import (
	"maps"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// whatWasRead accounts for every request in the logs, and holds the form that corrects the reading.
func whatWasRead(s *state.State) g.Node {
	if s.Preview == nil {
		return nil
	}
	return setupPanel(s, "what-was-read", "What was read", "Check the format and columns, or pick a time window.", g.If(s.CorrectionsProblem != "", g.Attr("open")),
		h.Dl(h.Class("account"), account(s.Inspection)),
		corrections(s),
	)
}

func account(in *engine.Inspection) g.Node {
	if in == nil {
		return nil
	}
	entry := func(term, value string, more ...g.Node) g.Node {
		return h.Div(h.Dt(g.Text(term)), h.Dd(g.Text(value), g.Group(more)))
	}
	resolution := "unknown"
	if in.Resolution > 0 {
		resolution = kit.Step(in.Resolution)
	}
	return g.Group{
		entry("Read as", in.Format),
		entry("Requests found", kit.Count(in.Requests)),
		entry("Used", kit.Count(in.Tasks)),
		entry("Skipped", kit.Count(in.Requests-in.Tasks), g.Map(slices.Sorted(maps.Keys(in.Skipped)), func(reason string) g.Node {
			return h.Small(g.Text(kit.Count(in.Skipped[reason]) + " " + reason))
		})),
		entry("Time span", kit.LongDuration(in.Span)),
		entry("Resolution", resolution),
		entry("Sampling rate", kit.Significant(100*in.SampleRate)+"%"),
	}
}
