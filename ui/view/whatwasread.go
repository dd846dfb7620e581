package view

import (
	"maps"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/state"
)

// whatWasRead accounts for every request in the logs, and holds the form that corrects the reading.
func whatWasRead(s *state.State) g.Node {
	if s.Preview == nil {
		return nil
	}
	return setupPanel(s, "what-was-read", "What was read", "Check the format, columns and endpoints, or pick a time window.", g.If(s.CorrectionsProblem != "", g.Attr("open")),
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
		resolution = words.PlainDuration(in.Resolution)
	}
	return g.Group{
		entry("Read as", in.Format),
		entry("Requests found", words.Count(in.Requests)),
		entry("Used", words.Count(in.Tasks)),
		entry("Skipped", words.Count(in.Requests-in.Tasks), g.Map(slices.Sorted(maps.Keys(in.Skipped)), func(reason string) g.Node {
			return h.Small(g.Text(words.Count(in.Skipped[reason]) + " " + reason))
		})),
		g.If(len(in.Classes) > 0, entry("Endpoints", words.Count(len(in.Classes)))),
		entry("Time span", words.LongFigure(in.Span)),
		entry("Resolution", resolution),
		entry("Sampling rate", words.Significant(100*in.SampleRate)+"%"),
	}
}
