package view

import (
	"cmp"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/layout"
	"github.com/sojourn/sojourn/ui/state"
)

// draftDiagram draws the editor's routes and those of its classes, with replicas folded into tiers.
func draftDiagram(d *state.Draft, width float64) g.Node {
	const boxWidth, boxHeight = 132, 34
	names := []string{""}
	replicas := []int{0}
	nodeOf := map[int]int{0: entryNode}
	for _, q := range d.Queues {
		name := cmp.Or(q.Tier, q.Name, "?")
		if !slices.Contains(names, name) {
			names = append(names, name)
			replicas = append(replicas, 0)
		}
		nodeOf[q.ID] = slices.Index(names, name)
		replicas[nodeOf[q.ID]]++
	}
	shapes := []shape{entryShape()}
	for node := 1; node < len(names); node++ {
		var suffix string
		if replicas[node] > 1 {
			suffix = " ×" + words.Count(replicas[node])
		}
		shapes = append(shapes, shape{Box: layout.Box{Width: boxWidth, Height: boxHeight}, picture: g.Group{
			kit.Rectangle("box", 0, 0, boxWidth, boxHeight, 8), kit.Label("name centred", boxWidth/2, 21, kit.Shortened(names[node], suffix, boxWidth-2*boxPadding)),
		}})
	}
	var edges []layout.Edge
	for _, q := range d.Sources() {
		routes := slices.Clone(q.Routes)
		for _, c := range d.Classes {
			routes = append(routes, c.At(q).Routes...)
		}
		for _, r := range routes {
			if e := (layout.Edge{From: nodeOf[q.ID], To: nodeOf[r.To]}); r.To > 0 && e.From != e.To && !slices.Contains(edges, e) {
				edges = append(edges, e)
			}
		}
	}
	drawing := layout.Place(boxesOf(shapes), edges, width)
	arrows := make([]g.Group, len(shapes))
	for _, e := range edges {
		arrows[e.To] = append(arrows[e.To], arrow("call", drawing.Route(e, drawing.Boxes[e.From].Middle()), kit.Length("stroke-width", 2)))
	}
	return drawn(drawing, width, shapes, arrows, h.Role("img"), h.Aria("label", "Diagram of the model; its queues and routes are listed below"))
}
