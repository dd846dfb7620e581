package check

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A subject is one queue, ready to be replayed.
type subject struct {
	posterior *posterior.Posterior
	queue     int
	levels    Levels
	mix       *mix
	coarse    bool
	scenes    []scene
	// relative is each measured job's service over the mean of its class at its time. A sample has none.
	relative   []float64
	byLevel    [][]float64 // the service times themselves, where there are levels
	impossible int
}

// A scene is what happened at the queue in one stretch.
type scene struct {
	*stretch
	measuredFrom float64
	backlog      []float64   // the service still owed to each job that is there at the start
	visits       []visit     // by arrival
	hidden       [][]float64 // draws of the hidden arrivals
}

// A visit is an observed job that arrives in a scene.
type visit struct {
	job
	class   int32
	freak   float64         // its service, which every replay keeps; 0 unless it is a freak
	start   float64         // of its service, if that is known
	held    float64         // its server stays taken for this long after it departs
	script  *simulate.Visit // which has its job
	returns bool            // that script starts with an earlier visit
}

func holds(p *posterior.Posterior, queue int) bool {
	return p.Model.Queues[queue].Holding == model.Holds && p.Trace.Calls != nil
}

// newSubject returns nil for a queue that cannot be replayed: one that holds its servers,
// unless every call is recorded and no work after a call is a job of its own.
func newSubject(p *posterior.Posterior, queue int, stretches []stretch, levels Levels, mix *mix) *subject {
	s := &subject{posterior: p, queue: queue, levels: levels, mix: mix, byLevel: make([][]float64, len(levels))}
	if p.Model.Queues[queue].Holding == model.Holds && (s.sampled() || p.Trace.Calls == nil) {
		return nil
	}
	for i := range stretches {
		c := scene{stretch: &stretches[i], measuredFrom: stretches[i].from}
		if s.sampled() && !math.IsInf(c.from, 0) {
			const warmup = 0.15 // in which hidden jobs fill the queue
			c.measuredFrom += warmup * (c.until - c.from)
		}
		latest := map[int32]int{} // by task
		for _, j := range c.jobs[queue] {
			if j.arrival < c.from {
				c.backlog = append(c.backlog, s.owed(j, c.from))
				continue
			}
			v := visit{job: j, start: j.arrival, held: release(p, j.index) - j.departure}
			if mix != nil {
				v.class = p.Mix.Classes.Of[j.task]
			}
			if !s.admit(&v) {
				continue
			}
			var before *visit
			if k, ok := latest[j.task]; ok {
				before = &c.visits[k]
				if holds(p, queue) && release(p, before.index) == release(p, j.index) {
					return nil
				}
			}
			c.script(&v, before)
			latest[j.task] = len(c.visits)
			c.visits = append(c.visits, v)
		}
		s.scenes = append(s.scenes, c)
	}
	return s
}

func (s *subject) sampled() bool { return !s.posterior.Path.Complete() }

// admit notes a job's service, and reports whether it had any. One that left before its
// turn took no server, and has no part in the comparison.
func (s *subject) admit(j *visit) bool {
	if s.sampled() {
		return true
	}
	if s.posterior.IncidentsAt(s.queue).Timeouts != nil && s.posterior.Trace.Label(trace.OutcomeLabel).Is(int(j.task), trace.Timeout) {
		return false
	}
	service := s.posterior.Split(int(j.index)).Service
	if service <= 0 && j.departure > j.arrival {
		s.impossible++
		return false
	}
	if !s.posterior.Model.Queues[s.queue].Discipline.Shares() {
		j.start = max(j.arrival, j.departure-service)
	}
	if f := s.posterior.FreakAt(int(j.index)); f != nil {
		if !f.Serverless {
			j.freak = service
			s.relative = append(s.relative, 1)
		}
		return !f.Serverless
	}
	if level := s.levels.At(j.arrival); level >= 0 {
		s.byLevel[level] = append(s.byLevel[level], service)
	}
	relative := service / (s.meanAt(j.arrival) * s.mix.factor(j.class, j.arrival))
	s.relative = append(s.relative, relative)
	if s.mix != nil {
		s.mix.relative[j.class] = append(s.mix.relative[j.class], relative)
	}
	return true
}

// owed returns for how much longer a job that is present at a time needs a server.
func (s *subject) owed(j job, now float64) float64 {
	service := s.meanAt(now)
	left := max(j.departure-now, 0)
	if !s.sampled() {
		service = s.posterior.Split(int(j.index)).Service
	}
	if s.posterior.Model.Queues[s.queue].Discipline.Shares() && left > 0 {
		service *= left / (j.departure - j.arrival)
	}
	return min(service, left) + release(s.posterior, j.index) - max(j.departure, now)
}

// meanAt returns the mean service at a time, under the likeliest structure.
func (s *subject) meanAt(time float64) float64 {
	mean := s.posterior.Model.Queues[s.queue].Mean
	if s.levels != nil {
		mean = s.levels[s.levels.At(time)].Mean
	} else if candidates := s.posterior.Candidates[s.queue]; len(candidates) > 1 {
		mean = candidates[0].MeanService
	}
	return max(mean, math.SmallestNonzeroFloat32)
}

// doubt returns the relative SD of the mean service, given the likeliest structure.
func (s *subject) doubt() float64 {
	e := s.posterior.Estimates[s.queue][posterior.MeanService]
	variance := e.SD * e.SD
	for _, c := range s.posterior.Candidates[s.queue] {
		variance -= c.Weight * (c.MeanService - e.Mean) * (c.MeanService - e.Mean)
	}
	const leastShare, most = 0.1, 0.5
	return min(math.Sqrt(max(variance, leastShare*e.SD*e.SD))/max(e.Mean, math.SmallestNonzeroFloat32), most)
}

func (s *subject) drawHidden(draws int, rng *rand.Rand) {
	for range draws {
		arrivals := s.posterior.Feeds[s.queue].Draw(rng)
		for i := range s.scenes {
			c := &s.scenes[i]
			first, _ := slices.BinarySearch(arrivals, c.from)
			end, _ := slices.BinarySearch(arrivals, c.until)
			c.hidden = append(c.hidden, slices.Clone(arrivals[first:end]))
		}
	}
}

// recorded returns what the measured jobs did in the trace.
func (s *subject) recorded() (outcomes []outcome) {
	for _, c := range s.scenes {
		for _, v := range c.visits {
			if v.arrival >= c.measuredFrom {
				outcomes = append(outcomes, outcome{v.arrival, min(v.departure, c.until)})
			}
		}
	}
	return outcomes
}
