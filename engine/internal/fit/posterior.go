package fit

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Posterior is the outcome of a fit, by sampling or by inversion.
type Posterior struct {
	Converged      bool
	Imputed        bool // the places of requests within coarse stamps were inferred
	Sweeps, Warmup int
	Draws          Draws

	Model     *model.Model // with the posterior means as its parameters
	Estimates []Estimates  // by queue
	AtLeast   []int        // by queue: the peak in service of a pool that never filled, or 0

	// Candidates holds, by queue, the structures that the data left standing, with
	// Model's first. It is nil for a queue whose structure had to be assumed.
	Candidates [][]Candidate

	// Trace is what was fitted: the input, or its tasks within Windows, or a copy with
	// coarse stamps at their inferred places.
	Trace   *trace.Trace
	Windows []partial.Window // nil if every task was fitted
	// Feeds draws each queue's hidden arrivals around Trace's jobs. It is nil for complete data.
	Feeds []partial.Feed

	Bins   Bins
	Course Course
	// Split returns the posterior of one of Trace's jobs. It is nil before any draw.
	Split func(job int) Split

	Hidden     int // tasks
	Impossible int // observed jobs that the model cannot explain

	versions [][]Version // by queue; set only where each has draws of its own
}

// A Candidate is one structure for a queue, and what the queue did under it.
type Candidate struct {
	Discipline discipline.Kind
	Servers    int // 0 for a delay
	Holds      bool
	Weight     float64 // its posterior probability

	MeanService, MeanWait float64
}

func newCandidate(q *model.Queue, weight, meanService, meanWait float64) Candidate {
	c := Candidate{q.Discipline, q.Servers, q.Holding == model.Holds, weight, meanService, meanWait}
	if q.Discipline == discipline.Delay {
		c.Servers = 0
	}
	return c
}

// A Split is a job's mean wait and service, and the central 90% interval of its wait.
type Split struct {
	Wait, Service, WaitLow, WaitHigh float64
}

func snapshotSplit(snapshots []Snapshot) func(int) Split {
	if len(snapshots) == 0 {
		return nil
	}
	return func(job int) Split {
		waits, meanService := make([]float64, len(snapshots)), 0.0
		for i := range snapshots {
			waits[i] = float64(snapshots[i].Wait[job])
			meanService += float64(snapshots[i].Service[job]) / float64(len(snapshots))
		}
		wait := stats.Summarize(waits)
		return Split{wait.Mean, meanService, wait.Low, wait.High}
	}
}

// fittedModel returns the stated model with posterior means as its parameters.
func fittedModel(stated *model.Model, estimates []Estimates, snapshots []Snapshot) *model.Model {
	m := &model.Model{Queues: slices.Clone(stated.Queues), Routes: stated.Routes}
	if len(snapshots) == 0 {
		return m
	}
	for i := range m.Queues {
		q := &m.Queues[i]
		q.Parts = [2]service.Part{}
		for _, s := range snapshots {
			for k, part := range s.Parts[i] {
				sum, n := &q.Parts[k], float64(len(snapshots))
				sum.Weight, sum.Mean, sum.CV = sum.Weight+part.Weight/n, sum.Mean+part.Mean/n, sum.CV+part.CV/n
			}
		}
		setParameters(q, &estimates[i])
	}
	m.Routes = snapshots[0].Routes.Clone()
	for _, s := range snapshots[1:] {
		for from, routes := range s.Routes {
			for k, route := range routes {
				m.Routes[from][k].Weight += route.Weight
			}
		}
	}
	m.Routes.Normalize()
	return m
}

// setParameters stores the posterior means. A mixture's parts are scaled to match.
func setParameters(q *model.Queue, e *Estimates) {
	q.Mean, q.CV = e[MeanService].Mean, e[CV].Mean
	if q.Family == service.Mixture {
		unscaled := q.Distribution()
		parts := unscaled.Parts()
		for k := range parts {
			parts[k].Mean *= q.Mean / unscaled.Mean()
		}
		q.SetDistribution(service.NewMixture(parts))
	}
}
