// Package outage simulates one pool through the things that go wrong in real ones, for tests. It shares no code
// with the engine's simulator or its inference, and has complications that the engine does not model.
package outage

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// An Endpoint is a Poisson stream of requests with lognormal work.
type Endpoint struct{ Rate, Mean, CV float64 }

// A Fate is what becomes of a request whose client has left.
type Fate int

// The fates.
const (
	Cancelled Fate = iota
	LeavesLine
	ServedAnyway
)

// A System is a pool and what befalls it. What is zero does not happen.
type System struct {
	Endpoints []Endpoint
	Servers   int
	Seconds   float64

	// From SurgeFrom until SurgeUntil, rates are multiplied by Surge.
	SurgeFrom, SurgeUntil, Surge float64
	// A share Impatient of the clients leave after Patience, and try again up to Retries times.
	Patience, Impatient float64
	Fate                Fate
	Retries             int
	Backlog             int // requests that may be under way before the next is rejected
	// From ResizeAt on, the pool has Resized servers.
	ResizeAt float64
	Resized  int
	// Everything stops for Pause, once in each PauseEvery.
	PauseEvery, Pause float64

	Break       float64 // the mean time for which a worker is away after one job in twenty
	Batch       int     // a worker takes up to so many waiting requests, which all end with the longest
	Contention  float64 // by which each other request under way slows one, as a share of its work per server
	NewestFirst bool
}

// A Request is one line of the log, with the truth.
type Request struct {
	Endpoint           int
	Arrival, Departure float64
	Outcome            string  // ok, timeout or rejected
	Served             float64 // the work that it got within its logged time

	work, deadline float64
	tries          int
}

// A worker serves some requests at once, or is away if it has none.
type worker struct {
	requests []*Request
	left     float64
}

type run struct {
	System
	rng             *rand.Rand
	now             float64
	coming, waiting []*Request
	open            []*Request // whose clients still wait
	workers         []*worker  // that are taken
	log             []Request
}

// Run returns the requests in order of arrival.
func (s System) Run(seed uint64) []Request {
	r := run{System: s, rng: rand.New(rand.NewPCG(seed, 14))}
	peak := max(s.Surge, 1)
	for i, e := range s.Endpoints {
		for now := r.rng.ExpFloat64() / (e.Rate * peak); now < s.Seconds; now += r.rng.ExpFloat64() / (e.Rate * peak) {
			if s.SurgeFrom <= now && now < s.SurgeUntil || r.rng.Float64()*peak < 1 {
				r.coming = append(r.coming, &Request{Endpoint: i, Arrival: now})
			}
		}
	}
	slices.SortFunc(r.coming, byArrival)
	for len(r.coming)+len(r.open) > 0 {
		r.advance()
		r.finish()
		r.abandon()
		r.admit()
		r.start()
	}
	slices.SortFunc(r.log, func(a, b Request) int { return byArrival(&a, &b) })
	return r.log
}

func byArrival(a, b *Request) int { return cmp.Compare(a.Arrival, b.Arrival) }

// advance moves to the next event.
func (r *run) advance() {
	speed := 1 / (1 + r.Contention*float64(max(len(r.open)-1, 0))/float64(r.Servers))
	next := math.Inf(1)
	if r.Pause > 0 {
		next = (math.Floor(r.now/r.PauseEvery+1e-12) + 1) * r.PauseEvery
		if r.now < next-r.Pause {
			next -= r.Pause
		} else {
			speed = 0
		}
	}
	if r.now < r.ResizeAt {
		next = min(next, r.ResizeAt)
	}
	if len(r.coming) > 0 {
		next = min(next, r.coming[0].Arrival)
	}
	for _, request := range r.open {
		next = min(next, request.deadline)
	}
	for _, w := range r.workers {
		if speed > 0 {
			next = min(next, r.now+w.left/speed)
		}
	}
	for _, w := range r.workers {
		w.left -= speed * (next - r.now)
		for _, request := range w.requests {
			request.Served += speed * (next - r.now)
		}
	}
	r.now = next
}

