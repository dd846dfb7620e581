package view

import (
	"math"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/network"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/layout"
)

const (
	tokenRadius = 6.5
	tokenPitch  = 15
	// The room for the count of those that a row cannot show.
	overflowWidth = 28
)

// A token stands for a task. It is blue to the extent that the task is being worked on.
type token struct {
	layout.Point
	speed float64
}

// tokens draws every task of the excerpt in every frame, unseen before it enters and after it leaves,
// so that each stays one element and can be moved smoothly.
func (d *diagram) tokens(now float64, jobs []engine.Job, crowds []crowd) g.Node {
	present := map[int]token{}
	var marks, counts g.Group
	for i, c := range crowds {
		counts = append(counts, d.arrange(i, c, present))
	}
	for i, j := range jobs {
		if i > 0 && jobs[i-1].Task == j.Task {
			continue
		}
		t, seen := present[j.Task]
		class := "token"
		if !seen {
			gate := d.Boxes[0]
			if j.Arrival <= now {
				gate = d.Boxes[len(d.Boxes)-1]
			}
			t = token{layout.Point{X: gate.Middle(), Y: gate.Y + gate.Height/2}, 1}
			class = "token away"
		}
		marks = append(marks, g.El("g", h.Class(class), h.Style("transform:translate("+kit.Coordinate(t.X)+"px,"+kit.Coordinate(t.Y)+"px)"),
			disc("waiting", 0, 0, tokenRadius-0.3), disc("working", 0, 0, tokenRadius*math.Sqrt(t.speed))))
	}
	return g.Group{marks, counts}
}

// arrange places a queue's tasks, and returns the count of those that have no place of their own.
func (d *diagram) arrange(queue int, c crowd, present map[int]token) g.Node {
	q := d.model.Queues[queue]
	box := d.Boxes[queue+1]
	places := int((box.Width - 2*boxInset - overflowWidth) / tokenPitch)
	crammed := 0
	inRow := func(place int) layout.Point {
		if place >= places {
			place, crammed = places-1, crammed+1
		}
		return layout.Point{X: box.X + box.Width - boxInset - tokenPitch*(float64(place)+0.5) - 2.5, Y: box.Y + rowY(q)}
	}
	for place, task := range c.waiting {
		present[task] = token{inRow(place), 0}
	}
	for task, seat := range c.served {
		switch q.Discipline {
		case network.PS:
			present[task] = token{inRow(seat), min(1, float64(q.Servers)/float64(len(c.served)))}
		case network.Delay:
			present[task] = token{inRow(seat), 1}
		default:
			x, _ := seatPlace(seat, int(q.Servers), box.Width)
			present[task] = token{layout.Point{X: box.X + x, Y: box.Y + seatsY}, 1}
		}
	}
	return g.If(crammed > 0, kit.Label("", box.X+boxInset+4, box.Y+rowY(q)+4, "+"+strconv.Itoa(crammed)))
}

// seatPlace counts from the right, where the head of the line is.
func seatPlace(seat, seats int, boxWidth float64) (x, radius float64) {
	pitch := min(23, (boxWidth-2*boxInset)/float64(seats))
	radius = min(10, pitch/2)
	return boxWidth - boxInset - radius - pitch*float64(seat), radius
}
