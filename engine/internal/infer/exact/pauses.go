package exact

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

const (
	// A gap between departures is looked at if its servers could have done longGap median jobs in it. It must also
	// last half of one such job, and gapSteps of the clock, since some servers end or log their jobs in batches.
	longGap, gapSteps = 8, 20
	// pauseSurprise is how far its surprise must exceed the log of the number of gaps. Under one log in a thousand has one by chance.
	pauseSurprise = 7
	// pauseLeft is the share of a pause that stays on the clock, which keeps the arrivals within it in order.
	pauseLeft = 1e-3
	// fewestForPauses is the jobs that show how long a job may take.
	fewestForPauses = 100
)

// A gap is a time in which no job left, with the jobs that were being served at its end.
type gap struct {
	posterior.Pause
	serving []int32 // ids
	speed   float64 // at which each would have been served
}

// withPauses returns the candidates of the record with some pauses cut out. A job's time in those counts as waiting.
// It returns nil if the log is no better understood for it, as on a machine that is starved throughout.
func (r *record) withPauses(pauses []posterior.Pause, stated model.Queue, p pace.Pace) []candidate {
	cut := r.withoutPauses(pauses)
	var stopped float64
	for i := range r.jobs {
		stopped += r.jobs[i].response() - cut.jobs[i].response()
	}
	candidates := cut.steadyOrResized(structuresOf(cut, stated, p), stated, p)
	if candidates == nil || float64(candidates[0].impossible) > unexplainedShare*float64(len(r.jobs)) {
		return nil
	}
	for i := range candidates {
		candidates[i].Pauses = pauses
		for k, size := range candidates[i].Sizes {
			candidates[i].Sizes[k].From = withPausesBack(size.From, pauses)
		}
		candidates[i].meanWait += stopped / float64(len(r.jobs))
	}
	return candidates
}

// findPauses returns the gaps in which so many jobs went on for so long that they must all have been stopped.
// The candidate is the best that has no pauses.
//
// A gap's surprise is minus the log of the chance that each job in service lasted through it, as other jobs of its class do.
// One job is never enough, since that may just be long.
func (r *record) findPauses(c *candidate) (pauses []posterior.Pause) {
	if len(r.jobs) < fewestForPauses {
		return nil
	}
	services := c.services
	servers := r.peak
	if !c.Discipline.Unlimited() {
		servers = c.Servers
		for _, size := range c.Sizes {
			servers = max(servers, size.Servers)
		}
	}
	gaps, typical := r.longGaps(services, servers, c.Discipline.Shares())
	least := math.Log(float64(len(r.jobs)))
	// Stopped jobs make long ones seem usual, so the second round is judged without those that the first suspects.
	for _, threshold := range [...]float64{least, least + pauseSurprise} {
		if len(gaps) == 0 {
			return nil
		}
		var suspects []gap
		if threshold > least {
			suspects = gaps
		}
		usual := r.usualServices(services, suspects)
		gaps = slices.DeleteFunc(slices.Clone(gaps), func(g gap) bool { return r.surprise(g, services, usual) < threshold })
	}
	for _, g := range gaps {
		// The first job to leave worked for a little of the gap.
		pauses = append(pauses, posterior.Pause{From: g.From, Until: g.Until - typical/float64(len(g.serving)+2)})
	}
	return pauses
}

// longGaps also returns the median service.
func (r *record) longGaps(services []float64, servers int, shares bool) (gaps []gap, typical float64) {
	const enough = 1000
	var some []float64
	for id := 0; id < len(services); id += 1 + len(services)/enough {
		some = append(some, services[id])
	}
	slices.Sort(some)
	typical = max(some[len(some)/2], r.Slack)
	t := r.timeline
	for rank := 1; rank < len(r.jobs); rank++ {
		// If the queue had emptied, the gap begins as the next job arrives.
		g := gap{Pause: posterior.Pause{From: max(t.Departure(t.Departed(rank-1)), r.jobs[rank].arrival), Until: t.Departure(t.Departed(rank))}}
		length := g.Until - g.From
		if length < max(typical*max(0.5, longGap/float64(servers)), gapSteps*r.Step) {
			continue
		}
		present := sort.Search(len(r.jobs), func(i int) bool { return r.jobs[i].arrival >= g.Until }) - rank
		if length*float64(present) < longGap*typical {
			continue
		}
		g.speed = 1
		if shares {
			g.speed = min(1, float64(servers)/float64(present))
		}
		for later := rank; later < min(rank+4*present, len(r.jobs)); later++ {
			if id := t.Departed(later); r.startOf(id, services, g.speed) < g.Until-min(typical, length/2) {
				g.serving = append(g.serving, id)
			}
		}
		if len(g.serving) > 1 {
			gaps = append(gaps, g)
		}
	}
	return gaps, typical
}

// startOf returns when a job's service began, had it gone at one speed throughout.
func (r *record) startOf(id int32, services []float64, speed float64) float64 {
	return max(r.timeline.Departure(id)-services[id]/speed, r.timeline.Arrival(id))
}

func (r *record) classOf(id int32) int32 {
	if r.classes == nil {
		return 0
	}
	return r.classes[id]
}

// usualServices returns, by class, the sorted services of the jobs that were not in some gaps.
func (r *record) usualServices(services []float64, gaps []gap) map[int32][]float64 {
	const enough = 50_000
	stopped := map[int32]bool{}
	for _, g := range gaps {
		for _, id := range g.serving {
			stopped[id] = true
		}
	}
	usual := map[int32][]float64{}
	for id := int32(0); int(id) < len(services); id += int32(1 + len(services)/enough) {
		if !stopped[id] {
			usual[r.classOf(id)] = append(usual[r.classOf(id)], services[id])
		}
	}
	for _, times := range usual {
		slices.Sort(times)
	}
	return usual
}

func (r *record) surprise(g gap, services []float64, usual map[int32][]float64) (sum float64) {
	for _, id := range g.serving {
		times := usual[r.classOf(id)]
		longer := func(age float64) float64 { return float64(len(times) - sort.SearchFloat64s(times, age) + 1) }
		start := r.startOf(id, services, g.speed)
		sum += math.Log(longer((g.From-start)*g.speed) / longer((g.Until-start)*g.speed))
	}
	return sum
}

// withoutPauses returns the record on a clock that stands still in each pause.
func (r *record) withoutPauses(pauses []posterior.Pause) *record {
	before := make([]float64, len(pauses)) // the time in earlier pauses
	for i := 1; i < len(pauses); i++ {
		before[i] = before[i-1] + pauses[i-1].Until - pauses[i-1].From
	}
	clock := func(time float64) float64 {
		i, _ := slices.BinarySearchFunc(pauses, time, func(p posterior.Pause, t float64) int { return cmp.Compare(p.From, t) })
		if i == 0 {
			return time
		}
		return time - (1-pauseLeft)*(before[i-1]+min(time, pauses[i-1].Until)-pauses[i-1].From)
	}
	cut := *r
	cut.timeline = new(discipline.Timeline)
	for id := range int32(len(r.jobs)) {
		cut.timeline.Add(clock(r.timeline.Arrival(id)), clock(r.timeline.Departure(id)))
	}
	cut.timeline.Sort()
	cut.peak = 0
	cut.list()
	return &cut
}

// withPausesBack returns the real time of one on the clock of [record.withoutPauses].
func withPausesBack(time float64, pauses []posterior.Pause) float64 {
	for _, p := range pauses {
		if time > p.From {
			time += (1 - pauseLeft) * (p.Until - p.From)
		}
	}
	return time
}
