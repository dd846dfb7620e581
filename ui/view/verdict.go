package view

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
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
		all = append(all, ground{false, "The model fits " + words.ShortSeries(misfits) + " poorly."})
	} else if present.Replayed(r) > 0 {
		all = append(all, ground{true, "Replays of the fitted model look like the log."})
	}
	if len(r.Questions) > 0 {
		all = append(all, ground{false, "The log leaves " + words.Counted(len(r.Questions), "question") + " open that would change the answer."})
	}
	if bounds := present.LowerBounds(r); bounds != nil {
		all = append(all, ground{false, "More of the time at " + words.ShortSeries(bounds) + " may be waiting than is shown."})
	}
	if r.Verdict == present.Unsure && !slices.ContainsFunc(all, func(reason ground) bool { return !reason.holds }) {
		all = append(all, ground{false, "The log is not enough to say whether all is well; the summary says why."})
	}
	if len(a.Hidden.Found()) > 0 {
		all = append(all, ground{false, "Time at a hidden bottleneck is counted as the time of the servers before it."})
	}
	return all
}

func computation(a *state.Analysis) ground {
	switch r := a.Result; {
	case r.Rough:
		return ground{false, "It ended before each request’s waiting had been worked out, and before the search for faults."}
	case r.Stop == engine.StopImputed && r.Converged:
		return ground{true, "The log’s times are in whole seconds, so each request’s place within its second was inferred."}
	case !state.HasChains(r) && !r.Converged:
		return ground{false, "What had to be inferred had not settled."}
	case r.Stop == engine.StopExact:
		return ground{true, "The log was taken as complete, so each request’s waiting follows directly from it."}
	case r.Converged && r.Chains == 1:
		return ground{true, "The one chain agrees with itself."}
	case r.Converged:
		return ground{true, words.Counted(r.Chains, "independent chain") + " came to the same answer."}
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
	r := a.Result
	all := grounds(a)
	doubts := slices.DeleteFunc(slices.Clone(all), func(reason ground) bool { return reason.holds })
	outcome := "Converged"
	if !state.HasChains(r) {
		outcome = "Done"
	}
	switch {
	case len(doubts) == 0 && r.Verdict == present.Problem:
		return "good", outcome + ": there is a problem, and the findings name it.", inSentences(all)
	case len(doubts) == 0:
		return "good", outcome + ": you can trust this run.", inSentences(all)
	case all[0].holds:
		return "doubtful", outcome + ", but take care.", inSentences(doubts)
	case !state.HasChains(r) && r.Stop == engine.StopTimeLimit:
		title = "Not finished within the time limit"
	case !state.HasChains(r) && r.Stop == engine.StopInterrupted:
		title = "Stopped, not finished"
	case !state.HasChains(r):
		title = "Done, but not converged"
	case r.Stop == engine.StopTimeLimit:
		title = "Not converged within the time limit"
	default:
		title = "Stopped, not converged"
	}
	if !a.HasEstimates() {
		return "doubtful", title + ".", inSentences(doubts)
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
