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
		job     int // of the scripts
		service float32
	}
	byQueue := make([][]timed, len(b.sources))
	wanted := make([]bool, len(b.sources))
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
	totals := make([]float64, len(b.sources))
	counts := make([]float64, len(b.sources))
	for i, j := range p.Trace.Jobs {
		if wanted[j.Queue] {
			totals[j.Queue] += serviceOf(i)
			counts[j.Queue]++
		}
	}
	b.ranks = slices.Repeat([]float32{float32(math.NaN())}, len(b.scripts.Jobs))
	for job, recorded := range b.scripts.Jobs {
		if q := p.Trace.Jobs[recorded].Queue; wanted[q] {
			byQueue[q] = append(byQueue[q], timed{job, float32(serviceOf(int(recorded)))})
		}
	}
	for q, jobs := range byQueue {
		if len(jobs) < minTimes || !(totals[q] > 0) { // NaN if a time was not observed
			continue
		}
		slices.SortStableFunc(jobs, func(a, b timed) int { return cmp.Compare(a.service, b.service) })
		for i, j := range jobs {
			b.ranks[j.job] = (float32(i) + 0.5) / float32(len(jobs))
			b.sources[q].times = append(b.sources[q].times, j.service)
		}
	}
	tied := b.arrivals.tasks != nil || b.ranksAreTied()
	for q := range b.sources {
		if s := &b.sources[q]; s.times != nil && (tied || !resembles(s.times, s.likely.Queue.Distribution())) {
			s.recordedMean = totals[q] / counts[q]
			s.recordedJobs = counts[q]
			s.recordedCV = math.Sqrt(max(momentsOf(s.times)-1, 0))
		} else {
			s.times = nil
		}
	}
}

// ranksAreTied reports whether a task that is slow in one job tends to be so in others.
func (b *Basis) ranksAreTied() bool {
	var squares, independent float64
	for _, visits := range b.scripts.Tasks {
		var total float64
		for _, v := range visits {
			for _, step := range v.Steps {
				if step.Callee == nil && !math.IsNaN(float64(b.ranks[step.Job])) {
					total += float64(b.ranks[step.Job]) - 0.5
					independent += 1.0 / 12 // the variance of a uniform rank
				}
			}
		}
		squares += total * total
	}
	return squares > independent*max(materialRatio, 1+chanceZ*math.Sqrt(2/float64(len(b.scripts.Tasks))))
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
		total += float64(x)
		squares += float64(x) * float64(x)
	}
	return squares * float64(len(times)) / max(total*total, math.SmallestNonzeroFloat64)
}
