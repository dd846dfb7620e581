package predict

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// Fewer than minTimes service times have too short a tail to stand for a distribution.
const minTimes = 100

// keepTimes gives a queue its recorded service times to replay where a fitted distribution would
// lose something: their shape, or their ties to each other or to the arrivals.
func (b *Basis) keepTimes(p *posterior.Posterior, stated *model.Model) {
	type timed struct {
		step    *step
		service float32
	}
	byQueue, wanted := make([][]timed, len(b.sources)), make([]bool, len(b.sources))
	for q, s := range b.sources {
		neverWaits := len(s.versions) == 1 && s.likely.Queue.Discipline.Unlimited()
		wanted[q] = stated.Queues[q].Family == service.Auto && (p.Path == posterior.Exact || neverWaits)
	}
	serviceOf := func(job int) float64 {
		if j := &p.Trace.Jobs[job]; !p.Path.Complete() {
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
		slices.SortStableFunc(jobs, func(a, b timed) int { return cmp.Compare(a.service, b.service) })
		for i, j := range jobs {
			j.step.rank, b.sources[q].times = (float32(i)+0.5)/float32(len(jobs)), append(b.sources[q].times, j.service)
		}
	}
	tied := b.arrivals.tasks != nil || b.scripts.ranksAreTied()
	for q := range b.sources {
		if s := &b.sources[q]; s.times != nil && (tied || !resembles(s.times, s.likely.Queue.Distribution())) {
			s.recordedMean, s.recordedJobs = totals[q]/counts[q], counts[q]
			s.recordedCV = math.Sqrt(max(momentsOf(s.times)-1, 0))
		} else {
			s.times = nil
		}
	}
}

// ranksAreTied reports whether a task that is slow in one job tends to be so in others.
func (s *scripts) ranksAreTied() bool {
	var squares, independent float64
	for task := range s.tasks {
		var total float64
		visits := s.visitsOf(task)
		for _, step := range s.steps[visits[0].first:visits[len(visits)-1].end] {
			if rank := float64(step.rank); !math.IsNaN(rank) {
				total, independent = total+rank-0.5, independent+1.0/12
			}
		}
		squares += total * total
	}
	return squares > independent*max(materialRatio, 1+chanceZ*math.Sqrt(2/float64(len(s.tasks))))
}

// resembles compares sorted times with the distribution that was fitted to them: in the bulk by
// Kolmogorov's distance, and in the tail by the second moment.
func resembles(times []float32, fitted service.Distribution) bool {
	const distance, momentRatio = 1.2, 2
	n := float64(len(times))
	for k, value := range &service.NewTable(fitted).Values {
		below, _ := slices.BinarySearch(times, float32(value))
		if math.Abs(float64(below)/n-(float64(k)+0.5)/service.Strata) > distance/math.Sqrt(n)+0.005 {
			return false
		}
	}
	return math.Abs(math.Log(momentsOf(times)/(1+fitted.CV()*fitted.CV()))) < math.Log(momentRatio)
}

// momentsOf returns the mean square over the squared mean.
func momentsOf(times []float32) float64 {
	var total, squares float64
	for _, x := range times {
		total, squares = total+float64(x), squares+float64(x)*float64(x)
	}
	return squares * float64(len(times)) / max(total*total, math.SmallestNonzeroFloat64)
}
