package posterior

import (
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Mix says how the classes of a trace differ at each queue.
type Mix struct {
	// Classes is the column of [Posterior.Trace]. A class is known by its place in its Values.
	Classes *trace.Label
	// Work is by queue, and then class. Every class has an entry at every queue: where it was
	// never seen there, one that follows from the other replicas or classes.
	Work [][]Work
	// Speeds is by queue. It compares replicas as if all got the same classes.
	Speeds []Speed
	// Caused holds, by queue and then class, the waiting that the class is blamed for, hidden jobs
	// included. See [discipline.Blame].
	Caused [][]float64
}

// Work is the service that one class needs at one queue.
type Work struct {
	Jobs        float64 // observed
	Mean, LogSD float64 // the posterior of its mean service, which is taken to be lognormal
	CV          float64
	Family      service.Family
	// The rest is set only if the path is not complete, and allows for doubt about the queue's structure.
	Low, High float64 // a 90% interval for its mean service
	Observed  Split   // the means of its observed jobs
}

// Distribution returns that of its service times.
func (w *Work) Distribution() service.Distribution { return service.New(w.Family, w.Mean, w.CV) }

// A Speed is the mean service that a replica would have with its whole tier's mix of classes.
type Speed struct{ Mean, LogSD float64 }

// A Freak is a job so long that it was left out of the estimates.
type Freak struct {
	ID    string
	Queue int
	Time  float64
	// Job is its place in [Posterior.Trace], or -1 if it was left out of that too.
	Job int
	// Serverless says that other jobs went on as if it had no server, as when a client reads slowly.
	Serverless bool
}

// FreakAt returns the freak that a job is, or nil.
func (p *Posterior) FreakAt(job int) *Freak {
	for i := range p.Freaks {
		if p.Freaks[i].Job == job {
			return &p.Freaks[i]
		}
	}
	return nil
}

// Factors returns each class's mean service at a queue over that of all its jobs.
func (m *Mix) Factors(queue int) []float64 {
	var jobs, total float64
	for _, w := range m.Work[queue] {
		jobs += w.Jobs
		total += w.Jobs * w.Mean
	}
	factors := make([]float64, len(m.Work[queue]))
	for c, w := range m.Work[queue] {
		factors[c] = 1
		if total > 0 {
			factors[c] = w.Mean * jobs / total
		}
	}
	return factors
}
