// Package predict forecasts response times by simulating draws from a posterior.
//
// A [Basis] holds what a fit says about the tasks, their arrivals and the queues. A
// [Scenario] adds a load and changes. Thousands of draws are judged by formulas, which give
// capacity exactly and waiting roughly; a few are simulated, and correct the formulas.
package predict

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Basis is what every forecast from one fit shares. It is not changed once made.
type Basis struct {
	scripts simulate.Scripts
	// ranks holds, by job of the scripts, where its service time lies among its queue's, from 0 to 1.
	// It is NaN where that is not known.
	ranks    []float32
	arrivals arrivals
	sources  []source
	tiers    []tier

	jobsPerTask float64
	workPerTask float64 // the mean response with no waiting, roughly
	between     float64 // the part of that at no queue

	Recorded Latency
	Observed []Observed
}

// A source is a queue of the fit.
type source struct {
	name     string
	tier     int
	versions []posterior.Version // by rising capacity, so that replicas can take alike ones together
	likely   *posterior.Version
	// times holds the scripts' service times in order, if those take the place of a distribution.
	times                                  []float32
	recordedMean, recordedCV, recordedJobs float64

	visits, firstSeen, lastSeen float64 // in the whole trace
	scripted                    float64 // its share of the tier's visits in the scripts
}

// A tier is the queues among which a visit chooses.
type tier struct {
	name    string
	sources []int
	balance model.Balance
	even    float64 // the probability that its replicas get equal shares

	visits, jobs float64 // per task
	jobsError    float64 // the standard error of the log of jobs
}

// NewBasis needs a posterior with draws, the trace as it was read, and what was stated
// of each queue.
func NewBasis(p *posterior.Posterior, input *trace.Trace, stated *model.Model, seed uint64) *Basis {
	rng := random.New(seed, basisStream)
	whole := input
	if p.Path == posterior.Imputed {
		whole = p.Trace
	}
	b := &Basis{arrivals: newArrivals(whole, rng)}
	b.Recorded, b.Observed = recorded(whole)
	b.addSources(p, stated.Balances(), rng)
	tasks := b.arrivals.tasks
	if tasks == nil {
		tasks = evenly(p.Trace.Tasks(), affordableTasks(p.Trace))
	}
	b.scripts = simulate.Recorded(p.Trace, tasks)
	b.count(p.Trace)
	b.findBalances(p.Trace, whole.Complete(), p.Path == posterior.Imputed)
	b.keepTimes(p, stated)
	return b
}

func (b *Basis) addSources(p *posterior.Posterior, balances map[string]model.Balance, rng *rand.Rand) {
	for q, queue := range p.Model.Queues {
		t := slices.IndexFunc(b.tiers, func(t tier) bool { return t.name == queue.Tier })
		if t < 0 {
			t = len(b.tiers)
			b.tiers = append(b.tiers, tier{name: queue.Tier, balance: balances[queue.Tier]})
		}
		b.tiers[t].sources = append(b.tiers[t].sources, q)
		versions := p.Versions(q, rng)
		s := source{name: queue.Name, tier: t, versions: slices.Clone(versions), likely: &versions[0]}
		slices.SortStableFunc(s.versions, func(a, b posterior.Version) int { return sizeOf(&a) - sizeOf(&b) })
		b.sources = append(b.sources, s)
	}
}

func sizeOf(v *posterior.Version) int {
	if v.AtLeast > 0 || v.Queue.Discipline.Unlimited() {
		return math.MaxInt32
	}
	return v.Queue.Servers
}

// count finds how often a task visits each tier and queue.
func (b *Basis) count(t *trace.Trace) {
	n := float64(len(b.scripts.Tasks))
	squares := make([]float64, len(b.tiers))
	jobs := make([]float64, len(b.tiers))
	for _, visits := range b.scripts.Tasks {
		clear(jobs)
		for _, v := range visits[1:] {
			s := &b.sources[v.Queue]
			s.scripted++
			b.tiers[s.tier].visits += 1 / n
			for _, step := range v.Steps {
				if step.Callee == nil {
					jobs[s.tier]++
				}
			}
		}
		for i, count := range jobs {
			b.tiers[i].jobs += count / n
			squares[i] += count * count / n
		}
	}
	b.between = b.scripts.Between / n
	b.workPerTask = b.between
	for i := range b.tiers {
		tier := &b.tiers[i]
		if tier.jobs == 0 {
			continue
		}
		tier.jobsError = math.Sqrt(max(squares[i]/(tier.jobs*tier.jobs)-1, 0) / float64(t.Tasks()))
		b.jobsPerTask += tier.jobs
		for _, q := range tier.sources {
			b.sources[q].scripted /= tier.visits * n
			b.workPerTask += tier.jobs * b.sources[q].scripted * b.sources[q].likely.Queue.Mean
		}
	}
}

// evenly returns up to most numbers, spread over those under n.
func evenly(n, most int) []int32 {
	numbers := make([]int32, min(n, most))
	for i := range numbers {
		numbers[i] = int32(int64(i) * int64(n) / int64(len(numbers)))
	}
	return numbers
}

// scriptJobs bounds the jobs that are kept of a long trace.
const scriptJobs = 60_000

func affordableTasks(t *trace.Trace) int {
	return max(100, int(scriptJobs*float64(t.Tasks())/float64(len(t.Jobs))))
}
