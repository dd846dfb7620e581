package discipline

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/minheap"
)

// A Pool is the FCFS rule for jobs whose departures are known: each job, in order of arrival,
// takes the server that is free first.
type Pool struct {
	servers  int
	releases minheap.Heap[struct{}] // of the servers that have been taken
}

// NewPool returns a pool whose servers are all free.
func NewPool(servers int) Pool { return Pool{servers: servers} }

// FirstFree returns when the next job can start. It is -Inf while a server has never been taken.
func (p *Pool) FirstFree() float64 {
	if p.releases.Len() < p.servers {
		return math.Inf(-1)
	}
	return p.releases.Min()
}

// SecondFree returns the same for the job after it, if the next job's server never came free.
func (p *Pool) SecondFree() float64 {
	switch p.servers - p.releases.Len() {
	case 0:
		return p.releases.SecondMin()
	case 1:
		return p.releases.Min()
	}
	return math.Inf(-1)
}

// Take gives the next job its server, until the given time.
func (p *Pool) Take(until float64) {
	if p.releases.Len() == p.servers {
		p.releases.Pop()
	}
	p.releases.Push(until, struct{}{})
}

// Copy gives the pool the state of another of its size.
func (p *Pool) Copy(other *Pool) { p.releases.Copy(&other.releases) }

// Shift makes every server that was taken come free so much later.
func (p *Pool) Shift(by float64) { p.releases.Shift(by) }
