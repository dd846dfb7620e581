package model

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	fileVersion = 2 // see [Model.version]
	startName   = "start"
	endName     = "end"
	autoName    = "auto"
)

// A File is a model file, key for key. A zero value is a key that is left out.
type File struct {
	Version int             `json:"version"`
	Queues  []FileQueue     `json:"queues"`
	Routes  map[string]Ways `json:"routes,omitempty"` // from "start" and from each queue
	Classes []FileClass     `json:"classes,omitempty"`
}

// A FileQueue is one queue of a model file.
type FileQueue struct {
	Name       string      `json:"name"`
	Tier       string      `json:"tier,omitempty"`
	Discipline string      `json:"discipline,omitempty"`
	Servers    FileServers `json:"servers,omitempty"`
	Service    string      `json:"service,omitempty"`
	Holds      FileHolds   `json:"holds,omitempty"`
	Pooled     bool        `json:"pooled,omitempty"`
	Mean       float64     `json:"mean,omitempty"`
	CV         float64     `json:"cv,omitempty"`
	Parts      []FilePart  `json:"parts,omitempty"`
	Balance    string      `json:"balance,omitempty"`
	Calls      []string    `json:"calls,omitempty"`

	Priority FilePriority        `json:"priority,omitzero"`
	Classes  map[string]FileWork `json:"classes,omitempty"`
}

// A FilePart is one path of a mixture.
type FilePart struct {
	Weight float64 `json:"weight"`
	Mean   float64 `json:"mean"`
	CV     float64 `json:"cv"`
}

// FileServers is a number of servers, or [AutoServers].
type FileServers int

// AutoServers is written as "auto".
const AutoServers FileServers = -1

func (s FileServers) String() string {
	if s == AutoServers {
		return autoName
	}
	return strconv.Itoa(int(s))
}

// MarshalJSON writes a number or "auto".
func (s FileServers) MarshalJSON() ([]byte, error) { return writeFact(s.String()) }

// UnmarshalJSON reads a number or "auto".
func (s *FileServers) UnmarshalJSON(data []byte) error {
	text := readFact(data)
	n, err := strconv.Atoi(text)
	switch {
	case text == "":
	case strings.EqualFold(text, autoName):
		*s = AutoServers
	case err != nil || n < 0:
		return errors.New(new(Queue).set("servers", text))
	default:
		*s = FileServers(n)
	}
	return nil
}

// FileHolds is "true", "false" or "auto". In JSON the first two have no quotes.
type FileHolds string

// MarshalJSON writes true, false or "auto".
func (h FileHolds) MarshalJSON() ([]byte, error) { return writeFact(string(h)) }

// UnmarshalJSON reads true, false or "auto".
func (h *FileHolds) UnmarshalJSON(data []byte) error {
	*h = FileHolds(readFact(data))
	return nil
}

// readFact returns a JSON value as --set would take it. Null gives the empty string.
func readFact(data []byte) string {
	return strings.Trim(strings.TrimPrefix(string(data), "null"), `"`)
}

// writeFact quotes a fact unless it is a number or a truth value.
func writeFact(text string) ([]byte, error) {
	if _, err := strconv.Atoi(text); err == nil || text == "true" || text == "false" {
		return []byte(text), nil
	}
	return json.Marshal(text)
}

// Ways gives the probability of going on to each queue, or to "end".
type Ways map[string]float64

// UnmarshalJSON also reads a list of equally likely targets.
func (w *Ways) UnmarshalJSON(data []byte) error {
	weights := map[string]float64{}
	var list []string
	if json.Unmarshal(data, &list) == nil {
		for _, name := range list {
			weights[name] += 1 / float64(len(list))
		}
	} else if json.Unmarshal(data, &weights) != nil {
		return errors.New("give a list of names, or an object of probabilities")
	}
	*w = weights
	return nil
}

var byteOrderMark = []byte("\xef\xbb\xbf")

// IsFile reports whether data begins like a model file, even a broken one.
func IsFile(data []byte) bool {
	data = bytes.Join(bytes.Fields(bytes.TrimPrefix(data, byteOrderMark)), nil)
	return bytes.HasPrefix(data, []byte("{")) && bytes.Contains(data, []byte(`"queues":[`))
}

// MarshalJSON returns the model file.
func (m *Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.File()) }

// File returns the model's file, with each queue's discipline, servers and service written out.
func (m *Model) File() File {
	f := File{Version: m.version()}
	for i := range m.Queues {
		q := m.Queues[i].toFile()
		for _, call := range m.Calls.From(int32(i)) {
			q.Calls = append(q.Calls, call.Name)
		}
		f.Queues = append(f.Queues, q)
	}
	f.Routes = m.routesToFile(m.Routes)
	for _, c := range m.Classes {
		f.Classes = append(f.Classes, FileClass{c.Name, c.Share, m.routesToFile(c.Routes)})
	}
	return f
}

// version returns the first that can hold the model, so that the first release reads all that it can.
func (m *Model) version() int {
	if m.Classes != nil || slices.ContainsFunc(m.Queues, func(q Queue) bool { return q.Priority != nil || q.Unranked }) {
		return fileVersion
	}
	return 1
}

func (m *Model) routesToFile(all Routes) map[string]Ways {
	if all == nil {
		return nil
	}
	byName := map[string]Ways{}
	for i, routes := range all {
		if routes == nil {
			continue
		}
		ways := Ways{}
		for _, route := range routes {
			ways[m.routeName(route.To, endName)] = route.Weight
		}
		byName[m.routeName(int32(i-1), startName)] = ways
	}
	return byName
}

func (q *Queue) toFile() FileQueue {
	f := FileQueue{Name: q.Name, Tier: q.Tier, Discipline: q.Discipline.String(), Service: q.Family.String(), Pooled: q.Pooled, Mean: q.Mean}
	if !q.Discipline.Unlimited() {
		f.Servers = serversOf(q)
	}
	implied := Frees
	if q.Discipline == discipline.Auto {
		implied = AutoHolding
	}
	if q.Holding != implied {
		f.Holds = FileHolds(holdingNames[q.Holding])
	}
	if q.Family != service.Exponential {
		f.CV = q.CV
	}
	if q.Family == service.Mixture && q.Parts[0].Weight > 0 {
		f.Parts = []FilePart{FilePart(q.Parts[0]), FilePart(q.Parts[1])}
	}
	if q.Balance != AutoBalance {
		f.Balance = q.Balance.String()
	}
	f.Priority = q.priorityToFile()
	f.Classes = q.workToFile()
	return f
}

func serversOf(q *Queue) FileServers {
	if q.Servers == 0 {
		return AutoServers
	}
	return FileServers(q.Servers)
}

// routeName returns a queue's name, or the given name for Outside.
func (m *Model) routeName(queue int32, outside string) string {
	if queue == Outside {
		return outside
	}
	return m.Queues[queue].Name
}
