package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// disciplineWords need not have every discipline: any other goes by the engine's name for it.
var disciplineWords = map[string]string{
	"fcfs":  "First come, first served",
	"rss":   "Served in random order",
	"ps":    "Processor sharing",
	"delay": "No queueing",
}

// structure says how a queue serves, and what else the data allow.
func structure(q engine.QueueResult, id string) g.Node {
	order := kit.InWords(disciplineWords, q.Discipline)
	if len(q.Priority) > 0 {
		order = "By priority: " + present.Priority(&q)
	}
	return g.Group{
		g.Text(order),
		h.Small(g.Text(structureDetail(q))),
		g.If(q.Holds, h.Small(g.Text("Keeps its worker during calls"))),
		otherCandidates(q.Candidates, id),
	}
}

func structureDetail(q engine.QueueResult) string {
	var parts []string
	if q.Servers != nil && len(q.Priority) == 0 {
		parts = append(parts, strings.ToUpper(q.Discipline))
	}
	switch {
	case q.ServersAtLeast > 0:
		parts = append(parts, "at least "+words.Counted(q.ServersAtLeast, "server"))
	case q.ServersOverTime != nil:
		parts = append(parts, present.Sizes(q)+" servers")
	case q.Servers != nil:
		parts = append(parts, words.Counted(*q.Servers, "server"))
	}
	return strings.Join(append(parts, q.Service), " · ")
}

func otherCandidates(candidates []engine.Candidate, id string) g.Node {
	if len(candidates) < 2 {
		return nil
	}
	return kit.Disclosure("candidates-"+id, words.Probability(candidates[0].Probability)+" likely; "+words.Counted(len(candidates)-1, "alternative"),
		h.Ul(h.Class("candidates"), g.Map(candidates[1:], func(c engine.Candidate) g.Node {
			return h.Li(
				g.Text(words.Probability(c.Probability)+": "+candidateName(c)),
				h.Small(g.Text(words.Figure(c.MeanService)+" working, "+words.Figure(c.MeanWait)+" waiting")),
			)
		})),
	)
}

func candidateName(c engine.Candidate) string {
	if c.Servers == nil {
		return kit.InWords(disciplineWords, c.Discipline)
	}
	name := strings.ToUpper(c.Discipline) + ", " + words.Counted(*c.Servers, "server")
	if c.Holds {
		name += ", kept during calls"
	}
	return name
}
