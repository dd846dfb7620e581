package exact

import (
	"math"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/discipline"
)

const (
	// swapChance is the chance that two nearly tied arrivals are served in reverse.
	swapChance = 0.05
	// minBlame is the fewest impossible jobs that make a straggler of another.
	minBlame = 3
	// maxReplays bounds the search for stragglers, each of which may hide another.
	maxReplays = 3
)

// invertFCFS replays the jobs, and again without any stragglers: jobs that the
// log shows long after they gave up their server, as when a client reads slowly.
// Left in, one of them makes every job that overtakes it look impossible.
func (r *record) invertFCFS(v *inversion, servers int) {
	stragglers := make([]bool, len(r.jobs))
	// With more servers a straggler blocks fewer of the jobs that come after it.
	blockedShare := max(0.5/(float64(servers)*float64(servers)), 0.03)
	for range maxReplays {
		found := false
		for _, b := range r.replayFCFS(v, servers, stragglers) {
			if b.impossible < minBlame {
				continue
			}
			later := r.jobs[b.rank+1:]
			during := sort.Search(len(later), func(i int) bool { return later[i].arrival >= r.jobs[b.rank].departure })
			if float64(b.impossible) >= blockedShare*float64(during) || r.jobs[b.rank].response() >= r.freakish {
				stragglers[b.rank] = true
				found = true
			}
		}
		if !found {
			return
		}
	}
}

// A blame counts the jobs found impossible while one job was the last to leave
// of those in service.
type blame struct {
	rank, impossible int
}

// replayFCFS gives each job in turn the server that is free first. Stragglers,
// which are given by rank, and impossible jobs take none.
func (r *record) replayFCFS(v *inversion, servers int, stragglers []bool) (blames []blame) {
	pool := discipline.NewPool(servers)
	v.logFactor = 0
	var ties tiedArrivals
	last := -1
	for turn, held := 0, 0; turn < len(r.jobs); turn++ {
		// held is the earliest arrival not yet replayed: turn, unless it was swapped.
		rank := held
		j := &r.jobs[held]
		held = turn + 1
		free := pool.FirstFree()
		var logFactor float64
		if overtakes := j.departure < free-r.Zero(); overtakes || stragglers[rank] {
			v.service[j.id] = j.departure - max(j.arrival, free)
			v.impossible[j.id] = true
			if !stragglers[rank] {
				if len(blames) == 0 || blames[len(blames)-1].rank != last {
					blames = append(blames, blame{rank: last})
				}
				blames[len(blames)-1].impossible++
			}
			continue
		}
		if next := turn + 1; next < len(r.jobs) && !stragglers[next] && r.swapped(j, &r.jobs[next], free, pool.SecondFree()) {
			held = rank
			rank = next
			j = &r.jobs[next]
			logFactor = math.Log(swapChance)
		}
		start := max(j.arrival, free)
		logFactor += ties.logFactor(j, start, servers)
		v.service[j.id] = j.departure - start
		v.impossible[j.id] = false
		if r.scored(j.id) {
			v.logFactor += logFactor
		}
		pool.Take(j.departure)
		if last < 0 || j.departure > r.jobs[last].departure {
			last = rank
		}
	}
	return blames
}

// swapped reports whether next, nearly tied with first, is possible or plausible only if it
// takes the server that is free at the given time. The other servers are busy
// until othersFree.
func (r *record) swapped(first, next *job, free, othersFree float64) bool {
	service := next.departure - max(next.arrival, free)
	if service < 0 || next.arrival-first.arrival > r.nearTie(service) {
		return false
	}
	return next.departure < min(first.departure, othersFree)-r.Zero() || r.usual != nil && r.likelierSwapped(first, next, free, othersFree)
}

// tiedArrivals follows a run of equal arrivals. Sorting m of them by departure
// picked one of m! orders, though not among jobs that start or leave together.
type tiedArrivals struct {
	arrival, start, departure       float64 // of the latest job
	count, sameStart, sameDeparture int
}

// logFactor returns the log of the chance that j had its place in the run.
func (t *tiedArrivals) logFactor(j *job, start float64, servers int) float64 {
	if j.arrival != t.arrival {
		t.count = 0
		t.sameStart = 0
		t.sameDeparture = 0
	}
	if start != t.start {
		t.sameStart = 0
	}
	if j.departure != t.departure {
		t.sameDeparture = 0
	}
	t.arrival = j.arrival
	t.start = start
	t.departure = j.departure
	t.count++
	t.sameStart = min(t.sameStart+1, servers)
	t.sameDeparture++
	return discipline.LogFactor(max(t.sameStart, t.sameDeparture), int32(t.count))
}
