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

// recordedTimes are the service times of the scripts at a queue, or of one class's at a tier.
type recordedTimes struct {
	times                                  []float32 // in order; nil unless they take the place of a distribution
	recordedMean, recordedCV, recordedJobs float64   // of the whole trace
}

// A timing gathers what may become one [recordedTimes].
type timing struct {
	*recordedTimes
	fitted      service.Distribution
	jobs        []timedJob
	total, seen float64
}

type timedJob struct {
	job     int // of the scripts
	service float32
}

// keepTimes keeps recorded service times to replay where a fitted distribution would lose something: their
// shape, or their ties to each other or to the arrivals.
func (b *Basis) keepTimes(p *posterior.Posterior, stated *model.Model) {
	timings, timeOf := b.timings(p, stated)
	for job := range p.Trace.Jobs {
		if t, service := timeOf(job); t != nil {
			t.total += service
			t.seen++
		}
	}
	b.ranks = slices.Repeat([]float32{float32(math.NaN())}, len(b.scripts.Jobs))
	for job, recorded := range b.scripts.Jobs {
		if t, service := timeOf(int(recorded)); t != nil {
			t.jobs = append(t.jobs, timedJob{job, float32(service)})
		}
	}
	for _, t := range timings {
		if len(t.jobs) < minTimes || !(t.total > 0) { // NaN if a time was not observed
			continue
		}
		slices.SortStableFunc(t.jobs, func(a, b timedJob) int { return cmp.Compare(a.service, b.service) })
		for i, j := range t.jobs {
			b.ranks[j.job] = (float32(i) + 0.5) / float32(len(t.jobs))
			t.times = append(t.times, j.service)
		}
	}
	tied := b.arrivals.tasks != nil || b.ranksAreTied()
	for _, t := range timings {
		if t.times != nil && (tied || !resembles(t.times, t.fitted)) {
			t.recordedMean = t.total / t.seen
			t.recordedJobs = t.seen
			t.recordedCV = math.Sqrt(max(momentsOf(t.times)-1, 0))
		} else {
			t.times = nil
		}
	}
}

// timings returns an empty timing for each queue, or for each class at each tier. The function returns a job's,
// and its service time. The timing is nil for a freak, and where the time is not known or not wanted.
func (b *Basis) timings(p *posterior.Posterior, stated *model.Model) (timings []timing, timeOf func(job int) (*timing, float64)) {
	wanted := make([]bool, len(b.sources))
	for q := range b.sources {
		s := &b.sources[q]
		neverWaits := len(s.versions) == 1 && s.likely.Queue.Discipline.Unlimited()
		wanted[q] = stated.Queues[q].Family == service.Auto && (p.Path == posterior.Exact || neverWaits)
		if b.classes == nil {
			timings = append(timings, timing{recordedTimes: &s.recordedTimes, fitted: s.likely.Queue.Distribution()})
		}
	}
	for c := range b.classes {
		for t := range b.tiers {
			u := &b.classes[c].uses[t]
			timings = append(timings, timing{recordedTimes: &u.recordedTimes, fitted: service.New(u.family, u.mean, u.cv)})
		}
	}
	classes := p.Trace.JobClasses()
	return timings, func(job int) (*timing, float64) {
		j := &p.Trace.Jobs[job]
		if !wanted[j.Queue] || p.FreakAt(job) != nil {
			return nil, 0
		}
		time := j.Departure - j.Arrival
		if p.Path.Complete() {
			time = p.Needed(job)
		}
		if time < 0 {
			return nil, 0
		}
		if b.classes == nil {
			return &timings[j.Queue], time
		}
		class := b.scripts.Tasks[0][0].Class
		if classes != nil {
			class = classes[job]
		}
		s := &b.sources[j.Queue]
		return &timings[int(class)*len(b.tiers)+s.tier], time / s.pace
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
