package view

import (
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// A ground is one reason to trust a run, or not to.
type ground struct {
	holds bool
	text  string
}

// grounds starts with whether the computation is finished, which is what the verdict rests on first.
func grounds(a *state.Analysis) []ground {
	r := a.Result
	all := []ground{computation(a)}
	if misfits := misfitQueues(r.Findings); len(misfits) > 0 {
		all = append(all, ground{false, "The model fits " + kit.Listed(misfits) + " poorly."})
	} else if len(r.Checks) > 0 {
		all = append(all, ground{true, "Replays of the fitted model look like the log."})
	}
	if len(r.Questions) > 0 {
		all = append(all, ground{false, "The log leaves " + kit.CountOf(len(r.Questions), "question") + " open that would change the answer."})
	}
	if len(a.Hidden.Found()) > 0 {
		all = append(all, ground{false, "Time at a hidden bottleneck is counted as the time of the servers before it."})
	}
	return all
}

func computation(a *state.Analysis) ground {
	switch r := a.Result; {
	case r.Stop == engine.StopImputed && r.Converged:
		return ground{true, "The log’s times are in whole seconds, so each request’s place within its second was inferred."}
	case !state.HasChains(r) && !r.Converged:
		return ground{false, "What had to be inferred had not settled."}
	case r.Stop == engine.StopExact:
		return ground{true, "The log was taken as complete, so each request’s waiting follows directly from it."}
	case r.Converged && r.Chains == 1:
		return ground{true, "The one chain agrees with itself."}
	case r.Converged:
		return ground{true, kit.CountOf(r.Chains, "independent chain") + " came to the same answer."}
	case !a.HasEstimates():
		return ground{false, "Nothing had been drawn yet."}
	case r.Stop == "":
		return ground{false, "The chains are still running."}
	case r.Stop == engine.StopTimeLimit:
		return ground{false, "The chains need longer. You can raise the limit under Setup."}
	}
	return ground{false, "The chains had not yet come to the same answer."}
}

// verdict says in a few words whether to trust a finished run, and then why.
func verdict(a *state.Analysis) (tone, title, detail string) {
	r, all := a.Result, grounds(a)
	doubts := slices.DeleteFunc(slices.Clone(all), func(reason ground) bool { return reason.holds })
	outcome := "Converged"
	if !state.HasChains(r) {
		outcome = "Done"
	}
	switch {
	case len(doubts) == 0:
		return "good", outcome + ": you can trust this run.", inSentences(all)
	case all[0].holds:
		return "doubtful", outcome + ", but take care.", inSentences(doubts)
	case !state.HasChains(r):
		title = "Done, but not converged"
	case r.Stop == engine.StopTimeLimit:
		title = "Not converged within the time limit"
	default:
		title = "Stopped, not converged"
	}
	return "doubtful", title + ": treat these numbers as rough.", inSentences(doubts)
}

func inSentences(reasons []ground) string {
	var texts []string
	for _, reason := range reasons {
		texts = append(texts, reason.text)
	}
	return strings.Join(texts, " ")
}

// trust lists the grounds of the verdict, above the figures that say whether chains agree.
func trust(s *state.State) g.Node {
	r := s.Result
	var agreement g.Node
	if state.HasChains(r) {
		agreement = g.Group{
			h.P(h.Class("explanation"), g.Text(
				kit.CountOf(r.Chains, "chain")+" of "+kit.CountOf(r.Sweeps, "sweep")+", the first "+kit.Count(r.Warmup)+" of them warm-up. "+
					"R-hat compares the chains and should be close to 1. Effective draws (ESS) count how many independent ones they are worth.",
			)),
			kit.NumberTable("Mean working time", []string{"Queue", "Mean", "90% interval", "R-hat", "Effective draws"}, g.Map(r.Queues, agreementRow)),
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
	e, rhat, ess := q.MeanService, unknown, unknown
	if e.Rhat > 0 {
		rhat, ess = kit.Fixed(e.Rhat, 3), kit.Count(int(math.Round(e.ESS)))
	}
	return kit.NumberRow(q.Name, kit.Duration(e.Mean), kit.DurationInterval(e), rhat, ess)
}
