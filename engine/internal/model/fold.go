package model

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/service"
)

// WithoutClasses returns a copy with one kind of task, served in order of arrival. Each queue is visited
// as often as before, and its jobs' service keeps its mean and its variance.
func (m *Model) WithoutClasses() *Model {
	folded := m.Clone()
	folded.Classes = nil
	folded.Routes, _ = m.mixedRoutes() // a model has no endless routes
	jobs := m.jobsByClass()
	for i := range folded.Queues {
		q := &folded.Queues[i]
		var visitors []visitor
		for c, class := range m.Classes {
			if jobs[c][i] > 0 {
				visitors = append(visitors, visitor{q.For(class.Name), class.Share * jobs[c][i]})
			}
		}
		if visitors != nil && !slices.ContainsFunc(visitors, visitor.lacksService) {
			q.SetDistribution(blend(visitors))
		}
		q.Work = nil
		q.Priority = nil
		q.Unranked = false
	}
	return folded
}

// jobsByClass returns the mean number of jobs that a task of each class has at each queue. With no routes
// it takes them all to be 1.
func (m *Model) jobsByClass() (jobs [][]float64) {
	for c := range m.Classes {
		byQueue := slices.Repeat([]float64{1}, len(m.Queues))
		if m.Routes != nil {
			byQueue, _ = m.JobsOn(m.RoutesOf(&m.Classes[c])) // a model has no endless routes
		}
		jobs = append(jobs, byQueue)
	}
	return jobs
}

// A visitor is one class at one queue.
type visitor struct {
	queue *Queue // with the class's parameters
	jobs  float64
}

func (v visitor) lacksService() bool {
	q := v.queue
	return q.Family == service.Auto || q.Mean == 0 || q.CV == 0 && q.Family != service.Exponential
}

// blend returns the distribution that the visitors have in common, or else a lognormal with the mean and
// the variance of all their jobs.
func blend(visitors []visitor) service.Distribution {
	first := visitors[0].queue.Distribution()
	alike := true
	var jobs, sum, squares float64
	for _, v := range visitors {
		d := v.queue.Distribution()
		alike = alike && d == first
		jobs += v.jobs
		sum += v.jobs * d.Mean()
		squares += v.jobs * d.Mean() * d.Mean() * (1 + d.CV()*d.CV())
	}
	if alike {
		return first
	}
	const leastVariance = 1e-12 // rounding may leave none
	mean := sum / jobs
	return service.New(service.Lognormal, mean, math.Sqrt(max(squares/jobs/(mean*mean)-1, leastVariance)))
}
