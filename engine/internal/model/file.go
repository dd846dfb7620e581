package model

import (
	"bytes"
	"encoding/json"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	fileVersion = 1
	startName   = "start"
	endName     = "end"
)

// file is the JSON of a model file.
type file struct {
	Version int                        `json:"version"`
	Queues  []fileQueue                `json:"queues"`
	Routes  map[string]json.RawMessage `json:"routes,omitempty"`
}

type fileQueue struct {
	Name       string          `json:"name"`
	Tier       string          `json:"tier,omitempty"`
	Discipline string          `json:"discipline,omitempty"`
	Servers    json.RawMessage `json:"servers,omitempty"`
	Service    string          `json:"service,omitempty"`
	Holds      json.RawMessage `json:"holds,omitempty"`
	Pooled     bool            `json:"pooled,omitempty"`
	Mean       *float64        `json:"mean,omitempty"`
	CV         *float64        `json:"cv,omitempty"`
	Parts      []filePart      `json:"parts,omitempty"`
}

type filePart struct {
	Weight float64 `json:"weight"`
	Mean   float64 `json:"mean"`
	CV     float64 `json:"cv"`
}

var byteOrderMark = []byte("\xef\xbb\xbf")

// IsFile reports whether data begins like a model file, even a broken one.
func IsFile(data []byte) bool {
	data = bytes.Join(bytes.Fields(bytes.TrimPrefix(data, byteOrderMark)), nil)
	return bytes.HasPrefix(data, []byte("{")) && bytes.Contains(data, []byte(`"queues":[`))
}

// MarshalJSON returns the model file.
func (m *Model) MarshalJSON() ([]byte, error) {
	f := file{Version: fileVersion}
	for i := range m.Queues {
		f.Queues = append(f.Queues, m.Queues[i].toFile())
	}
	if m.Routes != nil {
		f.Routes = map[string]json.RawMessage{}
	}
	for i, routes := range m.Routes {
		weights := map[string]float64{}
		for _, route := range routes {
			weights[m.routeName(route.To, endName)] = route.Weight
		}
		text, err := json.Marshal(weights)
		if err != nil {
			return nil, err
		}
		f.Routes[m.routeName(int32(i-1), startName)] = text
	}
	return json.Marshal(f)
}

func (q *Queue) toFile() fileQueue {
	f := fileQueue{Name: q.Name, Tier: q.Tier, Discipline: q.Discipline.String(), Service: q.Family.String(), Pooled: q.Pooled}
	if !q.Discipline.Unlimited() {
		f.Servers = json.RawMessage(`"auto"`)
		if q.Servers > 0 {
			f.Servers, _ = json.Marshal(q.Servers)
		}
	}
	switch named := q.Discipline != discipline.Auto; {
	case q.Holding == Holds, q.Holding == Frees && !named:
		f.Holds = json.RawMessage(holdingNames[q.Holding])
	case q.Holding == AutoHolding && named:
		f.Holds = json.RawMessage(`"auto"`)
	}
	if q.Mean > 0 {
		f.Mean = &q.Mean
	}
	if q.CV > 0 && q.Family != service.Exponential {
		f.CV = &q.CV
	}
	if q.Family == service.Mixture && q.Parts[0].Weight > 0 {
		f.Parts = []filePart{filePart(q.Parts[0]), filePart(q.Parts[1])}
	}
	return f
}

// routeName returns a queue's name, or the given name for Outside.
func (m *Model) routeName(queue int32, outside string) string {
	if queue == Outside {
		return outside
	}
	return m.Queues[queue].Name
}
