package state

import (
	"slices"
	"strconv"
	"strings"
)

const draftPrefix = "draft-"

// DraftField names the control of a key of a queue, by its ID, or of one of its routes, by number.
func DraftField(id int, key string, route ...int) string {
	name := draftPrefix + strconv.Itoa(id) + "-" + key
	for _, n := range route {
		name += "-" + strconv.Itoa(n)
	}
	return name
}

// locate reverses [DraftField]. The queue is nil if there is none such, and the route -1.
func (d *Draft) locate(field string) (q *DraftQueue, key string, route int) {
	parts := append(strings.Split(strings.TrimPrefix(field, draftPrefix), "-"), "", "")
	id, err := strconv.Atoi(parts[0])
	q = d.Queue(id)
	if err != nil || q == nil {
		return nil, "", -1
	}
	if route, err = strconv.Atoi(parts[2]); err != nil || route >= len(q.Routes) {
		route = -1
	}
	return q, parts[1], route
}

func (d *Draft) edit(field, value string) {
	q, key, route := d.locate(field)
	switch {
	case q == nil:
	case route >= 0 && key == "share":
		q.Routes[route].Share = value
	case route >= 0:
		if to, err := strconv.Atoi(value); err == nil && d.Queue(to) != nil {
			q.Routes[route].To = to
		}
	default:
		q.edit(key, value)
	}
}

func (q *DraftQueue) edit(key, value string) {
	text := map[string]*string{
		"name": &q.Name, "tier": &q.Tier, "discipline": &q.Discipline, "servers": &q.Servers,
		"service": &q.Service, "holds": &q.Holds, "mean": &q.Mean, "cv": &q.CV, "balance": &q.Balance, "calls": &q.Calls,
	}[key]
	if text == nil {
		return
	}
	*text = value
	if key == "calls" {
		q.calls = splitCalls(value)
	}
	if key == "service" || key == "mean" || key == "cv" {
		q.parts = nil // which would contradict it
	}
}

// addQueue adds one that can be simulated as it is. The first is where requests enter.
func (d *Draft) addQueue() *DraftQueue {
	d.lastID++
	name := "queue" + strconv.Itoa(d.lastID)
	for slices.ContainsFunc(d.Queues, func(q *DraftQueue) bool { return q.Name == name }) {
		name += "b"
	}
	q := &DraftQueue{ID: d.lastID, Name: name, Discipline: "fcfs", Servers: "1", Service: "exponential", Mean: "0.1"}
	if len(d.Queues) == 0 {
		d.Start.Routes = []DraftRoute{{q.ID, "100"}}
	}
	if d.HasRoutes() {
		q.Routes = []DraftRoute{{0, "100"}}
	}
	d.Queues = append(d.Queues, q)
	return q
}

// removeQueue leaves its traffic to the other replicas, or else sends it where the queue would have.
func (d *Draft) removeQueue(gone *DraftQueue) {
	leadsToIt := func(r DraftRoute) bool { return r.To == gone.ID }
	d.Queues = slices.DeleteFunc(d.Queues, func(q *DraftQueue) bool { return q == gone })
	hasReplicas := gone.Tier != "" && slices.ContainsFunc(d.Queues, func(q *DraftQueue) bool { return q.Tier == gone.Tier })
	onward := slices.DeleteFunc(gone.Routes, leadsToIt)
	for _, q := range d.sources() {
		sent := totalShare(slices.DeleteFunc(slices.Clone(q.Routes), func(r DraftRoute) bool { return !leadsToIt(r) }))
		q.Routes = slices.DeleteFunc(q.Routes, leadsToIt)
		if sent == 0 || hasReplicas && len(q.Routes) > 0 {
			continue
		}
		for _, r := range onward {
			if share := totalShare([]DraftRoute{r}); share > 0 && (r.To > 0 || q.ID > 0) {
				q.Routes = append(q.Routes, DraftRoute{r.To, rounded(sent * share / totalShare(onward))})
			}
		}
	}
}

func totalShare(routes []DraftRoute) (total float64) {
	for _, r := range routes {
		share, _ := positive(r.Share, "") // one that is being typed counts as none
		total += share
	}
	return total
}

// addRoute leads to the newest queue that has none from here, with an average share.
func (d *Draft) addRoute(from *DraftQueue) {
	route := DraftRoute{Share: "100"}
	if total := totalShare(from.Routes); total > 0 {
		route.Share = rounded(total / float64(len(from.Routes)))
	}
	for _, q := range d.Queues {
		if q != from && !slices.ContainsFunc(from.Routes, func(r DraftRoute) bool { return r.To == q.ID }) {
			route.To = q.ID
		}
	}
	if route.To == 0 && from.ID == 0 && len(d.Queues) > 0 {
		route.To = d.Queues[0].ID
	}
	from.Routes = append(from.Routes, route)
}
