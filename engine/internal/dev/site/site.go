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
	sigma := math.Sqrt(math.Log1p(e.CV * e.CV))
	for now := rng.ExpFloat64() / e.Rate; now < s.Seconds; {
		rate, mean := e.Rate, e.Mean
		if now >= s.Change {
			rate *= cmp.Or(e.LaterRate, 1)
			mean *= cmp.Or(e.LaterMean, 1)
		}
		requests = append(requests, Request{e, now, now, now + mean*math.Exp(sigma*rng.NormFloat64()-sigma*sigma/2)})
		now += rng.ExpFloat64() / rate
	}
	return requests
}

func serve(requests []Request, pool, servers int) {
	var coming, waiting []*Request
	for i := range requests {
		if requests[i].Pool == pool {
			coming = append(coming, &requests[i])
		}
	}
	free := make([]float64, servers)
	for len(coming)+len(waiting) > 0 {
		server := slices.Index(free, slices.Min(free))
		for len(coming) > 0 && (len(waiting) == 0 || coming[0].Arrival <= free[server]) {
			waiting = append(waiting, coming[0])
			coming = coming[1:]
		}
		next := slices.MinFunc(waiting, func(a, b *Request) int { return a.Rank - b.Rank })
		waiting = slices.DeleteFunc(waiting, func(r *Request) bool { return r == next })
		next.Start = max(next.Arrival, free[server])
		next.Departure += next.Start - next.Arrival
		free[server] = next.Departure
	}
}

// Table returns the log as a table with times in whole milliseconds. A request's id is its place, from 0.
func Table(requests []Request) *bytes.Buffer {
	table := bytes.NewBufferString("task,queue,class,arrival,departure\n")
	for i, r := range requests {
		fmt.Fprintf(table, "%d,%s,%s,%.3f,%.3f\n", i, cmp.Or(r.Queue, "app"), r.Name, r.Arrival, r.Departure)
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
