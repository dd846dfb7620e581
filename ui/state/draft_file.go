package state

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

const callSeparator = ","

// parseDraft has the engine check the file, and write out what it leaves to defaults.
func parseDraft(name, text string) (d Draft, err error) {
	model, err := engine.ParseModel(name, []byte(text))
	if err != nil {
		return d, err
	}
	f := model.File()
	idOf := map[string]int{}
	for _, q := range f.Queues {
		d.lastID++
		idOf[q.Name] = d.lastID
		draft := &DraftQueue{
			ID: d.lastID, Name: q.Name, Tier: q.Tier, Discipline: q.Discipline, Service: q.Service, Holds: string(q.Holds),
			Mean: rounded(q.Mean), CV: rounded(q.CV), Balance: q.Balance, pooled: q.Pooled, parts: q.Parts,
		}
		if q.Servers > 0 {
			draft.Servers = q.Servers.String()
		}
		draft.Calls = strings.Join(q.Calls, callSeparator+" ")
		draft.calls = q.Calls
		d.Queues = append(d.Queues, draft)
	}
	for _, q := range d.sources() {
		ways := f.Routes[q.fileName()]
		for _, to := range slices.Sorted(maps.Keys(ways)) {
			q.Routes = append(q.Routes, DraftRoute{idOf[to], rounded(100 * ways[to])})
		}
	}
	return d, nil
}

// rounded has four digits, and is empty for 0.
func rounded(x float64) string {
	if x == 0 {
		return ""
	}
	x = words.Round(x, 4)
	return words.Exact(x)
}

func (q *DraftQueue) fileName() string {
	if q.ID == 0 {
		return "start"
	}
	return strings.TrimSpace(q.Name)
}

// Text returns the model file, once the engine has accepted it.
func (d *Draft) Text() (string, error) {
	f := engine.ModelFile{Version: 1, Routes: map[string]engine.ModelWays{}}
	for _, q := range d.sources() {
		written, err := q.toFile()
		if err == nil && d.HasRoutes() {
			f.Routes[q.fileName()], err = d.ways(q)
		}
		if err != nil {
			return "", errors.New("at " + q.fileName() + ", " + err.Error())
		}
		if q.ID > 0 {
			f.Queues = append(f.Queues, written)
		}
	}
	text, err := json.MarshalIndent(f, "", "  ")
	if err != nil {
		return "", err
	}
	if _, err := engine.ParseModel("", text); err != nil {
		if input, ok := errors.AsType[*engine.InputError](err); ok {
			err = errors.New(input.Cause) // the line is of a file that the user has not seen
		}
		return "", err
	}
	return string(text) + "\n", nil
}

func (q *DraftQueue) toFile() (engine.ModelQueue, error) {
	f := engine.ModelQueue{
		Name: q.fileName(), Tier: strings.TrimSpace(q.Tier), Discipline: q.Discipline, Service: q.Service,
		Holds: engine.ModelHolds(q.Holds), Pooled: q.pooled, Parts: q.parts, Balance: q.Balance, Calls: q.calls,
	}
	servers, serversErr := whole(q.Servers, "the servers must be a whole number above 0")
	var meanErr, cvErr error
	f.Mean, meanErr = optional(q.Mean, "the mean work must be a number of seconds above 0")
	if q.Service != "exponential" {
		f.CV, cvErr = optional(q.CV, "the spread must be a number above 0")
	}
	if q.Discipline != "delay" {
		f.Servers = cmp.Or(engine.ModelServers(servers), engine.AutoServers)
	}
	return f, cmp.Or(serversErr, meanErr, cvErr)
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

// ways gives the probability of each of a queue's routes. With none, requests end there.
func (d *Draft) ways(q *DraftQueue) (map[string]float64, error) {
	if len(q.Routes) == 0 && q.ID == 0 {
		return nil, errors.New("there is no route: add one, to say where requests enter")
	} else if len(q.Routes) == 0 {
		return map[string]float64{"end": 1}, nil
	}
	ways := map[string]float64{}
	total := 0.0
	for _, r := range q.Routes {
		weight, err := positive(strings.TrimSuffix(strings.TrimSpace(r.Share), "%"), "a route's share must be a number above 0")
		if err != nil {
			return nil, err
		}
		to := "end"
		if r.To > 0 {
			to = d.Queue(r.To).fileName()
		}
		ways[to] += weight
		total += weight
	}
	for to := range ways {
		ways[to] /= total
	}
	return ways, nil
}
