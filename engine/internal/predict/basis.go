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
	"sync"

	"github.com/sojourn/sojourn/engine/internal/discipline"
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
	classes  []class // nil if tasks are taken to be alike
	// direct says, by class, which never use a pool. It is nil if all do. Their tasks count in every rate,
	// but not in the response of the whole, nor in what a task does on average.
	direct []bool
	pooled float64 // the share of the other tasks
	// alike and classed make the same fit's basis without classes, and with them or else nil.
	alike, classed func() *Basis

	jobsPerTask float64
	workPerTask float64 // the mean response with no waiting, roughly
	between     float64 // the part of that at no queue

	Recorded Latency
	Observed []Observed
}

// A source is a queue of the fit.
type source struct {
	name          string
	tier          int
	versions      []posterior.Version // by rising capacity, so that replicas can take alike ones together
	likely        *posterior.Version
	recordedTimes // unless there are classes, which each have their own

	visits, firstSeen, lastSeen float64 // in the whole trace
	scripted                    float64 // its share of the tier's visits in the scripts

	// These are set if there are classes.
	ranks           []int32 // as in [simulate.Station]
	pace, paceError float64 // the factor on the classes' work, and the SD of its log
	meanOfVersions  float64
	common          float64 // the part of the error in its mean service that all classes share
}

// A tier is the queues among which a visit chooses.
type tier struct {
	name    string
	sources []int
	balance model.Balance
	even    float64 // the probability that its replicas get equal shares

	routed bool   // a task's class has a say in which replica it visits
	owner  *class // set if a change has made it as the pool of one class
	route
}

// A route is how often tasks come to one tier.
type route struct {
	visits, jobs float64 // per task
	jobsError    float64 // the standard error of the log of jobs
}

// NewBasis needs a posterior with draws, the trace as it was read, and what was stated
// of each queue.
func NewBasis(p *posterior.Posterior, input *trace.Trace, stated *model.Model, seed uint64) *Basis {
	direct := directClasses(p.Trace)
	b := newBasis(p, input, stated, p.Mix, direct, seed)
	b.alike = sync.OnceValue(func() *Basis {
		if p.Mix == nil && direct == nil {
			return b
		}
		return newBasis(p, input, stated, nil, nil, seed)
	})
	b.classed = sync.OnceValue(func() *Basis {
		if p.Mix != nil {
			return b
		}
		if mix := loneMix(p); mix != nil {
			return newBasis(p, input, stated, mix, nil, seed)
		}
		return nil
	})
	return b
}

func newBasis(p *posterior.Posterior, input *trace.Trace, stated *model.Model, mix *posterior.Mix, direct []bool, seed uint64) *Basis {
	rng := random.New(seed, basisStream)
	whole := input
	if p.Path.Complete() {
		whole = p.Trace
	}
	b := &Basis{direct: direct}
	label := p.Trace.Label(trace.ClassLabel)
	if mix != nil {
		b.classes = newClasses(p.Trace, label)
	}
	b.arrivals = b.newArrivals(whole, p.Trace, mix, rng)
	b.Recorded, b.Observed = recorded(whole, headline(whole, p.Freaks, direct != nil))
	b.addSources(p, stated.Balances(), rng)
	tasks := b.arrivals.tasks
	if tasks == nil {
		tasks = evenly(p.Trace.Tasks(), affordableTasks(p.Trace))
	}
	if mix != nil {
		tasks = withRareClasses(tasks, label)
	}
	b.scripts = simulate.Recorded(p.Trace, tasks)
	b.count(p.Trace)
	b.findBalances(p.Trace, whole.Complete(), p.Path == posterior.Imputed)
	if mix != nil {
		b.describeClasses(p, mix)
	}
	b.keepTimes(p, stated)
	return b
}

func directClasses(t *trace.Trace) (direct []bool) {
	classes, aside := t.Classes(), t.Label(trace.AsideLabel)
	if classes == nil || aside == nil {
		return nil
	}
	direct = make([]bool, len(classes.Values))
	pooled := false
	for task, c := range classes.Of {
		direct[c] = direct[c] || aside.Is(task, trace.Direct)
		pooled = pooled || !direct[c]
	}
	if !pooled || !slices.Contains(direct, true) {
		return nil
	}
	return direct
}

func (b *Basis) isDirect(class int32) bool { return b.direct != nil && b.direct[class] }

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
	scripts := slices.Clone(b.scripts.Tasks)
	var pooled float64
	for i, visits := range scripts {
		if b.isDirect(visits[0].Class) {
			b.sources[visits[1].Queue].unlimit()
			scripts[i] = visits[:1]
			continue
		}
		pooled++
		for _, v := range visits[1:] {
			b.sources[v.Queue].scripted++
		}
	}
	b.pooled = max(pooled, 1) / n
	b.between = b.scripts.Between / n
	b.workPerTask = b.between
	for i, route := range b.routeOf(scripts, float64(t.Tasks())) {
		tier := &b.tiers[i]
		tier.route = route
		if tier.jobs == 0 {
			continue
		}
		b.jobsPerTask += tier.jobs
		for _, q := range tier.sources {
			b.sources[q].scripted /= tier.visits * n
			b.workPerTask += tier.jobs * b.sources[q].scripted * b.sources[q].likely.Queue.Mean
		}
	}
}

// routeOf returns, by tier, the route of some scripts, which stand for so many observed tasks.
func (b *Basis) routeOf(scripts [][]simulate.Visit, observed float64) []route {
	n := float64(len(scripts))
	routes := make([]route, len(b.tiers))
	squares := make([]float64, len(b.tiers))
	jobs := make([]float64, len(b.tiers))
	for _, visits := range scripts {
		clear(jobs)
		for _, v := range visits[1:] {
			t := b.sources[v.Queue].tier
			routes[t].visits += 1 / n
			for _, step := range v.Steps {
				if step.Callee == nil {
					jobs[t]++
				}
			}
		}
		for t, count := range jobs {
			routes[t].jobs += count / n
			squares[t] += count * count / n
		}
	}
	for t := range routes {
		if r := &routes[t]; r.jobs > 0 {
			r.jobsError = math.Sqrt(max(squares[t]/(r.jobs*r.jobs)-1, 0) / max(observed, 1))
		}
	}
	return routes
}

// unlimit is for the queue of the tasks that use no pool. It has no size to be in doubt about.
func (s *source) unlimit() {
	if len(s.versions) == 1 && s.likely.AtLeast == 0 && s.likely.Queue.Discipline.Unlimited() {
		return
	}
	s.versions = []posterior.Version{{Queue: s.likely.Queue, Weight: 1, Draws: s.likely.Draws}}
	s.likely = &s.versions[0]
	s.likely.Queue.SetStructure(discipline.NoWaiting)
}

// costPerTask is in jobs. A task that is passed over costs about a tenth of one.
func (b *Basis) costPerTask() float64 { return max(b.jobsPerTask, 0.1) }

// affordable returns the tasks that cost so many jobs.
func (b *Basis) affordable(jobs float64) float64 { return jobs / b.costPerTask() }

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
