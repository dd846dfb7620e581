package calltree

import (
	"cmp"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// unnamedService is the tier of spans that name no service.
const unnamedService = "unknown"

// A network says which queue each process is.
type network struct {
	queues  []trace.Queue
	index   map[string]int32 // of queues, by name
	service []int32          // by process: equal for equal services, and 0 for none
	queue   []int32          // by process that reports spans
	callee  []int32          // by process that spans name as their peer
	serving []bool           // by service: some span of it handles a request
}

func newNetwork(processes []Process, traces [][]Span) *network {
	count := len(processes)
	n := &network{index: map[string]int32{}, service: make([]int32, count), serving: make([]bool, count)}
	services := map[string]int32{"": 0}
	for i, p := range processes {
		if _, ok := services[p.Service]; !ok {
			services[p.Service] = int32(i)
		}
		n.service[i] = services[p.Service]
	}
	reports := make([]bool, count)
	called := make([]bool, count)
	for _, spans := range traces {
		for _, s := range spans {
			reports[s.Process] = true
			called[s.Peer] = called[s.Peer] || s.Kind == Client && s.Peer != 0
			n.serving[n.service[s.Process]] = n.serving[n.service[s.Process]] || s.serves()
		}
	}
	n.queue = n.addQueues(instances(processes, reports), reports)

	// A callee seen only from outside cannot be told to be one of a traced service's instances.
	traced := map[string]bool{}
	for _, q := range n.queues {
		traced[q.Tier] = true
	}
	callees := instances(processes, called)
	for i, q := range callees {
		if traced[q.Tier] {
			callees[i].Tier += " (untraced)"
			callees[i].Name += " (untraced)"
		}
	}
	n.callee = n.addQueues(callees, called)
	return n
}

// nameless counts the spans that name no service, unless none names one.
func (n *network) nameless(traces [][]Span) (tally trace.Tally) {
	all := 0
	for _, spans := range traces {
		all += len(spans)
		for i := range spans {
			if n.service[spans[i].Process] == 0 {
				tally.Add(spans[i].Place)
			}
		}
	}
	if tally.Count == all {
		return trace.Tally{}
	}
	return tally
}

// places returns the names that a process could go by. An address alone would say too little.
func (p Process) places() [4]string {
	names := [...]string{p.Pod, p.Host, p.Address, p.Socket}
	for i := 2; i < len(names); i++ {
		if names[i] != "" {
			names[i] = cmp.Or(p.Service, unnamedService) + "@" + names[i]
		}
	}
	return names
}

// instances names each used process: by its instance id, or else by the kind of
// place that tells most of its service's processes apart, or else by its service.
func instances(processes []Process, used []bool) []trace.Queue {
	type place struct {
		service, name string
		kind          int
	}
	seen := map[place]bool{}
	distinct := map[string][4]int{}
	for i, p := range processes {
		counts := distinct[p.Service]
		for kind, name := range p.places() {
			if at := (place{p.Service, name, kind}); used[i] && name != "" && !seen[at] {
				seen[at] = true
				counts[kind]++
			}
		}
		distinct[p.Service] = counts
	}
	queues := make([]trace.Queue, len(processes))
	for i, p := range processes {
		where := ""
		most := 1
		for kind, count := range distinct[p.Service] {
			if count > most {
				where = p.places()[kind]
				most = count
			}
		}
		tier := cmp.Or(p.Service, unnamedService)
		queues[i] = trace.Queue{Name: cmp.Or(p.Instance, where, tier), Tier: tier}
	}
	return queues
}

// addQueues numbers the used queues. A name that several tiers share, as
// services on one host do, gets its tier in front.
func (n *network) addQueues(queues []trace.Queue, used []bool) []int32 {
	tierOf := map[string]string{}
	shared := map[string]bool{}
	note := func(q trace.Queue) {
		if tier, ok := tierOf[q.Name]; ok && tier != q.Tier {
			shared[q.Name] = true
		}
		tierOf[q.Name] = q.Tier
	}
	for _, q := range n.queues {
		note(q)
	}
	for i, q := range queues {
		if used[i] {
			note(q)
		}
	}
	numbers := make([]int32, len(queues))
	for i, q := range queues {
		if shared[q.Name] && q.Name != q.Tier {
			q.Name = q.Tier + "@" + q.Name
		}
		if used[i] {
			numbers[i] = n.add(q)
		}
	}
	return numbers
}

func (n *network) add(q trace.Queue) int32 {
	number, ok := n.index[q.Name]
	if !ok {
		number = int32(len(n.queues))
		n.queues = append(n.queues, q)
		n.index[q.Name] = number
	}
	return number
}

func (n *network) lookalikes() []string {
	spelled := map[string]string{}
	for _, q := range n.queues {
		folded := strings.ToLower(q.Tier)
		if other, ok := spelled[folded]; ok && other != q.Tier {
			return []string{other, q.Tier}
		}
		spelled[folded] = q.Tier
	}
	return nil
}

// calleeOf returns the queue that stands for the untraced far end of a client span.
func (n *network) calleeOf(s *Span) int32 {
	if s.Peer != 0 {
		return n.callee[s.Peer]
	}
	name := "called by " + n.queues[n.queue[s.Process]].Tier
	return n.add(trace.Queue{Name: name, Tier: name})
}

// crosses reports whether a span runs somewhere other than its parent. Without
// kinds, only the instance can show a call between replicas of one service.
func (n *network) crosses(parent, child *Span) bool {
	service := n.service[child.Process]
	switch {
	case service != n.service[parent.Process] && service != 0:
		return true
	case parent.Kind == Client && child.serves():
		return true
	}
	return child.Kind == Unspecified && parent.Kind == Unspecified && n.queue[child.Process] != n.queue[parent.Process]
}
