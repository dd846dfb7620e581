package state

import (
	"slices"
	"strconv"
)

func (d *Draft) edit(spot DraftSpot, key string, route int, value string) {
	visit := spot.editable()
	switch {
	case route >= 0 && key == "share":
		visit.Routes[route].Share = typed(value)
	case route >= 0:
		if to := d.Queue(indexOf(value)); to != nil {
			visit.Routes[route].To = to.ID
		}
	case visit.editWork(key, value):
		if spot.Class == nil {
			spot.Queue.parts = nil // which would contradict it
		}
	case spot.Class != nil:
		spot.Class.edit(spot.Queue, key, value)
	case key == "order":
		d.setOrder(spot.Queue, value)
	default:
		spot.Queue.edit(key, value)
	}
}

func (v *DraftVisit) editWork(key, value string) (known bool) {
	switch key {
	case "service":
		v.Service = value
	case "mean":
		v.Mean = typed(value)
	case "cv":
		v.CV = typed(value)
	default:
		return false
	}
	return true
}

func (q *DraftQueue) edit(key, value string) {
	text := map[string]*string{
		"name": &q.Name, "tier": &q.Tier, "discipline": &q.Discipline, "servers": &q.Servers,
		"holds": &q.Holds, "balance": &q.Balance, "calls": &q.Calls,
	}[key]
	if text == nil {
		return
	}
	*text = value
	if key == "calls" {
		q.calls = splitCalls(value)
	}
}

// freeName adds letters to a numbered name for as long as it is taken.
func freeName(stem string, number int, taken func(name string) bool) string {
	name := stem + strconv.Itoa(number)
	for taken(name) {
		name += "b"
	}
	return name
}

// addQueue adds one that can be simulated as it is. The first is where requests enter.
func (d *Draft) addQueue() *DraftQueue {
	d.lastID++
	name := freeName("queue", d.lastID, func(name string) bool {
		return slices.ContainsFunc(d.Queues, func(q *DraftQueue) bool { return q.Name == name })
	})
	q := &DraftQueue{ID: d.lastID, Name: name, Discipline: "fcfs", Servers: "1"}
	q.Service = "exponential"
	q.Mean = numberOf(0.1)
	if len(d.Queues) == 0 {
		d.Start.Routes = onlyTo(q.ID)
	}
	if d.HasRoutes() {
		q.Routes = onlyTo(0)
	}
	d.Queues = append(d.Queues, q)
	return q
}

// removeQueue leaves its traffic to the other replicas, or else sends it where the queue would have.
func (d *Draft) removeQueue(gone *DraftQueue) {
	d.Queues = slices.DeleteFunc(d.Queues, func(q *DraftQueue) bool { return q == gone })
	hasReplicas := gone.Tier != "" && slices.ContainsFunc(d.Queues, func(q *DraftQueue) bool { return q.Tier == gone.Tier })
	// The classes go first, since they fall back on the model's routes as those were.
	for _, c := range d.Classes {
		way := bypass{gone.ID, c.routesFrom(gone), hasReplicas}
		for _, q := range d.Sources() {
			if c.At(q).OwnRoutes || c.At(gone).OwnRoutes && slices.ContainsFunc(q.Routes, way.leadsToIt) {
				c.setRoutes(q, way.reroute(q, c.routesFrom(q)))
			}
		}
		delete(c.visits, gone.ID)
	}
	way := bypass{gone.ID, gone.Routes, hasReplicas}
	for _, q := range d.Sources() {
		q.Routes = way.reroute(q, q.Routes)
	}
}
