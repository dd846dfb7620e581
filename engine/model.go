package engine

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/saved"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A Model is what is known of a network of queues, as a model file states it.
type Model struct {
	network *model.Model
}

// ParseModel reads a model file. The name is used in errors.
func ParseModel(name string, data []byte) (*Model, error) {
	network, err := model.Parse(name, data)
	if err != nil {
		return nil, err
	}
	return &Model{network}, nil
}

// The parts of a model file, key for key as the manual gives them. A zero value is a key that is left out.
type (
	// A ModelFile has a Version, Queues, Routes and Classes.
	ModelFile = model.File
	// A ModelQueue has a Name, Tier, Discipline, Servers, Service, Holds, Pooled, Mean, CV, Parts, Balance, Calls,
	// Priority and Classes.
	ModelQueue = model.FileQueue
	// A ModelPart is one path of a mixture, with a Weight, Mean and CV.
	ModelPart = model.FilePart
	// ModelServers is a number of servers, or [AutoServers].
	ModelServers = model.FileServers
	// ModelHolds is "true", "false" or "auto".
	ModelHolds = model.FileHolds
	// ModelWays gives the probability of going on to each queue, or to "end".
	ModelWays = model.Ways
	// A ModelClass is one kind of request, with a Name, a Share and perhaps Routes of its own.
	ModelClass = model.FileClass
	// ModelWork is the Service, Mean and CV of one class at one queue.
	ModelWork = model.FileWork
	// ModelPriority lists levels of classes, the first served first. An empty one that is not nil is "none".
	ModelPriority = model.FilePriority
)

// AutoServers leaves a queue's servers to the data.
const AutoServers = model.AutoServers

// NewModel checks a model file that was built in Go, as [ParseModel] checks one that was read.
func NewModel(f ModelFile) (*Model, error) {
	network, err := model.FromFile("", &f)
	if err != nil {
		return nil, err
	}
	return &Model{network}, nil
}

// File returns a copy of the model's file, with each queue's discipline, servers and service written out.
func (m *Model) File() ModelFile { return m.network.File() }

// WithoutClasses returns the model with its classes folded into one kind of request, and with no priorities.
// Each queue is visited as often as before, and its service keeps its mean and its variance.
func (m *Model) WithoutClasses() *Model { return &Model{m.network.WithoutClasses()} }

// IsModel reports whether data, the first 64 KB of a file or more, is meant as a
// model file. It may still be a broken one.
func IsModel(data []byte) bool { return model.IsFile(data) && !saved.IsHead(data) }

// MarshalJSON returns the model file.
func (m *Model) MarshalJSON() ([]byte, error) { return m.network.MarshalJSON() }

// Model returns the fitted model, with posterior means as its parameters, and the trace's classes. It is
// nil for a result that has no draws. A queue that a stopped fit did not examine is as it was stated.
func (r *Result) Model() *Model {
	if !r.hasDraws() {
		return nil
	}
	p := r.detail.posterior
	m := p.Model.Clone()
	for q := range m.Queues {
		if p.Unexamined(q) {
			m.Queues[q] = r.detail.run.stated.Queues[q]
		}
	}
	if p.Mix == nil {
		return &Model{m}
	}
	return &Model{m.WithClasses(r.detail.run.trace.data, func(queue int, class string) model.Work {
		place := slices.Index(p.Mix.Classes.Values, class)
		if place < 0 {
			return model.Work{}
		}
		w := p.Mix.Work[queue][place]
		if w.Family == service.Exponential {
			return model.Work{Family: w.Family, Mean: w.Mean}
		}
		return model.Work{Family: w.Family, Mean: w.Mean, CV: w.CV}
	})}
}
