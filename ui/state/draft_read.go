package state

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// parseDraft has the engine check the file, and write out what it leaves to defaults.
func parseDraft(name, text string) (d Draft, err error) {
	model, err := engine.ParseModel(name, []byte(text))
	if err != nil {
		return d, err
	}
	f := model.File()
	r := draftReader{&d, map[string]int{}, map[string]*DraftClass{}}
	for _, c := range f.Classes {
		r.class(c.Name).Share = numberOf(100 * c.Share)
	}
	for i := range f.Queues {
		r.addQueue(&f.Queues[i])
	}
	for _, q := range d.Sources() {
		q.Routes = r.routes(f.Routes[q.fileName()])
		for _, c := range f.Classes {
			if ways := c.Routes[q.fileName()]; ways != nil {
				r.class(c.Name).setRoutes(q, r.routes(ways))
			}
		}
	}
	return d, nil
}

// A draftReader turns the names in a file into a draft's queues and classes.
type draftReader struct {
	draft   *Draft
	queueID map[string]int
	classes map[string]*DraftClass
}

// class adds one that is new with no share, since a priority may name classes that the file does not list.
func (r draftReader) class(name string) *DraftClass {
	if r.classes[name] == nil {
		r.classes[name] = r.draft.appendClass(name, DraftNumber{})
	}
	return r.classes[name]
}

func (r draftReader) addQueue(f *engine.ModelQueue) {
	r.draft.lastID++
	q := &DraftQueue{
		ID: r.draft.lastID, Name: f.Name, Tier: f.Tier, Discipline: f.Discipline, Holds: string(f.Holds), Balance: f.Balance,
		DraftVisit: visitOf(engine.ModelWork{Service: f.Service, Mean: f.Mean, CV: f.CV}),
		Calls:      strings.Join(f.Calls, callSeparator+" "), calls: f.Calls, pooled: f.Pooled, parts: f.Parts,
	}
	if f.Servers > 0 {
		q.Servers = f.Servers.String()
	}
	for name, work := range f.Classes {
		r.class(name).editableAt(q).DraftVisit = visitOf(work)
	}
	if f.Priority != nil {
		q.Order = OrderOfArrival
	}
	for i, level := range f.Priority {
		q.Order = OrderOfPriority
		for _, name := range level {
			r.class(name).editableAt(q).Rank = strconv.Itoa(i + 1)
		}
	}
	r.queueID[f.Name] = q.ID
	r.draft.Queues = append(r.draft.Queues, q)
}

func visitOf(w engine.ModelWork) DraftVisit {
	return DraftVisit{Service: w.Service, Mean: numberOf(w.Mean), CV: numberOf(w.CV)}
}

func (r draftReader) routes(ways engine.ModelWays) (routes []DraftRoute) {
	for _, to := range slices.Sorted(maps.Keys(ways)) {
		routes = append(routes, DraftRoute{r.queueID[to], numberOf(100 * ways[to])})
	}
	return routes
}
