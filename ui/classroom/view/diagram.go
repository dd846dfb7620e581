package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/classroom/network"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/layout"
)

const (
	boxHeight = 104
	boxInset  = 10
	// The rows of a box in which jobs wait, and are served.
	lineY, seatsY = 57, 83
)

// A diagram has a box for the start, one for each queue, and one for the end, in that order.
type diagram struct {
	*layout.Drawing
	model *network.Network
	width float64
	edges []layout.Edge
	names []string
}

func newDiagram(model *network.Network, narrow bool) *diagram {
	d := &diagram{model: model, width: 540, names: append([]string{network.Start}, model.Destinations()...)}
	if narrow {
		d.width = 316
	}
	for from, origin := range d.names {
		for to, target := range d.names {
			if _, ok := model.Routes[origin][target]; ok && from != to {
				d.edges = append(d.edges, layout.Edge{From: from, To: to})
			}
		}
	}
	// Boxes are wide, and so hold longer lines, unless that takes more rows.
	d.Drawing = d.placed(138)
	if d.placed(230).Height == d.Height {
		d.Drawing = d.placed(230)
	}
	return d
}

func (d *diagram) placed(boxWidth float64) *layout.Drawing {
	boxes := make([]layout.Box, len(d.names))
	for i := range boxes {
		boxes[i] = layout.Box{Width: boxWidth, Height: boxHeight}
	}
	boxes[0], boxes[len(boxes)-1] = layout.Box{Width: 72, Height: 26}, layout.Box{Width: 72, Height: 26}
	return layout.Place(boxes, d.edges, d.width)
}

// picture has no loads and no tokens before the first simulation.
func (d *diagram) picture(selected int, loads []lab.Load, tokens g.Node) g.Node {
	var boxes g.Group
	for i, b := range d.Boxes {
		contents := g.Node(g.Group{kit.Rectangle("entry", 0, 0, b.Width, b.Height, b.Height/2), kit.Label("centred", b.Width/2, 17, d.names[i])})
		if queue := i - 1; queue >= 0 && queue < len(d.model.Queues) {
			contents = d.queueBox(queue, queue == selected, loads)
		}
		boxes = append(boxes, g.El("g", kit.MovedTo(b.X, b.Y), contents))
	}
	return h.SVG(h.Class("diagram"), h.Role("img"), h.Aria("label", "The network, with its jobs; the same in words follows"),
		g.Attr("viewBox", "0 0 "+kit.Coordinate(d.width)+" "+kit.Coordinate(d.Height)),
		g.El("marker", h.ID("arrowhead"), g.Attr("viewBox", "0 0 8 8"), g.Attr("refX", "7"), g.Attr("refY", "4"), g.Attr("orient", "auto"),
			g.Attr("markerWidth", "6"), g.Attr("markerHeight", "6"), g.El("polygon", g.Attr("points", "0,0 8,4 0,8"))),
		g.El("g", g.Map(d.edges, d.arrow)), g.El("g", boxes), g.El("g", h.Class("tokens"), tokens),
	)
}

func (d *diagram) arrow(e layout.Edge) g.Node {
	route := slices.Compact(d.Route(e, d.Boxes[e.From].Middle())) // a last step of no length would give the head no direction
	share := d.model.Routes[d.names[e.From]][d.names[e.To]]
	from := route[len(route)-2]
	to := route[len(route)-1]
	class := "share"
	x := (from.X+to.X)/2 + 9
	if to.Y > from.Y && to.X <= from.X {
		class = "share before"
		x -= 18
	}
	return g.El("g", kit.Tooltip(d.names[e.From]+" to "+d.names[e.To]+": "+words.Percent(share)),
		g.El("polyline", h.Class("way"), g.Attr("points", kit.Pairs(route)), g.Attr("marker-end", "url(#arrowhead)")),
		g.If(share < 1, kit.Label(class, x, (from.Y+to.Y)/2, words.Percent(share))),
	)
}

func (d *diagram) queueBox(queue int, selected bool, loads []lab.Load) g.Node {
	q := d.model.Queues[queue]
	width := d.Boxes[queue+1].Width
	class := "box"
	about := structure(q)
	if selected {
		class = "box selected"
	}
	if again, ok := d.model.Routes[q.Name][q.Name]; ok {
		about += " ↻" + words.Percent(again)
	}
	var busy, seats g.Group
	if loads != nil && q.Discipline != network.Delay {
		tone := "busy"
		if loads[queue].Utilization >= 1 {
			tone = "busy overloaded"
		}
		busy = g.Group{kit.Label(tone, width-boxInset, 20, busyness(q, loads[queue]))}
	}
	if takesTurns(q) {
		for seat := range int(q.Servers) {
			x, radius := seatPlace(seat, int(q.Servers), width)
			seats = append(seats, disc("seat", x, seatsY, radius))
		}
	}
	return g.El("g", h.Data("action", state.ActionSelect), h.Data("field", q.Name),
		kit.Tooltip(q.Name+": "+structure(q)+", "+words.Figure(q.Mean)+" of work for a job on average"),
		kit.Rectangle(class, 0, 0, width, boxHeight, 10),
		kit.Label("name", boxInset, 20, kit.Shortened(q.Name, "", width-2*boxInset-60)), busy,
		kit.Label("", boxInset, 37, about), kit.Rectangle("entry", boxInset, rowY(q)-10, width-2*boxInset, 20, 10), seats,
	)
}

// rowY is the level of a box's row of jobs: those that wait, or where none takes turns, all of them.
func rowY(q network.Queue) float64 {
	if takesTurns(q) {
		return lineY
	}
	return (lineY + seatsY) / 2
}

// takesTurns reports whether a job has a server to itself, or else waits for one.
func takesTurns(q network.Queue) bool {
	return q.Discipline != network.PS && q.Discipline != network.Delay
}

func structure(q network.Queue) string {
	if q.Discipline == network.Delay {
		return "no waiting"
	}
	return strings.ToUpper(q.Discipline) + ", " + words.Counted(int(q.Servers), "server")
}

func busyness(q network.Queue, load lab.Load) string {
	if q.Discipline == network.Delay {
		return "never full"
	}
	return words.Percent(load.Utilization) + " busy"
}
