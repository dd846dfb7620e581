// Package coarse fits a complete trace whose stamps are coarse, by inferring where within
// its stamp each request lay.
//
// Durations are precise, so a request moves as a whole. The prior is uniform over the
// places that keep the lines in their order of completion.
package coarse

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A request is a task with one job.
type request struct {
	departure, response float64
	earliest, latest    float64 // of its departure
	before, after       int32   // the lines around its own, or none
	queue, slot         int32   // slot is its number among the queue's open requests
}

const none = -1

// usualStep is taken for the step of durations that are all zero, and so do not show it.
const usualStep = 1e-3

// A chain is a Markov chain over the places of a trace's requests.
type chain struct {
	// Step is the step of the durations, in seconds.
	Step float64

	requests []request // in the trace's order
	open     []int32   // the requests that move; the others only bound them
	classes  []int32   // by request; nil if all are alike
	ledgers  []ledger  // by queue
	rng      *rand.Rand
	pace     pace.Pace // which cuts a sweep short
}

// moveWork is the events that a PS inversion passes in the time of a plain move.
const moveWork = 20

// Cost makes a sweep under the prior, and returns what it cost in plain moves.
func (c *chain) Cost() int {
	work := func() (sum int) {
		for q := range c.ledgers {
			sum += c.ledgers[q].timeline.Work
		}
		return sum
	}
	before := work()
	c.sweep(0)
	return len(c.open) + (work()-before)/moveWork
}

// A ledger is one queue's open requests, with the weight of each under a law.
type ledger struct {
	responses []float64
	classes   []int32
	law       *servicefit.Law // nil while places make no difference to the queue

	timeline      discipline.Timeline
	structure     discipline.Structure
	weights       []float64
	logLikelihood float64
}

// Applies reports whether a complete trace has coarse stamps that a chain can place.
func Applies(t *trace.Trace) bool { return t.Leeways != nil && len(t.Jobs) == t.Tasks() }

// newChain returns a chain at the trace's own places, with every queue a delay.
func newChain(t *trace.Trace, rng *rand.Rand) *chain {
	c := &chain{Step: 1, requests: make([]request, len(t.Jobs)), ledgers: make([]ledger, len(t.Queues)), classes: t.JobClasses(), rng: rng}
	var lines []int32
	for i, j := range t.Jobs {
		leeway := t.Leeways[i]
		response := j.Departure - j.Arrival
		c.requests[i] = request{
			departure: j.Departure, response: response, before: none, after: none, queue: j.Queue,
			earliest: j.Departure - float64(leeway.Earlier), latest: j.Departure + float64(leeway.Later),
		}
		if leeway.Log > 0 {
			lines = append(lines, int32(i))
		}
		for c.Step > 2e-6 && math.Abs(math.Remainder(response, c.Step)) > 1e-7 {
			c.Step /= 10
		}
	}
	if !slices.ContainsFunc(c.requests, func(r request) bool { return r.response > 0 }) {
		c.Step = usualStep
	}
	for i := range c.requests {
		c.requests[i].response = max(c.requests[i].response, c.Step/4)
	}
	slices.SortFunc(lines, func(a, b int32) int {
		return cmp.Or(cmp.Compare(t.Leeways[a].Log, t.Leeways[b].Log), cmp.Compare(t.Jobs[a].Departure, t.Jobs[b].Departure), cmp.Compare(a, b))
	})
	for k := 1; k < len(lines); k++ {
		if a, b := lines[k-1], lines[k]; t.Leeways[a].Log == t.Leeways[b].Log {
			c.requests[a].after = b
			c.requests[b].before = a
		}
	}
	return c
}

// OpenAll lets every request move.
func (c *chain) OpenAll() {
	all := make([]int32, len(c.requests))
	for i := range all {
		all[i] = int32(i)
	}
	c.openOnly(all)
}

func (c *chain) openOnly(requests []int32) {
	c.open = requests
	clear(c.ledgers)
	for _, i := range requests {
		r := &c.requests[i]
		l := &c.ledgers[r.queue]
		r.slot = int32(len(l.responses))
		l.responses = append(l.responses, r.response)
		if c.classes != nil {
			l.classes = append(l.classes, c.classes[i])
		}
	}
}

// Requests returns how many of a queue's requests move.
func (c *chain) Requests(queue int) int { return len(c.ledgers[queue].responses) }

// SetStructure makes places matter to a queue, and fits its law to them as they stand.
// It returns the distribution of that family which the service times then have.
func (c *chain) SetStructure(queue int, s discipline.Structure, family service.Family) service.Distribution {
	l := &c.ledgers[queue]
	l.structure = s
	l.law = servicefit.NewLaw(l.responses, l.classes, c.Step)
	l.weights = make([]float64, len(l.responses))
	c.fillTimeline(queue)
	l.timeline.Invert(s)
	l.learn()
	var f identify.Fit
	l.law.Describe(&f, l.timeline.Service, family)
	return f.Service
}

func (c *chain) fillTimeline(queue int) {
	t := &c.ledgers[queue].timeline
	t.Reset(len(c.ledgers[queue].responses))
	for _, i := range c.open {
		if r := &c.requests[i]; int(r.queue) == queue {
			t.Add(r.departure-r.response, r.departure)
		}
	}
	t.Sort()
}

func (l *ledger) learn() {
	l.law.Learn(l.timeline.Service)
	l.reweigh()
}

func (l *ledger) reweigh() {
	l.logLikelihood = 0
	for slot := range int32(len(l.weights)) {
		l.weights[slot] = l.weigh(slot)
		l.logLikelihood += math.Log(l.weights[slot])
	}
}

func (l *ledger) weigh(slot int32) float64 {
	factor := 1.0
	if crowd := int(l.timeline.Crowd[slot]); crowd > l.structure.Servers {
		factor = float64(l.structure.Servers) / float64(crowd)
	}
	return l.law.Weigh(int(slot), l.timeline.Service[slot], factor)
}

// shift moves a job from one departure to another, and returns the ratio of the likelihoods.
func (l *ledger) shift(r *request, from, to float64) float64 {
	ratio := 1.0
	post := func(affected []int32) {
		for _, slot := range affected {
			weight := l.weigh(slot)
			ratio = ratio * weight / l.weights[slot]
			l.weights[slot] = weight
		}
	}
	if to > from { // the job must never depart before it arrives
		post(l.timeline.MoveDeparture(r.slot, to))
		post(l.timeline.MoveArrival(r.slot, to-r.response))
	} else {
		post(l.timeline.MoveArrival(r.slot, to-r.response))
		post(l.timeline.MoveDeparture(r.slot, to))
	}
	return ratio
}

// sweep proposes a place for each open request from its prior, given the others. It
// accepts by the likelihood to the given power.
func (c *chain) sweep(power float64) {
	const movesPerTurn = 512
	for n, i := range c.open {
		if n%movesPerTurn == 0 && !c.pace.Continue() {
			return
		}
		r := &c.requests[i]
		low, high := r.earliest, r.latest
		if r.before != none {
			low = max(low, c.requests[r.before].departure)
		}
		if r.after != none {
			high = min(high, c.requests[r.after].departure)
		}
		if high <= low {
			continue
		}
		to := low + (high-low)*c.rng.Float64()
		if l := &c.ledgers[r.queue]; l.law != nil && !l.structure.Discipline.Unlimited() {
			gain := math.Log(l.shift(r, r.departure, to))
			if !(power*gain > -c.rng.ExpFloat64()) || math.IsInf(gain, 1) {
				l.shift(r, to, r.departure)
				continue
			}
			l.logLikelihood += gain
		}
		r.departure = to
	}
}
