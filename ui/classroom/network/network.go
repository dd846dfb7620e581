// Package network holds a model file in a form that a class can edit, within the classroom's limits.
package network

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine"
)

// The limits keep a network readable on a projector.
const (
	MaxQueues  = 8
	MaxServers = 12
	maxName    = 24
)

// The limits of a service distribution.
const (
	MinMean = 1e-4
	MaxMean = 1e4
	MinCV   = 0.01
	MaxCV   = 5
)

// Where routes begin and end.
const (
	Start = "start"
	End   = "end"
)

// The disciplines that the classroom treats apart, and the distribution that has no cv.
const (
	RSS         = "rss"
	PS          = "ps"
	Delay       = "delay"
	Exponential = "exponential"
)

// A Network is a model that can be simulated. Its JSON is a model file, and is checked as it is read.
type Network struct {
	engine.ModelFile
	// Folded counts the classes that the file had. The classroom shows one kind of task, which stands for them all.
	Folded int `json:"-"`
}

// A Queue is one of a model file's. What the classroom has no control for is carried along.
type Queue = engine.ModelQueue

// New returns a network as it is given, unchecked.
func New(queues []Queue, routes map[string]engine.ModelWays) *Network {
	return &Network{ModelFile: engine.ModelFile{Version: 1, Queues: queues, Routes: routes}}
}

// UnmarshalJSON reads a model file through the engine, so that both agree on its defaults and its faults.
func (n *Network) UnmarshalJSON(data []byte) error {
	var outline struct{ Queues []json.RawMessage }
	if json.Unmarshal(data, &outline) == nil && len(outline.Queues) > MaxQueues {
		return fmt.Errorf("the model has %d queues, and the classroom's limit is %d", len(outline.Queues), MaxQueues)
	}
	m, err := engine.ParseModel("model", data)
	if err == nil {
		_, err = engine.Simulate(m, engine.SimulateOptions{Rate: 1, Tasks: 1})
	}
	if input, ok := errors.AsType[*engine.InputError](err); ok {
		return fmt.Errorf("in the model, %.300s", input.Cause) // its line would count from the model's start
	} else if err != nil {
		return err
	}
	*n = Network{m.WithoutClasses().File(), len(m.File().Classes)}
	if only := n.Queues[0].Name; n.Routes == nil {
		n.Routes = map[string]engine.ModelWays{Start: {only: 1}, only: {End: 1}}
	}
	for i := range n.Queues {
		if n.Folded > 0 {
			bringWithinLimits(&n.Queues[i])
		}
		if err := check(&n.Queues[i]); err != nil {
			return err
		}
	}
	return nil
}

// bringWithinLimits is for a service that folding made, which the file's author did not choose. Static files,
// for one, are logged as taking no time at all.
func bringWithinLimits(q *Queue) {
	if q.Parts != nil {
		return
	}
	q.Mean = max(q.Mean, MinMean)
	if q.CV != 0 {
		q.CV = min(max(q.CV, MinCV), MaxCV)
	}
}

func check(q *Queue) error {
	switch {
	case q.Name == Start || q.Name == End:
		return fmt.Errorf("a queue cannot be named %q, which routes use", q.Name)
	case utf8.RuneCountInString(q.Name) > maxName:
		return fmt.Errorf("the name %.24q… is over the limit of %d letters", q.Name, maxName)
	case q.Calls != nil:
		return fmt.Errorf("queue %q makes calls all at once, and the classroom shows a task at one queue at a time", q.Name)
	case q.Servers > MaxServers:
		return fmt.Errorf("queue %q has %d servers, and the classroom's limit is %d", q.Name, q.Servers, MaxServers)
	case q.Mean < MinMean || q.Mean > MaxMean:
		return fmt.Errorf("the mean of queue %q is outside the limits of 0.1 ms and 10,000 s", q.Name)
	case q.CV != 0 && (q.CV < MinCV || q.CV > MaxCV):
		return fmt.Errorf("the cv of queue %q is outside the limits of 0.01 and 5", q.Name)
	}
	return nil
}

// checked returns what reading the network's model file would.
func (n *Network) checked() (*Network, error) {
	data, err := json.Marshal(n)
	if err != nil {
		return nil, err
	}
	read := new(Network)
	return read, read.UnmarshalJSON(data)
}

// Model returns the network as the engine takes it.
func (n *Network) Model() (*engine.Model, error) { return engine.NewModel(n.ModelFile) }

// Index returns the position of the queue with the given name, or -1.
func (n *Network) Index(name string) int {
	return slices.IndexFunc(n.Queues, func(q Queue) bool { return q.Name == name })
}

// Destinations lists where a route may lead: the queues in order, and then End.
func (n *Network) Destinations() (names []string) {
	for _, q := range n.Queues {
		names = append(names, q.Name)
	}
	return append(names, End)
}

// JobsPerTask is the mean length of a path.
func (n *Network) JobsPerTask() float64 { return n.jobsAt(func(int) bool { return true }) }

// jobsAt is the mean number of a task's jobs at the queues that count. It solves jobs[i] = counts(i) +
// Σ P[i][j] jobs[j] by folding each queue in turn into the rows after it, of which the start's is the last.
func (n *Network) jobsAt(counts func(queue int) bool) float64 {
	var p [MaxQueues + 1][MaxQueues]float64
	var jobs [MaxQueues + 1]float64
	start := len(n.Queues)
	for j, to := range n.Queues {
		p[start][j] = n.Routes[Start][to.Name]
		if counts(j) {
			jobs[j] = 1
		}
		for i, from := range n.Queues {
			p[i][j] = n.Routes[from.Name][to.Name]
		}
	}
	for k := range start {
		for i := k + 1; i <= start; i++ {
			visits := p[i][k] / (1 - p[k][k])
			jobs[i] += visits * jobs[k]
			for j := k + 1; j < start; j++ {
				p[i][j] += visits * p[k][j]
			}
		}
	}
	return jobs[start]
}

// With returns a copy in which, by queue name, some keys of the model file have other values.
func (n *Network) With(changes map[string]json.RawMessage) (*Network, error) {
	changed := New(slices.Clone(n.Queues), n.Routes)
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		i := n.Index(name)
		if i < 0 {
			return nil, fmt.Errorf("%.30q is not a queue", name)
		}
		q := &changed.Queues[i]
		q.Parts = slices.Clone(q.Parts) // decoding writes into them
		if err := Decode(changes[name], q); err != nil {
			return nil, err
		}
	}
	return changed.checked()
}
