package breakdown

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// z90 is the half-width of a normal 90% interval, in SDs.
	z90 = 1.645
	// classScatter is the SD of the logs by which the work of classes is expected to differ.
	classScatter = 1
)

// A Class is what the requests of one kind did.
type Class struct {
	Name  string
	Place int // in the trace's label
	Tasks int
	// Direct says that they never used a pool.
	Direct bool
	// Response is as logged: the mean, the median, and the 95th and 99th percentiles.
	Response [4]float64
	// These are per task, along its critical path. The interval of Service is for the mean of all such
	// tasks, and that of Wait for the mean of these.
	Service, Wait stats.Summary
	// Busy is its share of all work, and Caused that of the blame for all waiting.
	Busy, Caused float64
	Outcomes     map[string]int
}

// Classes returns every class that has a task, those with the most work first. It is nil if the
// trace has no classes or the fit no draws.
func Classes(p *posterior.Posterior) []Class {
	t := p.Trace
	label := t.Label(trace.ClassLabel)
	if label == nil || !p.HasDraws() {
		return nil
	}
	tallies := make([]*classTally, len(label.Values))
	aside := t.Label(trace.AsideLabel)
	outcomes := t.Label(trace.OutcomeLabel)
	sizes := make([]int, len(tallies))
	for _, class := range label.Of {
		sizes[class]++
	}
	var c path
	for task, class := range label.Of {
		if tallies[class] == nil {
			tallies[class] = newClassTally(p, class, sizes[class])
		}
		c.follow(p, task)
		tallies[class].count(&c, task, aside, outcomes)
	}
	return describe(p, label, slices.DeleteFunc(tallies, func(t *classTally) bool { return t == nil }))
}

// A classTally sums the tasks of one class.
type classTally struct {
	*tally
	responses []float64
	work      stats.Group // per task, on its critical path
	busy      float64     // all its work
	direct    int
	outcomes  []int // by place in their label
}

func newClassTally(p *posterior.Posterior, class int32, tasks int) *classTally {
	t := &classTally{tally: newTally(p, p.Path.Complete()), responses: make([]float64, 0, tasks)}
	t.class = class
	if outcomes := p.Trace.Label(trace.OutcomeLabel); outcomes != nil {
		t.outcomes = make([]int, len(outcomes.Values))
	}
	return t
}

func (t *classTally) count(c *path, task int, aside, outcomes *trace.Label) {
	t.responses = append(t.responses, c.response)
	if outcomes != nil {
		t.outcomes[outcomes.Of[task]]++
	}
	// A freak stands for its class only where that has no other task.
	if aside.Is(task, trace.Freak) && cap(t.responses) > 1 && (t.tasks > 0 || len(t.responses) < cap(t.responses)) {
		return
	}
	var work float64
	t.add(c, func(_ int32, _, service float64) { work += service })
	t.work.Add(max(work, 1e-9))
	switch {
	case aside.Is(task, trace.Direct):
		t.direct++
	case len(c.times) == 1:
		t.busy += work
	default:
		for i := range c.times {
			t.busy += t.split(c.first + i).Service
		}
	}
}

func describe(p *posterior.Posterior, label *trace.Label, tallies []*classTally) []Class {
	// Those that use no pool say nothing of the work of those that do.
	groups := make([]stats.Group, len(tallies))
	var busy, waited float64
	for i, t := range tallies {
		if t.direct < t.tasks {
			groups[i] = t.work
		}
		busy += t.busy
	}
	shrunk := stats.Shrink(groups, classScatter)
	caused := make([]float64, len(label.Values))
	if p.Mix != nil {
		for _, byClass := range p.Mix.Caused {
			for class, wait := range byClass {
				caused[class] += wait
				waited += wait
			}
		}
	}
	classes := make([]Class, len(tallies))
	for i, t := range tallies {
		c := &classes[i]
		*c = Class{
			Name: cmp.Or(label.Values[t.class], trace.RareClass), Place: int(t.class), Tasks: len(t.responses), Direct: t.direct == t.tasks,
			Response: latency(t.responses), Busy: ratio(t.busy, busy), Caused: ratio(caused[t.class], waited), Outcomes: map[string]int{},
		}
		if c.Direct {
			shrunk[i] = stats.Shrink([]stats.Group{t.work}, classScatter)[0]
		}
		c.Service, c.Wait = t.estimates(shrunk[i])
		if len(tallies) == 1 && c.Wait.Mean > 0 {
			c.Caused = 1
		}
		for place, n := range t.outcomes {
			if n > 0 && place > 0 {
				c.Outcomes[p.Trace.Label(trace.OutcomeLabel).Values[place]] = n
			}
		}
	}
	slices.SortStableFunc(classes, func(a, b Class) int { return cmp.Or(cmp.Compare(b.Busy, a.Busy), b.Tasks-a.Tasks) })
	return classes
}

// estimates joins two doubts about a class's work: how much of its time was waiting, and how far
// these tasks stand for all. The means stay those of these tasks, so that they add up to the logged time.
func (t *classTally) estimates(own stats.Shrunk) (service, wait stats.Summary) {
	for _, tier := range t.breakdown().Tiers {
		service.Mean += tier.Service
		wait.Mean += tier.Wait
		wait.Low += tier.WaitLow
		wait.High += tier.WaitHigh
	}
	wait.SD = (wait.High - wait.Low) / (2 * z90)
	low := own.Mean * math.Exp(-z90*own.LogSD)
	high := own.Mean * math.Exp(z90*own.LogSD)
	if t.byClass() {
		// The draws have both doubts already. The queues' errors are taken to go together.
		low, high = 0, 0
		for q, sums := range t.queues {
			w := &t.posterior.Mix.Work[q][t.class]
			visits := ratio(sums.time/float64(t.tasks), w.Observed.Wait+w.Observed.Service)
			low += visits * w.Low
			high += visits * w.High
		}
	} else {
		low = max(own.Mean-math.Hypot(own.Mean-low, wait.High-wait.Mean), 0)
		high = own.Mean + math.Hypot(high-own.Mean, wait.Mean-wait.Low)
	}
	service.Low = min(low, service.Mean)
	service.High = max(high, service.Mean)
	service.SD = (service.High - service.Low) / (2 * z90)
	return service, wait
}

func latency(responses []float64) (l [4]float64) {
	for _, response := range responses {
		l[0] += response
	}
	l[0] /= float64(len(responses))
	for i, p := range [...]float64{0.5, 0.95, 0.99} {
		l[1+i] = stats.Select(responses, p)
	}
	return l
}
