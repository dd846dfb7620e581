package view

import (
	"cmp"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/layout"
)

// Until the user says otherwise, tiers are open only in a network of at most this many queues.
const maxQueuesUnfolded = 12

// diagramWidth is the room inside a card, as base.css leaves it, on a page of that width.
func diagramWidth(page float64) float64 {
	const widest, narrowest = 1088, 304
	page = cmp.Or(page, widest)
	return max(page-2*min(0.03*page, 32)-2*min(max(0.03*page, 16), 28)-2, narrowest)
}

// diagram draws the graph for a width in pixels; open holds the tiers that the user opened or folded.
func (n *networkGraph) diagram(width float64, open map[string]bool) g.Node {
	shapes := n.shapes(width, open)
	boxes := boxesOf(shapes)
	calls := slices.DeleteFunc(slices.Clone(n.calls), func(c tierCall) bool { return c.From == c.To })
	var edges []layout.Edge
	for _, c := range calls {
		edges = append(edges, c.Edge)
	}
	for i, hidden := range n.hidden {
		for _, queue := range hidden.Queues {
			edges = append(edges, layout.Edge{From: n.nodeOf[queue], To: n.hiddenNode(i)})
		}
	}
	d := layout.Place(boxes, edges, width)

	// A node is grouped with the arrows that reach it, so that the style sheet can light them up under the pointer.
	arrows := make([]g.Group, len(shapes))
	for _, c := range calls {
		arrows[c.To] = append(arrows[c.To], arrow("call", d.Route(c.Edge, d.Boxes[c.From].Middle()),
			kit.Length("stroke-width", 1+1.5*math.Sqrt(min(c.perRequest, 4))),
			kit.Tooltip(n.nameOf(c.From)+" to "+n.nameOf(c.To)+": "+words.Significant(c.perRequest)+" per request"),
		))
	}
	for i, hidden := range n.hidden {
		to := n.hiddenNode(i)
		drawn := map[layout.Point]bool{} // dashes that are drawn twice fill each other's gaps
		for _, queue := range hidden.Queues {
			from := n.nodeOf[queue]
			x := d.Boxes[from].X + cmp.Or(shapes[from].exits[queue], boxes[from].Width/2)
			if route := d.Route(layout.Edge{From: from, To: to}, x); !drawn[route[0]] {
				drawn[route[0]] = true
				arrows[to] = append(arrows[to], arrow("shared", route))
			}
		}
	}
	return drawn(d, width, shapes, arrows, h.ID("diagram"), h.Role("group"), h.Aria("label", "Diagram of the network; the same in words follows"))
}

func boxesOf(shapes []shape) []layout.Box {
	boxes := make([]layout.Box, len(shapes))
	for i, s := range shapes {
		boxes[i] = s.Box
	}
	return boxes
}

// drawn puts each shape in its place, with the arrows that reach it.
func drawn(d *layout.Drawing, width float64, shapes []shape, arrows []g.Group, attributes ...g.Node) g.Node {
	var marks g.Group
	for i, s := range shapes {
		marks = append(marks, g.El("g", h.Class("node"), arrows[i], g.El("g", kit.MovedTo(d.Boxes[i].X, d.Boxes[i].Y), s.picture)))
	}
	return h.SVG(h.Class("diagram"), g.Group(attributes), g.Attr("viewBox", "0 0 "+kit.Coordinate(width)+" "+kit.Coordinate(d.Height)), marks)
}

func (n *networkGraph) shapes(width float64, open map[string]bool) []shape {
	// Two replicas fit side by side, with room for an edge on either side of their tier.
	boxWidth := min(164, (width-3*tierInset-layout.Gap)/2)
	shapes := []shape{entryShape()}
	for i, t := range n.tiers {
		isOpen, chosen := open[tierID(i)]
		switch {
		case len(t.Queues) == 1:
			shapes = append(shapes, n.queueShape(t.Queues[0], boxWidth))
		case isOpen || !chosen && len(n.waiting) <= maxQueuesUnfolded:
			shapes = append(shapes, n.openShape(i, boxWidth, width-layout.Gap))
		default:
			shapes = append(shapes, n.foldedShape(i, boxWidth))
		}
	}
	for i := range n.hidden {
		shapes = append(shapes, n.hiddenShape(i, boxWidth))
	}
	return shapes
}

// arrow rounds a route's corners, and ends it upright in a head.
func arrow(class string, route []layout.Point, more ...g.Node) g.Node {
	const head = 8
	tip := route[len(route)-1]
	route = slices.Compact(slices.Clone(route))
	neck := tip.Y - math.Copysign(head, tip.Y-route[0].Y)
	route[len(route)-1].Y = neck
	path := "M" + kit.Pair(route[0])
	for i, p := range route[1:] {
		middle := (route[i].Y + p.Y) / 2
		path += "C" + kit.Pairs([]layout.Point{{X: route[i].X, Y: middle}, {X: p.X, Y: middle}, p})
	}
	return g.El("g", h.Class(class), g.Group(more),
		g.El("path", g.Attr("d", path)),
		g.El("polygon", g.Attr("points", kit.Pairs([]layout.Point{tip, {X: tip.X - 5, Y: neck}, {X: tip.X + 5, Y: neck}}))),
	)
}
