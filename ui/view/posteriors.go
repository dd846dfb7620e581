package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// maxPlotted keeps a log of hundreds of servers from becoming hundreds of charts.
const maxPlotted = 24

func posteriors(r *engine.Result) g.Node {
	explanation := "The plausible values of each queue’s mean working time, with the 90% interval marked."
	class := "posteriors"
	var chains g.Group
	if state.HasChains(r) {
		explanation += " Beside each, the value that every chain drew, sweep by sweep. After the shaded warm-up the lines should overlap."
		class += " with-chains"
		for i := range r.Chains {
			chains = append(chains, kit.Key("chain-"+strconv.Itoa(i%4), "chain "+strconv.Itoa(i+1)))
		}
	}
	if len(r.Queues) > maxPlotted {
		explanation += " Only the " + words.Count(maxPlotted) + " most visited queues are drawn."
	}
	mostVisited := kit.Largest(r.Queues, maxPlotted, func(q engine.QueueResult) float64 { return float64(q.Jobs) })
	mostVisited = slices.DeleteFunc(mostVisited, func(i int) bool { return present.IsDirect(r, r.Queues[i].Name) })
	return kit.Card("posteriors", "How sure is this?", explanation,
		imageButton("posteriors"),
		g.If(len(chains) > 0, h.P(h.Class("keys"), chains)),
		h.Div(h.Class(class), g.Map(mostVisited, func(i int) g.Node {
			return posterior(r.Queues[i], i, len(chains) > 0)
		})),
	)
}

func posterior(q engine.QueueResult, index int, withChains bool) g.Node {
	e := q.MeanService
	caption := words.Figure(e.Mean)
	if withChains && e.Rhat > 0 {
		caption += " · " + kit.Diagnostics(e.Rhat, e.ESS)
	}
	return h.Figure(
		h.FigCaption(h.Strong(g.Text(q.Name)), h.Small(g.Text(caption))),
		chart("posterior", index, "Mean working time at "+q.Name+": 90% between "+words.Figure(e.Low)+" and "+words.Figure(e.High), nil),
		g.If(withChains, chart("trace", index, "Each chain’s draws for "+q.Name, nil)),
	)
}
