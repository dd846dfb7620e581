// Package partial describes a partly observed network, from a trace and a model. It is all
// that the sampler needs: what is pinned, what is hidden, and the priors.
package partial

import (
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A Network is plain data, so that it can be sent to a worker.
type Network struct {
	Queues      []Queue
	Pools       [][]int // the queues that share each hierarchical prior
	Routes      model.Routes
	LearnRoutes bool // Routes is then only a starting point

	Jobs     []Job     // of the observed tasks, in order of entry
	Segments []Segment // adjoining, and covering every entry
	Load     *Load     // set if the rate of hidden tasks is to be inferred

	Classes *Classes // nil if tasks are all alike

	Hidden     int // tasks, over the time that the trace covers
	Impossible int // observed jobs that no hidden ones can explain
	// Narrowed is set if hidden tasks enter only near observed ones. The hidden jobs
	// are then no fair picture of the whole.
	Narrowed bool
}

// A Queue is a queue's settled facts, and the scale of its times.
type Queue struct {
	discipline.Structure
	Service

	Response float64 // the mean response of observed jobs
	Rate     float64 // of jobs, hidden ones included, over the whole trace
	// Floor is the shortest service time that the input could tell from zero.
	// An observed job's is raised to it, as some densities vanish at zero.
	Floor float64
}

// A Service is what is known beforehand of a distribution of service times.
type Service struct {
	Family service.Family
	Prior  service.Prior
	Parts  [2]service.Part // of a mixture, where a first fit is known
	Guess  float64         // a mean that roughly explains the observed responses
	CV     float64         // of a first fit by class, or 0
}

// Services returns the distributions that are to be learnt: that of each queue, or those of each tier's classes in turn.
func (p *Network) Services() (services []Service) {
	if p.Classes == nil {
		for _, q := range p.Queues {
			services = append(services, q.Service)
		}
		return services
	}
	for _, t := range p.Classes.Tiers {
		services = append(services, t.Services...)
	}
	return services
}

// A Job is an observed task's visit to a queue. An unobserved time is NaN.
type Job struct {
	Arrival, Departure float64
	Queue              int32
	Source             int32 // its position in the trace's jobs
	Class              uint16
	Last               bool // of its task
	Impossible         bool // no hidden jobs can explain it, so it takes no server
}

// A Tally says what is known of the number of hidden tasks in a segment.
type Tally uint8

const (
	// Exact means that there are exactly Hidden of them.
	Exact Tally = iota
	// Poisson means that their number is Poisson with mean Hidden, unless the
	// network has a Load, which then decides the mean.
	Poisson
	// Counted is Poisson, and Count is a measurement of their number with a
	// normal error of SD Slack. Under an exact count, tasks would have to diffuse
	// from one end of a long segment to the other; the slack lets them jump.
	Counted
)

// A Segment is a stretch of time in which hidden tasks enter uniformly.
type Segment struct {
	Start, End   float64
	Tally        Tally
	Hidden       float64
	Count, Slack float64
	Observed     int // observed tasks that enter in it
}

// A Load is the prior on the rate at which tasks enter: from one bin to the next, its
// log takes a heavy-tailed step.
type Load struct {
	Level service.Belief // on the log rate in the first bin
	Step  float64        // the spread of a step
	Bins  []LoadBin
}

// A LoadBin is the segments from First up to End, whose tasks share one rate. At the
// rate exp(LogRate) each segment expects its Hidden, and the bin Expected observed tasks.
type LoadBin struct {
	First, End         int
	LogRate            float64
	Observed, Expected float64
}

// Span returns the times between which tasks can enter.
func (p *Network) Span() (start, end float64) {
	return p.Segments[0].Start, p.Segments[len(p.Segments)-1].End
}

// ExpectedTasks returns the expected number of tasks, hidden and observed.
func (p *Network) ExpectedTasks() (hidden, observed float64) {
	for _, s := range p.Segments {
		hidden += s.Hidden
		observed += float64(s.Observed)
	}
	return hidden, observed
}

// ExpectedJobs returns the expected number of jobs, hidden and observed.
func (p *Network) ExpectedJobs() float64 {
	hidden, observed := p.ExpectedTasks()
	pathLength := float64(len(p.Jobs)) / max(observed, 1)
	if visits, ok := p.Routes.Visits(); ok {
		pathLength = 0
		for _, v := range visits {
			pathLength += v
		}
	}
	return float64(len(p.Jobs)) + hidden*pathLength
}
