package view

import (
	"cmp"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/layout"
	"github.com/sojourn/sojourn/ui/state"
)

// Sizes in the diagram, in pixels.
const (
	boxHeight  = 80
	boxPadding = 9
	tierTitle  = 30
	tierInset  = 8
	entryWidth = 96
)

// A shape is a node of the diagram, drawn from its own top left corner.
type shape struct {
	layout.Box
	picture g.Node
	// exits holds, for an open tier, the x of each replica's middle.
	exits map[string]float64
}

func entryShape() shape {
	const height = 28
	return shape{Box: layout.Box{Width: entryWidth, Height: height}, picture: g.Group{
		kit.Rectangle("entry", 0, 0, entryWidth, height, height/2), kit.Label("centred", entryWidth/2, 18, "Requests"),
	}}
}

// gaugeBox has a name above a blue and an orange gauge.
func gaugeBox(class, name, suffix string, width float64, working, waiting reading) g.Node {
	inner := width - 2*boxPadding
	gauge := func(class string, y float64, r reading) g.Node {
		return g.Group{
			kit.Label("", boxPadding, y, r.text),
			kit.Rectangle("track", boxPadding, y+4, inner, 4, 2),
			kit.Rectangle(class, boxPadding, y+4, inner*min(max(r.share, 0), 1), 4, 2),
		}
	}
	return g.Group{
		kit.Tooltip(name),
		kit.Rectangle("box "+class, 0, 0, width, boxHeight, 8),
		kit.Label("name", boxPadding, 20, kit.Shortened(name, suffix, inner)),
		gauge("working", 38, working), gauge("waiting", 63, waiting),
	}
}

func (n *networkGraph) sharing(queues ...engine.QueueResult) (class string) {
	if slices.ContainsFunc(queues, func(q engine.QueueResult) bool { return n.shared(q.Name) >= 0 }) {
		return "sharing"
	}
	return ""
}

func queueID(place int) string { return "network-queue-" + strconv.Itoa(place) }

func (n *networkGraph) queueShape(q engine.QueueResult, width float64) shape {
	place := n.placeOf[q.Name]
	working := busy(q)
	waiting := n.waitingAt(q)
	return shape{Box: layout.Box{Width: width, Height: boxHeight}, picture: svgButton(queueID(place),
		g.El("g", h.Class("queue"), gaugeBox(n.sharing(q), q.Name, "", width, working, waiting)),
		h.Aria("pressed", strconv.FormatBool(place == n.selected)),
		h.Data("action", state.ActionSelect), h.Data("field", strconv.Itoa(place)), h.Data("control", queueDetailTitle),
	)}
}

// svgButton is only its picture in a report.
func svgButton(id string, picture g.Node, attributes ...g.Node) g.Node {
	return g.Group{
		kit.Live(g.El("g", h.ID(id), h.Role("button"), h.TabIndex("0"), g.Group(attributes), picture)),
		kit.Still(func() g.Node { return picture }),
	}
}

func (n *networkGraph) hiddenShape(i int, width float64) shape {
	working := reading{text: "size not known"}
	waiting := reading{}
	if size := n.hidden[i].Size; size != nil {
		working = reading{size.Utilization.Mean, words.Percent(size.Utilization.Mean) + " busy"}
		waiting = reading{kit.Ratio(size.MeanWait.Mean, size.Response), words.Figure(size.MeanWait.Mean) + " waiting"}
	}
	return shape{Box: layout.Box{Width: width, Height: boxHeight}, picture: gaugeBox("hidden", n.hiddenName(i), "", width, working, waiting)}
}

func tierID(tier int) string { return "network-tier-" + strconv.Itoa(tier) }

// tierButton keeps its id and its place whether the tier is open or folded, and so keeps the focus.
func (n *networkGraph) tierButton(tier int, open bool, picture ...g.Node) g.Node {
	return svgButton(tierID(tier), g.Group(picture), h.Aria("expanded", strconv.FormatBool(open)))
}

// foldedShape is a stack of boxes.
func (n *networkGraph) foldedShape(tier int, width float64) shape {
	const behind = 5
	t := n.tiers[tier]
	return shape{Box: layout.Box{Width: width, Height: boxHeight + behind}, picture: n.tierButton(tier, false,
		kit.Rectangle("box", behind, behind, width-2*behind, boxHeight, 8),
		gaugeBox(n.sharing(t.Queues...), t.Name, " ×"+words.Count(len(t.Queues))+" ▸", width, busy(t.Queues...), n.waitingAt(t.Queues...)),
	)}
}

// openShape is a grid of replicas. Those that share a hidden queue come last, next to it.
func (n *networkGraph) openShape(tier int, width, room float64) shape {
	t := n.tiers[tier]
	most := max(1, int((room-tierInset)/(width+tierInset)))
	rows := (len(t.Queues) + most - 1) / most
	columns := (len(t.Queues) + rows - 1) / rows
	s := shape{exits: map[string]float64{}, Box: layout.Box{
		Width: tierInset + float64(columns)*(width+tierInset), Height: tierTitle + float64(rows)*(boxHeight+tierInset),
	}}
	ordered := slices.SortedStableFunc(slices.Values(t.Queues), func(a, b engine.QueueResult) int {
		return cmp.Or(n.shared(a.Name)-n.shared(b.Name), len(a.Name)-len(b.Name), cmp.Compare(a.Name, b.Name))
	})
	var replicas g.Group
	for i, q := range ordered {
		x := tierInset + float64(i%columns)*(width+tierInset)
		y := tierTitle + float64(i/columns)*(boxHeight+tierInset)
		s.exits[q.Name] = x + width/2
		replicas = append(replicas, g.El("g", kit.MovedTo(x, y), n.queueShape(q, width).picture))
	}
	s.picture = g.Group{
		n.tierButton(tier, true,
			kit.Rectangle("tier", 0, 0, s.Width, s.Height, 12),
			kit.Label("name", tierInset+boxPadding, 20, kit.Shortened(t.Name, " ×"+words.Count(len(t.Queues))+" ▾", s.Width-2*(tierInset+boxPadding))),
		),
		replicas,
	}
	return s
}
