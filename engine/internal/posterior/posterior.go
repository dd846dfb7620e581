// Package posterior holds the outcome of a fit, whichever path made it. It is all that
// the analyses after a fit may know of it.
package posterior

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Path is a way of fitting.
type Path uint8

// The paths.
const (
	Exact   Path = iota // every task and time is known, so service times follow from the structure
	Imputed             // the same, once each task's place within its coarse stamp is drawn
	Chains              // tasks or times are hidden, and Markov chains draw them
)

func (p Path) String() string { return [...]string{"exact", "imputed", "chains"}[p] }

// Complete reports whether the path had every task and all of its times. A job's [Split] is
// then a look-up. Otherwise it is a summary of draws, and costly.
func (p Path) Complete() bool { return p == Exact || p == Imputed }

// Chains have converged once every parameter meets these targets (Vehtari et al., 2021).
const (
	TargetRhat = 1.01
	TargetESS  = 400
)

// A Posterior is the outcome of a fit.
type Posterior struct {
	Path      Path
	Converged bool
	// Stopped says that the fit was cut short before any chains ran. If that was too soon for
	// the split to be inferred at every queue, it is also Rough: fit to show, and not to build on.
	Stopped, Rough bool

	Sweeps, Warmup int
	Draws          Draws
	Rhat, ESS      float64 // the worst of the chains' parameters; 0 if unknown

	Model     *model.Model // with the posterior means as its parameters
	Estimates []Estimates  // by queue
	AtLeast   []int        // by queue: the peak in service of a pool that never filled, or 0
	// Candidates holds, by queue, the structures that the data left standing, with
	// Model's first. It is nil for a queue whose structure had to be assumed.
	Candidates [][]Candidate
	// OwnVersions is by queue. It is set only where each candidate has draws of its own.
	OwnVersions [][]Version

	// Trace is what was fitted: the input, or its tasks within Windows, or a copy with
	// coarse stamps at their inferred places.
	Trace   *trace.Trace
	Windows []Window // nil if every task was fitted
	// Narrowed says that hidden tasks were drawn only near observed ones. Course then holds
	// the observed tasks, scaled up to stand for all.
	Narrowed bool
	// Feeds is by queue, and nil if the path is complete.
	Feeds []Feed

	Bins   Bins
	Course Course
	// Splits returns the posterior of one of Trace's jobs, for [Posterior.Split]. It is nil before any draw.
	Splits func(job int) Split

	Mix    *Mix // nil if tasks are all of one class, or the fit is Rough
	Freaks []Freak

	Incidents []Incidents // by queue; nil unless the path is exact
	// Needs is for [Posterior.Needed], and nil unless some queue has timeouts.
	Needs func(job int) float64

	Hidden     int // tasks
	Impossible int // observed jobs that the model cannot explain
}

// New returns a posterior that has a model, and nothing estimated yet.
func New(path Path, m *model.Model) *Posterior {
	return &Posterior{
		Path: path, Model: m,
		Estimates:  make([]Estimates, len(m.Queues)),
		AtLeast:    make([]int, len(m.Queues)),
		Candidates: make([][]Candidate, len(m.Queues)),
	}
}

// HasDraws reports whether anything has been estimated.
func (p *Posterior) HasDraws() bool { return p.Splits != nil }

// Unexamined reports whether the fit was stopped before it had a structure for a queue. All of
// the queue's time then counts as service, and any of it may have been waiting.
func (p *Posterior) Unexamined(queue int) bool { return p.Rough && p.Candidates[queue] == nil }

// A Window is a stretch of entries, both ends included.
type Window struct{ From, Until float64 }

// A Feed draws the arrivals of hidden jobs at one queue, in order, around the observed ones.
type Feed interface {
	Draw(rng *rand.Rand) []float64
}

// A Candidate is one structure for a queue, and what the queue did under it.
type Candidate struct {
	discipline.Structure
	Weight                float64 // its posterior probability
	MeanService, MeanWait float64
}

// A Split is a job's mean wait and service, and the central 90% interval of its wait.
type Split struct {
	Wait, Service, WaitLow, WaitHigh float64
}

// Split returns the posterior of one of Trace's jobs. The posterior must have draws.
//
// An unlikely long wait can pull the mean outside the central 90%, which is then widened to hold it.
func (p *Posterior) Split(job int) Split {
	s := p.Splits(job)
	s.WaitLow = min(s.WaitLow, s.Wait)
	s.WaitHigh = max(s.WaitHigh, s.Wait)
	return s
}

// SetParameters stores the posterior means. A mixture's parts are scaled to match.
func SetParameters(q *model.Queue, e *Estimates) {
	q.Mean = e[MeanService].Mean
	q.CV = e[CV].Mean
	if q.Family == service.Mixture {
		unscaled := q.Distribution()
		parts := unscaled.Parts()
		for k := range parts {
			parts[k].Mean *= q.Mean / unscaled.Mean()
		}
		q.SetDistribution(service.NewMixture(parts))
	}
}
