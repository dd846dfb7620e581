package state

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

const callSeparator = ","

func (q *DraftQueue) fileName() string {
	if q.ID == 0 {
		return "start"
	}
	return strings.TrimSpace(q.Name)
}

// Text returns the model file as the engine writes it, in the first version that can hold it.
func (d *Draft) Text() (string, error) {
	f, err := d.toFile()
	if err != nil {
		return "", err
	}
	text, err := json.Marshal(f)
	if err != nil {
		return "", err
	}
	model, err := engine.ParseModel("", text)
	if input, ok := errors.AsType[*engine.InputError](err); ok {
		return "", errors.New(input.Cause) // the line is of a file that the user has not seen
	} else if err != nil {
		return "", err
	}
	text, err = json.MarshalIndent(model, "", "  ")
	return string(text) + "\n", err
}

func (d *Draft) toFile() (*engine.ModelFile, error) {
	f := &engine.ModelFile{Routes: map[string]engine.ModelWays{}}
	hasRoutes := d.HasRoutes()
	for _, q := range d.Sources() {
		written, err := q.toFile()
		if err == nil {
			written.Priority, err = d.priority(q)
		}
		if err == nil {
			written.Classes, err = d.classWork(q)
		}
		if err == nil && hasRoutes {
			f.Routes[q.fileName()], err = d.ways(q, q.Routes)
		}
		if err != nil {
			return nil, fmt.Errorf("at %s, %w", q.fileName(), err)
		}
		if q.ID > 0 {
			f.Queues = append(f.Queues, written)
		}
	}
	classes, err := d.classesToFile()
	f.Classes = classes
	return f, err
}

func (q *DraftQueue) toFile() (engine.ModelQueue, error) {
	work, workErr := q.work("")
	f := engine.ModelQueue{
		Name: q.fileName(), Tier: strings.TrimSpace(q.Tier), Discipline: q.Discipline, Service: work.Service, Mean: work.Mean, CV: work.CV,
		Holds: engine.ModelHolds(q.Holds), Pooled: q.pooled, Parts: q.parts, Balance: q.Balance, Calls: q.calls,
	}
	servers, serversErr := whole(q.Servers, "the servers must be a whole number above 0")
	if q.Discipline != "delay" {
		f.Servers = cmp.Or(engine.ModelServers(servers), engine.AutoServers)
	}
	return f, cmp.Or(serversErr, workErr)
}

// HasSpread reports whether the work's distribution has a cv to state. A blank one is the usual one.
func (v *DraftVisit) HasSpread(usual string) bool { return cmp.Or(v.Service, usual) != "exponential" }

func (v *DraftVisit) work(usual string) (engine.ModelWork, error) {
	w := engine.ModelWork{Service: v.Service}
	var meanErr, cvErr error
	w.Mean, meanErr = v.Mean.optional("the mean work must be a number of seconds above 0")
	if v.HasSpread(usual) {
		w.CV, cvErr = v.CV.optional("the spread must be a number above 0")
	}
	return w, cmp.Or(meanErr, cvErr)
}

// splitCalls reads the field of a queue's calls.
func splitCalls(text string) (names []string) {
	for name := range strings.SplitSeq(text, callSeparator) {
		if name := strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// ways gives the probability of each of some routes from a queue. With none, requests end there.
func (d *Draft) ways(from *DraftQueue, routes []DraftRoute) (engine.ModelWays, error) {
	if len(routes) == 0 && from.ID == 0 {
		return nil, errors.New("there is no route: add one, to say where requests enter")
	} else if len(routes) == 0 {
		routes = onlyTo(0)
	}
	ways := engine.ModelWays{}
	total := totalShare(routes)
	for _, r := range routes {
		weight, err := r.Share.percentage("a route's share must be a number above 0")
		if err != nil {
			return nil, err
		}
		to := "end"
		if r.To > 0 {
			to = d.Queue(r.To).fileName()
		}
		ways[to] += weight / total
	}
	return ways, nil
}