func (r *run) end(request *Request, outcome string) {
	if request.Outcome == "" {
		request.Outcome = outcome
		request.Departure = r.now
		r.log = append(r.log, *request)
		r.open = without(r.open, request)
	}
}

func without(requests []*Request, request *Request) []*Request {
	return slices.DeleteFunc(requests, func(other *Request) bool { return other == request })
}

func (r *run) finish() {
	const done, breakChance = 1e-9, 0.05
	r.workers = slices.DeleteFunc(r.workers, func(w *worker) bool {
		if w.left > done {
			return false
		}
		for _, request := range w.requests {
			r.end(request, "ok")
		}
		if w.requests != nil && r.Break > 0 && r.rng.Float64() < breakChance {
			*w = worker{left: r.Break * r.rng.ExpFloat64()}
			return false
		}
		return true
	})
}

func (r *run) abandon() {
	for _, request := range slices.Clone(r.open) {
		if request.deadline > r.now {
			continue
		}
		r.end(request, "timeout")
		if r.Fate != ServedAnyway {
			r.waiting = without(r.waiting, request)
		}
		if r.Fate == Cancelled {
			r.workers = slices.DeleteFunc(r.workers, func(w *worker) bool { return len(w.requests) == 1 && w.requests[0] == request })
		}
		if again := (&Request{Endpoint: request.Endpoint, Arrival: r.now + 0.1 + 0.2*r.rng.Float64(), tries: request.tries + 1}); again.tries <= r.Retries {
			at, _ := slices.BinarySearchFunc(r.coming, again, byArrival)
			r.coming = slices.Insert(r.coming, at, again)
		}
	}
}

func (r *run) admit() {
	for len(r.coming) > 0 && r.coming[0].Arrival <= r.now {
		request := r.coming[0]
		r.coming = r.coming[1:]
		if r.Backlog > 0 && len(r.open) >= r.Backlog {
			r.end(request, "rejected")
			continue
		}
		e := r.Endpoints[request.Endpoint]
		sigma := math.Sqrt(math.Log1p(e.CV * e.CV))
		request.work = e.Mean * math.Exp(sigma*r.rng.NormFloat64()-sigma*sigma/2)
		request.deadline = math.Inf(1)
		if r.rng.Float64() < r.Impatient {
			request.deadline = r.now + r.Patience
		}
		r.open = append(r.open, request)
		r.waiting = append(r.waiting, request)
	}
}

func (r *run) start() {
	servers := r.Servers
	if r.Resized > 0 && r.now >= r.ResizeAt {
		servers = r.Resized
	}
	for len(r.workers) < servers && len(r.waiting) > 0 {
		w := &worker{}
		for len(w.requests) < max(r.Batch, 1) && len(r.waiting) > 0 {
			next := r.waiting[0]
			if r.NewestFirst {
				next = r.waiting[len(r.waiting)-1]
			}
			r.waiting = without(r.waiting, next)
			w.requests = append(w.requests, next)
			w.left = max(w.left, next.work)
		}
		r.workers = append(r.workers, w)
	}
}

// Table returns the log as a table with times in whole milliseconds.
func Table(requests []Request) string {
	table := bytes.NewBufferString("queue,class,outcome,arrival,departure\n")
	for _, r := range requests {
		fmt.Fprintf(table, "app,page%c,%s,%.3f,%.3f\n", 'a'+r.Endpoint, r.Outcome, r.Arrival, r.Departure)
	}
	return table.String()
}

// WaitShare returns the share of the requests' logged time in which they made no progress.
func WaitShare(requests []Request) float64 {
	var served, logged float64
	for _, r := range requests {
		served += r.Served
		logged += r.Departure - r.Arrival
	}
	return 1 - served/logged
}
