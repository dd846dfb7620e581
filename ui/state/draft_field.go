package state

import (
	"strconv"
	"strings"
)

const (
	draftPrefix = "draft-"
	classMark   = "c"
)

// A DraftSpot is a queue or the start, for all requests or for one class. A class's own fields are at the start.
type DraftSpot struct {
	Queue *DraftQueue
	Class *DraftClass // nil for all
}

// Field names the control of a key, or of one of the spot's routes, by number.
func (s DraftSpot) Field(key string, route ...int) string {
	name := draftPrefix + strconv.Itoa(s.Queue.ID)
	if s.Class != nil {
		name += classMark + strconv.Itoa(s.Class.ID)
	}
	name += "-" + key
	for _, n := range route {
		name += "-" + strconv.Itoa(n)
	}
	return name
}

// Visit returns what is stated at the spot itself, without what a class takes from its queue.
func (s DraftSpot) Visit() DraftVisit {
	if s.Class == nil {
		return s.Queue.DraftVisit
	}
	return s.Class.At(s.Queue).DraftVisit
}

func (s DraftSpot) editable() *DraftVisit {
	if s.Class == nil {
		return &s.Queue.DraftVisit
	}
	return &s.Class.editableAt(s.Queue).DraftVisit
}

// locate reverses [DraftSpot.Field]. The spot has no queue if there is none such, and the route is then -1.
func (d *Draft) locate(field string) (spot DraftSpot, key string, route int) {
	rest, isDrafts := strings.CutPrefix(field, draftPrefix)
	parts := append(strings.Split(rest, "-"), "", "")
	queue, class, hasClass := strings.Cut(parts[0], classMark)
	spot = DraftSpot{d.Queue(indexOf(queue)), d.class(indexOf(class))}
	if !isDrafts || spot.Queue == nil || hasClass && spot.Class == nil {
		return DraftSpot{}, "", -1
	}
	route = indexOf(parts[2])
	if route >= len(spot.Visit().Routes) {
		route = -1
	}
	return spot, parts[1], route
}

// indexOf reads an ID or a position, and is -1 for any other text.
func indexOf(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		return -1
	}
	return n
}
