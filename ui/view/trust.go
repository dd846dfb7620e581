package view

import (
	"math"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// trust lists the grounds of the verdict, above the figures that say whether chains agree.
func trust(s *state.State) g.Node {
	r := s.Result
	var agreement g.Node
	if state.HasChains(r) {
		agreement = g.Group{
			h.P(h.Class("explanation"), g.Text(
				words.Counted(r.Chains, "chain")+" of "+words.Counted(r.Sweeps, "sweep")+", the first "+words.Count(r.Warmup)+" of them warm-up. "+
					"R-hat compares the chains and should be close to 1. Effective draws (ESS) count how many independent ones they are worth.",
			)),
			kit.NumberTable("Mean working time", []string{"Queue", "Mean", "90% interval", "R-hat", "Effective draws"}, g.Map(present.Pools(r), agreementRow)),
		}
	}
	return kit.Card("trust", "Can this run be trusted?", "An answer is as good as the computation, the model’s fit, and what the log can settle.",
		h.Ul(h.Class("grounds"), g.Map(grounds(&s.Analysis), func(reason ground) g.Node {
			if reason.holds {
				return h.Li(h.Span(h.Class("tag"), h.Data("kind", "sound"), g.Text("Sound")), h.Span(g.Text(reason.text)))
			}
			return h.Li(h.Span(h.Class("tag"), h.Data("kind", "doubt"), g.Text("Take care")), h.Span(g.Text(reason.text)))
		})),
		agreement,
	)
}

func agreementRow(q engine.QueueResult) g.Node {
	e := q.MeanService
	rhat := unknown
	ess := unknown
	if e.Rhat > 0 {
		rhat = words.Fixed(e.Rhat, 3)
		ess = words.Count(int(math.Round(e.ESS)))
	}
	return kit.NumberRow(q.Name, words.Figure(e.Mean), kit.DurationInterval(e), rhat, ess)
}
