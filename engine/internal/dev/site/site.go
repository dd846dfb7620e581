// Package site simulates pools that serve several kinds of request, for tests. It shares no code with the
// engine's simulator or its inference.
package site

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// An Endpoint is a Poisson stream of requests with lognormal work.
type Endpoint struct {
	Name           string
	Queue          string // as logged; "app" by default
	Rate, Mean, CV float64
	Pool           int // its place in [Site.Servers], or [NoPool]
	Rank           int // the lowest is served first
	// From Change on, the rate and the mean are multiplied by these, unless they are 0.
	LaterRate, LaterMean float64
	// Batch is how many requests come at once, if more than 1. Rate still counts requests.
	Batch int
	// Then is where a request goes once it is done here. Its pool must be a later one, and it needs no name or rate.
	Then *Endpoint
}

// NoPool is for requests that never wait.
const NoPool = -1

// A Site is some endpoints and their pools.
type Site struct {
	Endpoints       []Endpoint
	Servers         []int
	Seconds, Change float64
}

// A Request is one line of the log, with the truth.
type Request struct {
	*Endpoint
	Arrival, Start, Departure float64
	Next                      *Request // its visit to [Endpoint.Then]
}

// Response is the time from its arrival until its last visit ends.
func (r *Request) Response() float64 {
	if r.Next == nil {
		return r.Departure - r.Arrival
	}
	return r.Departure - r.Arrival + r.Next.Response()
}

// delay puts off all that has not begun.
func (r *Request) delay(wait float64) {
	r.Start += wait
	r.Departure += wait
	if r.Next != nil {
		r.Next.Arrival += wait
		r.Next.delay(wait)
	}
}

// Run returns the requests in order of arrival.
func (s Site) Run(seed uint64) []Request {
	rng := rand.New(rand.NewPCG(seed, 13))
	var requests []Request
	for i := range s.Endpoints {
		requests = append(requests, s.draw(&s.Endpoints[i], rng)...)
	}
	slices.SortFunc(requests, func(a, b Request) int { return cmp.Compare(a.Arrival, b.Arrival) })
	for pool, servers := range s.Servers {
		serve(requests, pool, servers)
	}
	return requests
}

// draw returns an endpoint's requests as if none waited.
func (s Site) draw(e *Endpoint, rng *rand.Rand) (requests []Request) {
	batch := max(e.Batch, 1)
	for now := rng.ExpFloat64() * float64(batch) / e.Rate; now < s.Seconds; {
		rate := e.Rate
		if now >= s.Change {
			rate *= cmp.Or(e.LaterRate, 1)
		}
		for range batch {
			requests = append(requests, s.visit(e, now, rng))
		}
		now += rng.ExpFloat64() * float64(batch) / rate
	}
	return requests
}

func (s Site) visit(e *Endpoint, now float64, rng *rand.Rand) Request {
	sigma := math.Sqrt(math.Log1p(e.CV * e.CV))
	mean := e.Mean
	if now >= s.Change {
		mean *= cmp.Or(e.LaterMean, 1)
	}
	r := Request{Endpoint: e, Arrival: now, Start: now, Departure: now + mean*math.Exp(sigma*rng.NormFloat64()-sigma*sigma/2)}
	if e.Then != nil {
		r.Next = new(s.visit(e.Then, r.Departure, rng))
	}
	return r
}

func serve(requests []Request, pool, servers int) {
	var coming, waiting []*Request
	for i := range requests {
		for r := &requests[i]; r != nil; r = r.Next {
			if r.Pool == pool {
				coming = append(coming, r)
			}
		}
	}
	slices.SortStableFunc(coming, func(a, b *Request) int { return cmp.Compare(a.Arrival, b.Arrival) })
	free := make([]float64, servers)
	for len(coming)+len(waiting) > 0 {
		server := slices.Index(free, slices.Min(free))
		for len(coming) > 0 && (len(waiting) == 0 || coming[0].Arrival <= free[server]) {
			waiting = append(waiting, coming[0])
			coming = coming[1:]
		}
		next := slices.MinFunc(waiting, func(a, b *Request) int { return a.Rank - b.Rank })
		waiting = slices.DeleteFunc(waiting, func(r *Request) bool { return r == next })
		next.delay(max(free[server]-next.Arrival, 0))
		next.Start = max(next.Arrival, free[server]) // to the last bit
		free[server] = next.Departure
	}
}

// Table returns the log as a table with times in whole milliseconds. A request's id is its place, from 0.
func Table(requests []Request) *bytes.Buffer {
	table := bytes.NewBufferString("task,queue,class,arrival,departure\n")
	for i := range requests {
		for r := &requests[i]; r != nil; r = r.Next {
			fmt.Fprintf(table, "%d,%s,%s,%.3f,%.3f\n", i, cmp.Or(r.Queue, "app"), requests[i].Name, r.Arrival, r.Departure)
		}
	}
	return table
}

// Behind returns how much of one request's wait each endpoint is to blame for. It looks at every
// moment of the wait at which a server changed hands.
func Behind(requests []Request, waiter int) map[string]float64 {
	w := requests[waiter]
	blame := map[string]float64{}
	moments := []float64{w.Arrival, w.Start}
	var others []Request
	for _, r := range requests {
		if r.Pool == w.Pool && r.Start < w.Start && r.Departure > w.Arrival {
			others = append(others, r)
			moments = append(moments, max(r.Start, w.Arrival), min(r.Departure, w.Start))
		}
	}
	slices.Sort(moments)
	for i, until := range moments[1:] {
		from := moments[i]
		served := slices.DeleteFunc(slices.Clone(others), func(r Request) bool { return r.Start > from || r.Departure < until })
		for _, r := range served {
			blame[r.Name] += (until - from) / float64(len(served))
		}
	}
	return blame
}
