package network

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// Edited returns a checked copy to which change has been done. The methods below are for such changes.
func (n *Network) Edited(change func(draft *Network) error) (*Network, error) {
	draft := New(slices.Clone(n.Queues), map[string]engine.ModelWays{})
	for from, ways := range n.Routes {
		draft.Routes[from] = maps.Clone(ways)
	}
	if err := change(draft); err != nil {
		return nil, err
	}
	return draft.checked()
}

// Rename gives a queue another name, in the routes too.
func (n *Network) Rename(queue int, name string) error {
	old := n.Queues[queue].Name
	switch {
	case name == old:
		return nil
	case name == "":
		return errors.New("a queue needs a name")
	case n.Index(name) >= 0 || name == Start || name == End:
		return fmt.Errorf("the name %q is taken", name)
	}
	n.Queues[queue].Name = name
	n.Routes[name] = n.Routes[old]
	delete(n.Routes, old)
	n.divert(old, name, 1)
	return nil
}

// Append adds a queue that every task visits last.
func (n *Network) Append() {
	q := Queue{Name: n.freeName("queue"), Discipline: "fcfs", Servers: 1, Service: Exponential, Mean: n.Queues[len(n.Queues)-1].Mean / 2}
	n.divert(End, q.Name, 1)
	n.Queues = append(n.Queues, q)
	n.Routes[q.Name] = map[string]float64{End: 1}
}

// Replicate adds a copy of a queue after it, which takes half of its tasks.
func (n *Network) Replicate(queue int) {
	twin := n.Queues[queue]
	original := twin.Name
	twin.Name = n.freeName(strings.TrimRight(original, "0123456789"))
	n.Queues = slices.Insert(n.Queues, queue+1, twin)
	n.Routes[twin.Name] = maps.Clone(n.Routes[original])
	n.divert(original, twin.Name, 0.5)
}

// Remove takes a queue out. Tasks that could go only there skip it, and the others take their other ways.
func (n *Network) Remove(queue int) error {
	name := n.Queues[queue].Name
	onward := n.Routes[name]
	delete(onward, name)
	delete(n.Routes, name)
	n.Queues = slices.Delete(n.Queues, queue, queue+1)
	for from, ways := range n.Routes {
		delete(ways, name)
		if len(ways) == 0 {
			maps.Copy(ways, onward)
		}
		if from == Start {
			delete(ways, End)
		}
		scale(ways, 1)
	}
	if len(n.Routes[Start]) == 0 {
		return errors.New("tasks would have nowhere to enter")
	}
	return nil
}

// SetShare sends a share of the tasks one way, or with 0 none. The other ways keep their proportions.
func (n *Network) SetShare(from, to string, share float64) error {
	ways := n.Routes[from]
	delete(ways, to)
	if len(ways) == 0 {
		return errors.New("tasks need somewhere to go, so add another way first")
	}
	scale(ways, 1-share)
	if share > 0 {
		ways[to] = share
	}
	return nil
}

// divert moves a share of all that goes to one place to another.
func (n *Network) divert(from, to string, share float64) {
	for _, ways := range n.Routes {
		if p, ok := ways[from]; ok {
			ways[to] = p * share
			ways[from] = p * (1 - share)
			if share == 1 {
				delete(ways, from)
			}
		}
	}
}

// scale adds in the order of the names, so that the same edit gives the same last digit.
func scale(ways map[string]float64, total float64) {
	var sum float64
	for _, to := range slices.Sorted(maps.Keys(ways)) {
		sum += ways[to]
	}
	for to := range ways {
		ways[to] *= total / sum
	}
}

func (n *Network) freeName(stem string) string {
	for i := 2; ; i++ {
		if name := stem + strconv.Itoa(i); n.Index(name) < 0 {
			return name
		}
	}
}
