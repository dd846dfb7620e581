package predict

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// leastScripts of each class are kept, however rare it is in the excerpts of a long trace.
const leastScripts = 20

// A class is one kind of task. It is known by its place in the trace's label.
type class struct {
	name     string
	tasks    float64 // observed, less freaks; 0 for a value that no task has
	recorded Latency
	scripts  []simulate.Visit // those that its tasks enter with
	uses     []use            // by tier

	// These are from the changes.
	changed     bool
	load, speed float64
	detour      simulate.Detour
}

// A use is what one class needs of one tier.
type use struct {
	visits, jobs float64 // per task
	// at holds the share of its jobs at each of the tier's sources. It is nil unless the tier is routed.
	at []float64

	family             service.Family
	mean, cv           float64 // at a replica whose pace is 1
	meanError, cvError float64 // the SDs of their logs
	together           float64 // the correlation of those
	recordedTimes
}

// newClasses returns the classes of a fit, with no scripts or uses yet.
func newClasses(t *trace.Trace, label *trace.Label) []class {
	members := make([][]int32, len(label.Values))
	aside := t.Label(trace.AsideLabel)
	for task, c := range label.Of {
		if !aside.Is(task, trace.Freak) {
			members[c] = append(members[c], int32(task))
		}
	}
	classes := make([]class, len(members))
	for c, tasks := range members {
		classes[c] = class{name: cmp.Or(label.Values[c], trace.RareClass), tasks: float64(len(tasks)), load: 1, speed: 1, detour: simulate.NoDetour}
		if tasks != nil {
			classes[c].recorded = latencyOf(t, tasks)
		}
	}
	return classes
}

// withRareClasses adds to some tasks, until each class has leastScripts among them or has no more.
func withRareClasses(tasks []int32, label *trace.Label) []int32 {
	counts := make([]int, len(label.Values))
	chosen := make([]bool, len(label.Of))
	for _, task := range tasks {
		counts[label.Of[task]]++
		chosen[task] = true
	}
	tasks = slices.Clone(tasks)
	for task, c := range label.Of {
		if counts[c] < leastScripts && !chosen[task] {
			counts[c]++
			tasks = append(tasks, int32(task))
		}
	}
	return tasks
}

// describeClasses gives each class its route, from the scripts, and its work, from the fit.
func (b *Basis) describeClasses(p *posterior.Posterior, mix *posterior.Mix) {
	scripts := make([][][]simulate.Visit, len(b.classes))
	for _, visits := range b.scripts.Tasks {
		c := visits[0].Class
		scripts[c] = append(scripts[c], visits)
		b.classes[c].scripts = append(b.classes[c].scripts, visits[0])
	}
	for c := range b.classes {
		own := &b.classes[c]
		own.uses = make([]use, len(b.tiers))
		for t, route := range b.routeOf(scripts[c], own.tasks) {
			own.uses[t] = use{visits: route.visits, jobs: route.jobs, meanError: route.jobsError}
		}
	}
	for t := range b.tiers {
		tier := &b.tiers[t]
		tier.jobsError = 0 // each class has its own
		tier.routed = b.isRouted(t, mix)
		b.findPaces(tier, mix)
		for c := range b.classes {
			b.describeUse(&b.classes[c].uses[t], tier, mix, c)
		}
	}
	for q := range b.sources {
		b.sources[q].ranks = p.Model.Queues[q].Ranks(mix.Classes.Values)
		b.sources[q].describeDoubt(mix.Work[q], p.Path == posterior.Exact)
	}
	b.weighClasses()
}

// isRouted reports whether a task's class has a say in which of a tier's replicas it visits, as when one
// upstream serves the reports. It is a G-test with the penalty of AIC, which must also be material.
func (b *Basis) isRouted(t int, mix *posterior.Mix) bool {
	const beyondChance, leastInformation = 20, 0.05
	sources := b.tiers[t].sources
	tasksAt := func(q, c int) float64 { return mix.Work[q][c].Jobs / max(b.classes[c].uses[t].jobs, 1) }
	byClass := make([]float64, len(b.classes))
	byReplica := make([]float64, len(sources))
	for i, q := range sources {
		for c := range byClass {
			byClass[c] += tasksAt(q, c)
			byReplica[i] += tasksAt(q, c)
		}
	}
	total := sum(byClass)
	var g, freedom float64
	for c, ofClass := range byClass {
		if ofClass > 0 {
			freedom += float64(len(sources) - 1)
		}
		for i, q := range sources {
			if n := tasksAt(q, c); n > 0 {
				g += 2 * n * math.Log(n*total/(ofClass*byReplica[i]))
			}
		}
	}
	return g > 2*freedom+beyondChance && g > leastInformation*total
}

// findPaces says how much longer the same classes take at each replica than at the tier's average one.
func (b *Basis) findPaces(t *tier, mix *posterior.Mix) {
	var average float64
	for _, q := range t.sources {
		average += mix.Speeds[q].Mean / float64(len(t.sources))
	}
	for _, q := range t.sources {
		s := &b.sources[q]
		s.pace = 1
		if speed := mix.Speeds[q]; speed.Mean > 0 {
			s.pace = speed.Mean / average
			s.paceError = speed.LogSD
		}
	}
}

