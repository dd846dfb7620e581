package breakdown

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Culprit is the requests of one class that had the servers while another waited.
type Culprit struct {
	Class string
	Wait  float64 // the part of that wait which they are blamed for
	Tasks int
	Worst int // the task that is blamed most
}

// A Blamer says what the tasks of one fit waited behind.
type Blamer struct {
	posterior *posterior.Posterior
	longest   float64 // that any task was under way
}

// NewBlamer costs one pass over the jobs.
func NewBlamer(p *posterior.Posterior) *Blamer {
	b := &Blamer{posterior: p}
	for task := range p.Trace.Tasks() {
		b.longest = max(b.longest, p.Trace.Exit(task)-p.Trace.Entry(task), p.Trace.Response(task))
	}
	return b
}

// Behind shares out a task's wait as [discipline.Blame] does, the most blamed class first. It is
// nil unless the path is complete: in a sample, most of what a task waited behind is hidden.
func (b *Blamer) Behind(task int) []Culprit {
	p := b.posterior
	if !p.Path.Complete() || p.Rough {
		return nil
	}
	byTask := map[int]float64{}
	for _, own := range p.AppendStays(nil, task, new(trace.Tree)) {
		if own.Start > own.Arrival {
			b.blame(task, own, byTask)
		}
	}
	var culprits []Culprit
	classes := p.Trace.Label(trace.ClassLabel)
	for _, other := range slices.Sorted(maps.Keys(byTask)) {
		name := ""
		if classes != nil {
			name = cmp.Or(classes.Value(other), trace.RareClass)
		}
		i := slices.IndexFunc(culprits, func(c Culprit) bool { return c.Class == name })
		if i < 0 {
			i = len(culprits)
			culprits = append(culprits, Culprit{Class: name, Worst: other})
		}
		c := &culprits[i]
		c.Wait += byTask[other]
		c.Tasks++
		if byTask[other] > byTask[c.Worst] {
			c.Worst = other
		}
	}
	slices.SortStableFunc(culprits, func(a, b Culprit) int { return cmp.Compare(b.Wait, a.Wait) })
	return culprits
}

// An edge is where another task takes a server or gives it up, within the time that one lost.
type edge struct {
	time float64
	task int
	sign float64 // -1 as it takes, +1 as it gives up
}

// blame adds the wait of one stay to the tasks that had the servers meanwhile.
func (b *Blamer) blame(task int, own posterior.Stay, byTask map[int]float64) {
	queue := &b.posterior.Model.Queues[own.Queue]
	shares := !queue.Discipline.WaitsInLine()
	edges := b.edges(task, own, shares)
	var served, integral, lost, now float64
	parts := map[int]float64{}
	for _, e := range edges {
		if served > 0 {
			loss := e.time - now
			if shares {
				loss *= max(1-float64(queue.Servers)/(served+1), 0)
			}
			lost += loss
			integral += loss / served
		}
		now = e.time
		served -= e.sign
		parts[e.task] += e.sign * integral
	}
	for other, part := range parts {
		if part > 0 {
			byTask[other] += part * (own.Start - own.Arrival) / lost
		}
	}
}

// edges returns them in order of time.
func (b *Blamer) edges(task int, own posterior.Stay, shares bool) (edges []edge) {
	p := b.posterior
	t := p.Trace
	until := own.Start
	if shares {
		until = own.Release
	}
	var stays []posterior.Stay
	var tree trace.Tree
	first := sort.Search(t.Tasks(), func(other int) bool { return t.Entry(other) >= own.Arrival-b.longest })
	for other := first; other < t.Tasks() && t.Entry(other) < until; other++ {
		if t.Calls == nil && t.Exit(other) <= own.Arrival {
			continue
		}
		stays = p.AppendStays(stays[:0], other, &tree)
		for _, s := range stays {
			from := s.Start
			if shares {
				from = s.Arrival
			}
			from = max(from, own.Arrival)
			if to := min(s.Release, until); s.Queue == own.Queue && from < to && (other != task || s != own) {
				edges = append(edges, edge{from, other, -1}, edge{to, other, 1})
			}
		}
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.time, b.time) })
	return edges
}
