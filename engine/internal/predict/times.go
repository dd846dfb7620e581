package predict

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// With minTimes service times, those describe a queue better than a family that was
// chosen among four. With fewer, their tail is too short.
const minTimes = 500

// keepTimes gives the recorded service times to the queues that are to replay them.
func (b *Basis) keepTimes(p *fit.Posterior, freeFamily []bool) {
	type timed struct {
		step    *step
		service float32
	}
	byQueue, wanted := make([][]timed, len(b.sources)), make([]bool, len(b.sources))
	for q, s := range b.sources {
		neverWaits := len(s.versions) == 1 && s.likely.Queue.Discipline == discipline.Delay
		wanted[q] = freeFamily[q] && (p.Feeds == nil && !p.Imputed || neverWaits)
	}
	serviceOf := func(job int) float64 {
		if j := &p.Trace.Jobs[job]; p.Feeds != nil {
			return j.Departure - j.Arrival
		}
		return p.Split(job).Service
	}
	totals, counts := make([]float64, len(b.sources)), make([]float64, len(b.sources))
	for i, j := range p.Trace.Jobs {
		if wanted[j.Queue] {
			totals[j.Queue], counts[j.Queue] = totals[j.Queue]+serviceOf(i), counts[j.Queue]+1
		}
	}
	for i := range b.scripts.steps {
		s := &b.scripts.steps[i]
		if s.rank = float32(math.NaN()); s.callee == noCallee && wanted[p.Trace.Jobs[s.job].Queue] {
			q := p.Trace.Jobs[s.job].Queue
			byQueue[q] = append(byQueue[q], timed{s, float32(serviceOf(int(s.job)))})
		}
	}
	for q, jobs := range byQueue {
		if len(jobs) < minTimes || !(totals[q] > 0) { // NaN if a time was not observed
			continue
		}
		s := &b.sources[q]
		slices.SortStableFunc(jobs, func(a, b timed) int { return cmp.Compare(a.service, b.service) })
		for i, j := range jobs {
			j.step.rank, s.times = (float32(i)+0.5)/float32(len(jobs)), append(s.times, j.service)
		}
		s.level = totals[q] / counts[q] / s.posteriorMean()
	}
}

func (s *source) posteriorMean() (mean float64) {
	for _, v := range s.versions {
		for _, d := range v.Draws {
			mean += v.Weight * d.Mean / float64(len(v.Draws))
		}
	}
	return mean
}

// work supplies one queue's service times.
type work struct {
	distribution service.Distribution
	times        []float32 // in order; if set, they take its place
	scale        float64
}

// newWork gives a queue's times the mean that was drawn. Recorded times are resampled first,
// for the doubt about their shape.
func newWork(s *source, u *unit, rng *rand.Rand) work {
	if s.times == nil {
		if fitted := u.version.Queue.Distribution(); fitted.Family() == service.Mixture {
			return work{distribution: fitted.Stretched(u.mean/fitted.Mean(), 1, 0)}
		}
		return work{distribution: service.New(u.version.Queue.Family, u.mean, u.cv)}
	}
	copies := make([]uint8, len(s.times))
	for range copies {
		copies[rng.IntN(len(copies))]++
	}
	w, total := work{times: make([]float32, 0, len(copies))}, 0.0
	for i, n := range copies {
		for range n {
			w.times, total = append(w.times, s.times[i]), total+float64(s.times[i])
		}
	}
	if total > 0 {
		w.scale = u.mean * float64(len(w.times)) / total
	}
	return w
}

// draw keeps a job's rank, at whichever replica, and so the ties between the jobs of a task.
func (w *work) draw(rank float32, rng *rand.Rand) float64 {
	switch {
	case w.times == nil:
		return w.distribution.Rand(rng)
	case math.IsNaN(float64(rank)):
		rank = rng.Float32()
	}
	return w.scale * float64(w.times[min(int(float64(rank)*float64(len(w.times))), len(w.times)-1)])
}
