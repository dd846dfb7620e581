package view

import (
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/layout"
	"github.com/sojourn/sojourn/ui/state"
)

// A networkGraph is what the diagram shows. Its nodes are the entry, then the tiers, then the hidden queues.
type networkGraph struct {
	tiers  []state.Tier
	hidden []engine.HiddenQueue
	calls  []tierCall
	// By queue: its tier's node, its place in the result from 1, and its share of all the waiting.
	nodeOf, placeOf map[string]int
	waiting         map[string]float64
	selected        int // a place
}

// A tierCall sums the flows between two nodes.
type tierCall struct {
	layout.Edge
	perRequest float64
}

const entryNode = 0

func newNetworkGraph(r *engine.Result, hidden []engine.HiddenQueue) *networkGraph {
	pools := state.Tiers(r)
	n := &networkGraph{tiers: pools, hidden: hidden, nodeOf: map[string]int{"": entryNode}, placeOf: map[string]int{}, waiting: map[string]float64{}}
	for i, q := range r.Queues {
		n.placeOf[q.Name] = i + 1
	}
	// A tier's share is the breakdown's, along the critical path. Its replicas divide it by their own waiting.
	all := wholeSplit(r.Breakdown).waiting
	tierWait := map[string]float64{}
	for _, t := range r.Breakdown.Tiers {
		tierWait[t.Tier] = t.Wait
	}
	waited := func(q engine.QueueResult) float64 { return float64(q.Jobs) * q.MeanWait.Mean }
	for i, tier := range n.tiers {
		var sum float64
		for _, q := range tier.Queues {
			sum += waited(q)
		}
		for _, q := range tier.Queues {
			n.nodeOf[q.Name] = tierNode(i)
			n.waiting[q.Name] = kit.Ratio(tierWait[tier.Name], all) * kit.Ratio(waited(q), sum)
		}
	}
	index := map[layout.Edge]int{}
	for _, f := range r.Flows {
		if present.IsDirect(r, f.To) {
			continue
		}
		edge := layout.Edge{From: n.nodeOf[f.From], To: n.nodeOf[f.To]}
		if _, known := index[edge]; !known {
			index[edge] = len(n.calls)
			n.calls = append(n.calls, tierCall{Edge: edge})
		}
		n.calls[index[edge]].perRequest += f.PerRequest
	}
	return n
}

func tierNode(tier int) int { return 1 + tier }

func (n *networkGraph) hiddenNode(i int) int { return 1 + len(n.tiers) + i }

func (n *networkGraph) nameOf(node int) string {
	if node == entryNode {
		return "outside"
	}
	return n.tiers[node-1].Name
}

func (n *networkGraph) hiddenName(i int) string {
	if len(n.hidden) == 1 {
		return "Hidden queue"
	}
	return "Hidden queue " + strconv.Itoa(i+1)
}

// shared is the hidden queue that a queue shares, or -1.
func (n *networkGraph) shared(queue string) int {
	return slices.IndexFunc(n.hidden, func(h engine.HiddenQueue) bool { return slices.Contains(h.Queues, queue) })
}

// A reading is a gauge's value, and its words.
type reading struct {
	share float64
	text  string
}

// busy is that of the busiest of the queues.
func busy(queues ...engine.QueueResult) reading {
	var limited bool
	var least, most float64 = 1, 0
	for _, q := range queues {
		if q.Servers != nil {
			limited = true
			least = min(least, q.Utilization.Mean)
			most = max(most, q.Utilization.Mean)
		} else if q.ServersAtLeast > 0 && len(queues) == 1 {
			return reading{0, "never filled"}
		}
	}
	switch {
	case !limited:
		return reading{0, "no limit seen"}
	case len(queues) > 1 && words.Percent(least) != words.Percent(most):
		return reading{most, "up to " + words.Percent(most) + " busy"}
	}
	return reading{most, words.Percent(most) + " busy"}
}

func (n *networkGraph) waitingAt(queues ...engine.QueueResult) reading {
	var share float64
	for _, q := range queues {
		share += n.waiting[q.Name]
	}
	return reading{share, words.Percent(share) + " of waiting"}
}
