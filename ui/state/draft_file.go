package state

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

type modelFile struct {
	Version int                           `json:"version"`
	Queues  []fileQueue                   `json:"queues"`
	Routes  map[string]map[string]float64 `json:"routes,omitempty"`
}

type fileQueue struct {
	Name       string          `json:"name"`
	Tier       string          `json:"tier,omitempty"`
	Discipline string          `json:"discipline"`
	Servers    json.RawMessage `json:"servers,omitempty"`
	Service    string          `json:"service"`
	Holds      json.RawMessage `json:"holds,omitempty"`
	Pooled     bool            `json:"pooled,omitempty"`
	Mean       float64         `json:"mean,omitempty"`
	CV         float64         `json:"cv,omitempty"`
	Parts      json.RawMessage `json:"parts,omitempty"`
}

const auto = "auto"

// parseDraft has the engine check the file, and write out what it leaves to defaults.
func parseDraft(name, text string) (d Draft, err error) {
	model, err := engine.ParseModel(name, []byte(text))
	if err != nil {
		return d, err
	}
	explicit, err := model.MarshalJSON()
	if err != nil {
		return d, err
	}
	var f modelFile
	if err := json.Unmarshal(explicit, &f); err != nil {
		return d, err
	}
	idOf := map[string]int{}
	for _, q := range f.Queues {
		d.lastID++
		idOf[q.Name] = d.lastID
		d.Queues = append(d.Queues, &DraftQueue{
			ID: d.lastID, Name: q.Name, Tier: q.Tier, Discipline: q.Discipline, Servers: strings.TrimSuffix(string(q.Servers), `"auto"`),
			Service: q.Service, Holds: strings.Trim(string(q.Holds), `"`), Mean: rounded(q.Mean), CV: rounded(q.CV), pooled: q.Pooled, parts: q.Parts,
		})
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
	f := modelFile{Version: 1, Routes: map[string]map[string]float64{}}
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

func (q *DraftQueue) toFile() (fileQueue, error) {
	f := fileQueue{Name: q.fileName(), Tier: strings.TrimSpace(q.Tier), Discipline: q.Discipline, Service: q.Service, Pooled: q.pooled, Parts: q.parts}
	servers, serversErr := whole(q.Servers, "the servers must be a whole number above 0")
	var meanErr, cvErr error
	f.Mean, meanErr = optional(q.Mean, "the mean work must be a number of seconds above 0")
	if q.Service != "exponential" {
		f.CV, cvErr = optional(q.CV, "the spread must be a number above 0")
	}
	f.Servers = json.RawMessage(`"auto"`)
	if servers > 0 {
		f.Servers = json.RawMessage(strconv.Itoa(servers))
	}
	if q.Discipline == "delay" {
		f.Servers = nil
	}
	f.Holds = json.RawMessage(q.Holds)
	if q.Holds == auto {
		f.Holds = json.RawMessage(`"auto"`)
	}
	return f, cmp.Or(serversErr, meanErr, cvErr)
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
