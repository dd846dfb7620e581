package predict

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// Worlds are drawn until they have worldTerms units times levels, within these bounds.
	minWorlds, maxWorlds, worldTerms = 200, 2000, 40_000
	// z90 is the half-width of a normal 90% interval, in SDs.
	z90 = 1.645
)

// A Question says what to forecast. Exactly one of Load, Rate and Schedule is set.
type Question struct {
	Load, Rate float64
	Schedule   []trace.Interval
	Changes    []string
	Seed       uint64
}

// A Scenario is a question with its draws.
type Scenario struct {
	*layout
	traffic *traffic
	finite  bool // the traffic is a schedule
	byClass bool // each class gets a response too
	worlds  []*world
	seed    uint64
}

// Ask returns the scenario for a question, or what is wrong with it.
func (b *Basis) Ask(q Question) (*Scenario, error) {
	if slices.ContainsFunc(q.Changes, isOfClass) {
		b = cmp.Or(b.classed(), b)
	}
	return b.ask(q)
}

func (b *Basis) ask(q Question) (*Scenario, error) {
	l, err := b.newLayout(q.Changes)
	if err != nil {
		return nil, err
	}
	s := &Scenario{layout: l, finite: q.Schedule != nil, byClass: b.classes != nil, seed: q.Seed}
	switch {
	case q.Schedule != nil:
		s.traffic = l.scheduled(q.Schedule)
	case q.Rate > 0:
		s.traffic = l.steady(q.Rate*l.growth(nil), true)
	case b.arrivals.levels == nil:
		return nil, fault.About("rate", fault.NewInput(fault.NoLoad, "all requests entered at one time, so there is no load to scale; give a rate with --rate"))
	default:
		s.traffic = l.scaled(q.Load)
	}
	s.drawWorlds()
	s.traffic.addHefts(s.worlds)
	return s, nil
}

func (s *Scenario) drawWorlds() {
	rng := random.New(s.seed, worldStream)
	const classesPerTerm = 5
	terms := len(s.slots)*max(len(s.arrivals.levels), 1) + len(s.classes)*len(s.tiers)/classesPerTerm
	s.worlds = make([]*world, min(max(worldTerms/terms, minWorlds), maxWorlds))
	for i := range s.worlds {
		s.worlds[i] = s.drawWorld(rng)
	}
	addAway(s.worlds, s.seed)
}

func (s *Scenario) stable(w *world) bool {
	capacity, _ := s.traffic.capacity(w)
	return s.traffic.peakRate(w) < capacity
}

// Unstable returns the probability that the load is past capacity.
func (s *Scenario) Unstable() float64 {
	unstable := 0
	for _, w := range s.worlds {
		if !s.stable(w) {
			unstable++
		}
	}
	return float64(unstable) / float64(len(s.worlds))
}

// A Response is the forecast of response times.
type Response struct {
	Metrics [len(Latency{})]stats.Summary
	Bins    []*stats.Summary // by interval of a schedule; nil for an empty one

	draws   []Latency
	classes []*Response
}

// Respond simulates. Without a schedule it returns nil if the load is more likely than not past
// capacity. It calls rough, if set, with earlier answers.
func (s *Scenario) Respond(e Effort, work pace.Pace, rough func(*Response)) (*Response, error) {
	if s.finite {
		return s.follow(s.passesFor(e), work)
	}
	if s.Unstable() >= 0.5 {
		return nil, nil
	}
	return s.longRun(e, work, rough)
}

func newResponse(draws []Latency, summarize func([]float64) stats.Summary) *Response {
	r := &Response{draws: draws}
	values := make([]float64, len(draws))
	for m := range r.Metrics {
		for i := range draws {
			values[i] = draws[i][m]
		}
		r.Metrics[m] = summarize(values)
	}
	return r
}

// tame summarises draws that may have no mean, as a long-run response has none where the
// posterior reaches up to capacity (Armero and Bayarri, 1994). It clamps them to their
// interval, and takes the SD from its width.
func tame(draws []float64) stats.Summary {
	sorted := slices.Sorted(slices.Values(draws))
	s := stats.Summary{Low: stats.Quantile(sorted, 0.05), High: stats.Quantile(sorted, 0.95)}
	for _, x := range sorted {
		s.Mean += min(max(x, s.Low), s.High) / float64(len(sorted))
	}
	s.Mean = min(max(s.Mean, s.Low), s.High)
	s.SD = (s.High - s.Low) / (2 * z90)
	return s
}
