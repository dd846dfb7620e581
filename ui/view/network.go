package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// network shows who calls whom, how busy each queue is, and where the waiting is.
func network(s *state.State) g.Node {
	n := newNetworkGraph(s.Result, s.Hidden.Found())
	n.selected = s.Selection.Queue
	advice := "Press a queue for its detail, and to state what you know of it."
	if len(n.tiers) < len(present.Pools(s.Result)) {
		advice += " Press a tier to open or fold its replicas."
	}
	explanation := "Arrows follow the calls, and a thicker one carries more."
	if direct := present.DirectRequests(s.Result); direct > 0 {
		explanation += " It leaves out " + words.Counted(direct, "request") + " that used no pool."
	}
	return kit.Card(state.SectionNetwork, "The network", explanation,
		kit.Live(h.P(h.Class("explanation advice"), g.Text(advice))),
		imageButton(state.SectionNetwork),
		h.P(h.Class("keys"),
			kit.Key("working", "share of its capacity in use"), kit.Key("waiting", "its share of all waiting"),
			g.If(len(n.hidden) > 0, kit.Key("dashed", "not in the log, but inferred")),
		),
		n.diagram(diagramWidth(s.Width), s.Open),
		queueDetail(s),
		kit.LazyDisclosure(s.Open, "network-words", "The same in words", n.inWords),
	)
}

func (n *networkGraph) inWords() g.Node {
	var items g.Group
	for i, t := range n.tiers {
		var callers []string
		for _, c := range n.calls {
			if c.To == tierNode(i) {
				callers = append(callers, n.nameOf(c.From)+" ("+words.Significant(c.perRequest)+" per request)")
			}
		}
		var queues g.Group
		for _, q := range t.Queues {
			queues = append(queues, h.Li(g.Text(q.Name+": "+busy(q).text+", "+n.waitingAt(q).text)))
		}
		items = append(items, h.Li(h.Strong(g.Text(t.Name)), g.Text(", called from "+strings.Join(callers, ", ")), h.Ul(queues)))
	}
	for i, hidden := range n.hidden {
		items = append(items, h.Li(h.Strong(g.Text(n.hiddenName(i))), g.Text(", behind "+words.ShortSeries(hidden.Queues))))
	}
	return h.Ul(h.Class("in-words"), items)
}
