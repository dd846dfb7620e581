package sampled

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// sampleJobs bounds the jobs, hidden ones included, on which a sample is surveyed.
	sampleJobs, sampleParts = 30_000, 8
	mostJobs                = 10 * sampleJobs // where even the fewest tasks bring more, there is no survey
	// particleJobs is the particles times the jobs of a pass over every queue.
	particleJobs               = 2_000_000
	minParticles, maxParticles = 64, 256
	// learningPasses is the steps of stochastic EM that find a structure's distribution.
	learningPasses = 3
	// maxSteps bounds each search along one parameter.
	maxSteps = 5
	cvStep   = 0.75
)

// A judge scores structures for a partly observed trace, by a particle filter on each
// queue's hidden jobs.
type judge struct {
	model      *model.Model
	network    *partial.Network
	stays      [][]*partial.Job
	feeds      []partial.Feed
	filters    []*filter // by queue, made when first needed
	particles  int
	resolution float64
	rng        *rand.Rand
	pace       pace.Pace

	classed bool
	uneven  []bool // by queue: some classes are far longer than others
	eras    partial.Eras
	// services holds, if jobs have classes, a draw of the observed jobs' service times under each pool that was scored.
	services map[scored][]float64
}

type scored struct {
	queue int
	discipline.Structure
}

// newJudge returns the judge for a network.
func newJudge(p *partial.Network, m *model.Model, t *trace.Trace, rng *rand.Rand, work pace.Pace) *judge {
	p, _ = p.Narrow((*partial.Network).ExpectedJobs, sampleJobs, sampleParts)
	s := &judge{
		model: m, network: p, stays: p.Stays(), feeds: p.Feeds(), filters: make([]*filter, len(m.Queues)), resolution: t.Resolution, rng: rng, pace: work,
		particles: min(max(int(particleJobs/p.ExpectedJobs()), minParticles), maxParticles),
		classed:   partial.HasClasses(t), services: map[scored][]float64{},
	}
	if s.classed {
		s.eras = p.FindEras()
	}
	for _, jobs := range s.stays {
		s.uneven = append(s.uneven, s.classed && isUneven(jobs, t.Resolution))
	}
	return s
}

// CanJudge reports whether a filter can follow a queue, whose observed jobs need both their times.
func (s *judge) CanJudge(queue int) bool {
	jobs := 0
	for _, j := range s.network.Jobs {
		if int(j.Queue) == queue {
			jobs++
		}
	}
	stated := s.model.Queues[queue].Discipline
	return jobs > 0 && s.network.ExpectedJobs() <= mostJobs && 10*len(s.stays[queue]) >= 9*jobs && (stated == discipline.Auto || s.Knows(stated))
}

// Effort implements [identify.Judge]. Few particles hit the moment at which a long job let a quick one start.
func (s *judge) Effort() identify.Effort {
	if slices.Contains(s.uneven, true) {
		return identify.Noisy()
	}
	return identify.Sparing()
}

// Knows implements [identify.Judge].
func (*judge) Knows(k discipline.Kind) bool { return k.Unlimited() || filterKernels[k] != nil }

// CallShare implements [identify.Judge]. A filter follows one queue, and so no calls.
func (*judge) CallShare(int) float64 { return 0 }

// Peak implements [identify.Judge]. Most jobs are hidden.
func (*judge) Peak(int, bool) int { return 0 }

// SameSplit implements [identify.Judge].
func (*judge) SameSplit(_ int, a, b *identify.Fit) bool { return identify.SameWhenSimulated(a, b) }

// Sizes implements [identify.Judge].
func (s *judge) Sizes(queue int, _ bool) (least, most int) {
	jobs := s.stays[queue]
	for least = 1; !partial.Tolerable(len(partial.Overtakers(jobs, least)), len(jobs)); {
		least += 1 + least/16
	}
	return least, s.filter(queue).crowdedPresent()
}

