package network

import (
	"encoding/json"

	"github.com/sojourn/sojourn/internal/words"
)

// IsModel reports whether a file is a model file, and not one that holds a model.
func IsModel(data []byte) bool {
	var outline struct{ Queues json.RawMessage }
	return json.Unmarshal(withoutMark(data), &outline) == nil && outline.Queues != nil
}

// Open returns a sandbox for a model file, with enough traffic for tasks to wait.
func Open(data []byte) (*Setup, error) {
	n := new(Network)
	if err := n.UnmarshalJSON(data); err != nil {
		return nil, err
	}
	setup := Sandbox(n)
	if demand := n.greatestDemand(); demand > 0 {
		const busy = 0.75
		setup.Rate = min(max(words.Round(busy/demand, 2), minRate), maxRate)
	}
	return setup, setup.CheckSandbox()
}

// greatestDemand is the work that a task brings to each server of the queue that fills first, or 0 if none can.
func (n *Network) greatestDemand() (most float64) {
	for i, q := range n.Queues {
		if q.Servers > 0 {
			jobs := n.jobsAt(func(queue int) bool { return queue == i })
			most = max(most, jobs*q.Mean/float64(q.Servers))
		}
	}
	return most
}