// describeUse joins what the replicas say of one class's work.
func (b *Basis) describeUse(u *use, t *tier, mix *posterior.Mix, c int) {
	var jobs, work, paced, precision float64
	leastError := math.Inf(1)
	for _, q := range t.sources {
		w := &mix.Work[q][c]
		weight := w.Jobs + 1e-9
		jobs += weight
		work += weight * w.Mean
		paced += weight * b.sources[q].pace
		precision += 1 / (w.LogSD*w.LogSD + 1e-18)
		leastError = min(leastError, w.LogSD)
		u.family = w.Family
		u.cv = w.CV
	}
	u.mean = max(work/paced, shortest)
	// The replicas' estimates share a prior, so they are worth no more together than their jobs are.
	ofMean := min(max(1/math.Sqrt(precision), u.cv/math.Sqrt(jobs)), leastError)
	u.meanError = math.Hypot(u.meanError, ofMean)
	u.describeSpread(jobs)
	if t.routed {
		for _, q := range t.sources {
			u.at = append(u.at, (mix.Work[q][c].Jobs+1e-9)/jobs)
		}
	}
}

// describeSpread sets the doubt about a cv that so many jobs gave, by the delta method. With a long tail, a
// sample that lacks the longest times is low in both its mean and its cv.
func (u *use) describeSpread(jobs float64) {
	// The spread of all classes counts for spreadWeight jobs. Past mostError, the method overstates the error.
	const spreadWeight, mostError = 4, 0.3
	squared := u.cv * u.cv
	skew, kurtosis := 2*u.cv, 3+6*squared // a gamma's
	if w := 1 + squared; u.family == service.Lognormal {
		skew = (w + 2) * u.cv
		kurtosis = w*w*(w*w+2*w+3) - 3
	}
	sd := math.Sqrt((kurtosis-1)/4 + squared - skew*u.cv)
	u.cvError = min(sd/math.Sqrt(jobs+spreadWeight), mostError)
	u.together = (skew/2 - u.cv) / sd
}

// describeDoubt finds how much of the doubt about a queue's mean service is common to its classes. That is
// about how much of their time was waiting, so there is none where the structure settles it.
func (s *source) describeDoubt(works []posterior.Work, exact bool) {
	for i := range s.versions {
		s.meanOfVersions += s.versions[i].Weight * s.versions[i].Queue.Mean
	}
	if exact {
		return
	}
	var total, apart, spread float64
	for _, w := range works {
		total += w.Jobs * w.Mean
		sd := w.Jobs * w.Mean * w.LogSD
		apart += sd * sd
	}
	for _, drawn := range s.likely.Draws {
		spread += math.Pow(math.Log(drawn.Mean/s.likely.Queue.Mean), 2) / float64(len(s.likely.Draws))
	}
	if total > 0 && spread > 0 {
		s.common = math.Sqrt(max(1-apart/(total*total)/spread, 0))
	}
}

// weighClasses sets what a task does on average, from what each class does and how common it is.
func (b *Basis) weighClasses() {
	var all, pooled float64
	for c := range b.classes {
		tasks := b.classes[c].tasks * b.classes[c].load
		all += tasks
		if !b.isDirect(int32(c)) {
			pooled += tasks
		}
	}
	b.between *= pooled / all / b.pooled
	b.pooled = pooled / all
	b.jobsPerTask = 0
	b.workPerTask = b.between
	for t := range b.tiers {
		tier := &b.tiers[t]
		tier.visits = 0
		tier.jobs = 0
		for c := range b.classes {
			if own := &b.classes[c]; !b.isDirect(int32(c)) {
				share := own.tasks * own.load / all
				tier.visits += share * own.uses[t].visits
				tier.jobs += share * own.uses[t].jobs
				b.workPerTask += share * own.uses[t].jobs * own.uses[t].mean
			}
		}
		b.jobsPerTask += tier.jobs
	}
}

// loneMix describes a fit whose tasks are all of one named class, or returns nil.
func loneMix(p *posterior.Posterior) *posterior.Mix {
	label := p.Trace.Label(trace.ClassLabel)
	if !label.Has(0) || p.Trace.Classes() != nil {
		return nil
	}
	jobs := make([]float64, len(p.Model.Queues))
	for _, j := range p.Trace.Jobs {
		jobs[j.Queue]++
	}
	mix := &posterior.Mix{Classes: label}
	for q, queue := range p.Model.Queues {
		mean := p.Estimates[q][posterior.MeanService]
		work := posterior.Work{Mean: queue.Mean, LogSD: mean.SD / mean.Mean, CV: queue.CV, Family: queue.Family}
		if work.Family == service.Mixture {
			work.Family = service.Lognormal // recorded times take its place, where they are known
		}
		works := slices.Repeat([]posterior.Work{work}, len(label.Values))
		works[label.Of[0]].Jobs = jobs[q]
		mix.Work = append(mix.Work, works)
		mix.Speeds = append(mix.Speeds, posterior.Speed{Mean: work.Mean, LogSD: work.LogSD})
	}
	return mix
}