func (s *judge) filter(queue int) *filter {
	if s.filters[queue] == nil {
		s.filters[queue] = newFilter(s.stays[queue], &s.feeds[queue], s.particles, s.rng)
		s.filters[queue].pace = s.pace
		if s.classed {
			s.filters[queue].drawMixes(s.eras, s.rng)
		}
	}
	return s.filters[queue]
}

// Score implements [identify.Judge].
func (s *judge) Score(queues []int, structure discipline.Structure) (fits []identify.Fit) {
	for _, q := range queues {
		if !s.pace.Continue() {
			return make([]identify.Fit, len(queues))
		}
		f := s.filter(q)
		law := servicefit.NewLaw(f.responses, f.classes, s.resolution)
		fit := law.DelayFit(f.responses, s.model.Queues[q].Family)
		fit.Structure = structure
		if !structure.Discipline.Unlimited() {
			s.fitPool(&fit, q, f, law)
		}
		fits = append(fits, fit)
	}
	return fits
}

// fitPool turns a delay's fit into a pool's. EM finds the family and a start, and a search
// on the likelihood then uses what hidden jobs say of the parameters.
func (s *judge) fitPool(fit *identify.Fit, queue int, f *filter, law *servicefit.Law) {
	response := law.Mean()
	law.SetShape(law.Shape.Stretched(partial.ServiceBehind(response, f.rate(), fit.Servers)/response, 1, 0))
	var best pass
	passes := learningPasses
	if s.uneven[queue] {
		// A quick class starts from its responses, which may be nearly all waiting. Where the particles miss
		// the long jobs that it waited behind, a mixture would take the wait for a slow part, and give that to hidden jobs too.
		passes *= 2
		law.KeepSimple()
	}
	for range passes {
		best = f.run(fit.Structure, law)
		if best.waitShare < identify.NoWaiting/2 && fit.Servers >= f.least {
			fit.WaitShare = best.waitShare
			if s.uneven[queue] { // so that smaller pools, whose shape is simple too, do not seem hopeless beside it
				fit.Score = min(fit.Score, best.score-law.Penalty)
			}
			return // it is a delay, whose score has no Monte Carlo error
		}
		// More service means more waiting and so less service, which a whole step overshoots.
		before := law.Mean()
		law.Learn(best.services)
		law.SetShape(law.Shape.Stretched(math.Sqrt(before/law.Mean()), 1, 0))
	}
	best = f.run(fit.Structure, law)
	standardError := law.Shape.CV() / math.Sqrt(float64(len(f.responses)))
	step := min(max(2*standardError, 0.02), 0.5)
	climb := func(mean, cv float64) (around []float64) {
		for range maxSteps {
			shape := law.Shape
			law.SetShape(shape.Stretched(mean, cv, 0))
			p := f.run(fit.Structure, law)
			if p.score <= best.score {
				law.SetShape(shape)
				return append(around, p.score)
			}
			around = []float64{best.score}
			best = p
		}
		return nil
	}
	climb(math.Exp(step/4), cvStep)
	around := climb(math.Exp(step), 1)
	if len(around) == 1 {
		down := climb(math.Exp(-step), 1)
		around = append(around, down...)
		if len(down) != 1 {
			around = down
		}
		slices.Reverse(around)
	}
	mean := law.Mean()
	logSD := standardError
	if len(around) == 2 { // the top of a parabola through the three, and its width
		fall := max(2*best.score-around[0]-around[1], 1e-9)
		mean *= math.Exp(step * (around[1] - around[0]) / (2 * fall))
		logSD = min(max(step/math.Sqrt(fall), standardError/4), 1.5*standardError)
	}
	law.Describe(fit, best.services, s.model.Queues[queue].Family)
	fit.Service = fit.Service.Stretched(mean/fit.Service.Mean(), 1, 0)
	fit.Score = best.score - law.Penalty + math.Log(logSD/standardError)
	fit.LogSD = logSD
	fit.WaitShare = best.waitShare
	if s.classed {
		s.services[scored{queue, fit.Structure}] = best.services
		allowForMix(fit, f, law, best.score)
	}
}
