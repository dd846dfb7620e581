package predict

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// A level has at least levelTasks, which measure its rate to 10%.
	levelTasks, maxLevels = 100, 20
	// partsOfLevel is the pieces whose differences show how much a rate varies by chance.
	partsOfLevel = 10
	// varyingF is the ratio of variances that steady traffic passes once in 100 times, on 3 levels.
	varyingF = 5.5
	// excerptsOfLevel is the runs of tasks that are kept of each level of a long trace.
	excerptsOfLevel = 4
	// maxRestored bounds the entries of a sample that are put back.
	maxRestored = 2_000_000
)

// arrivals describes when tasks entered: a profile of rates, and the gaps within it.
type arrivals struct {
	levels []level // one if the rate was steady; none if the trace has no rate
	burstiness
	// gaps follow each of tasks, in units of their level's mean gap. They are nil for Poisson
	// arrivals. Tasks is nil for a sample, whose gaps are of hidden tasks too.
	gaps  []float32
	tasks []int32
	// guessed is set if the trace is a sample that does not show how entries bunch.
	guessed bool

	// These are set if there are classes.
	sequence []int32   // the class of each of tasks
	mix      *levelMix // of all levels together
	bunching float64   // as [measureBunching] finds it
}

// A level is a stretch with one rate.
type level struct {
	rate, tasks float64
	rateError   float64 // the standard error of its log
	first, end  int     // in gaps
	length      float64 // in seconds, for an interval of a schedule

	mix *levelMix // nil without classes
	// hefts holds, by slot, the work that its tasks bring over what as many others do. It may be nil.
	hefts []float64
	// surge is its tasks over those of the average level, if the loads of classes have made them differ.
	surge float64
}

// weight is 1 as a rule, since levels are cut to equal counts.
func (l *level) weight() float64 { return cmp.Or(l.surge, 1) }

func (l *level) heft(u *unit) float64 {
	if l.hefts == nil {
		return 1
	}
	return l.hefts[u.slot]
}

// newArrivals describes those of a whole trace. The classes come from the part that was fitted, if there is a mix.
func (b *Basis) newArrivals(t, fitted *trace.Trace, mix *posterior.Mix, rng *rand.Rand) (a arrivals) {
	label := fitted.Label(trace.ClassLabel)
	var tilts [][]float64
	if mix != nil {
		defer func() { a.addMixes(label, tilts) }()
	}
	entries, stands := allEntries(t, rng)
	gaps := gapsOf(entries, t)
	if sum(gaps) == 0 {
		return a
	}
	a.burstiness = measureBurstiness(gaps)
	a.guessed = t.ObservedShare() < 1
	if stands > 1 { // thinning hides all but the slow changes
		a.burstiness = burstiness{dispersion: 1}
	}
	scripted := t.ObservedShare() == 1 && t.Tasks() == fitted.Tasks()
	if mix != nil && scripted {
		bunched := measureBunching(b.workOfTasks(mix, label))
		a.bunching = bunched.dispersion
		a.block = max(a.block, bunched.block)
	}
	if count := levelCount(len(gaps)); mix != nil && count > 1 {
		starts := make([]float64, count)
		for k := range starts {
			starts[k] = entries[k*len(gaps)/count]
		}
		tilts = b.tiltsOf(fitted, starts, a.bunching)
	}
	a.levels = levelsOf(gaps, a.dispersion, tilts != nil)
	kept := scriptJobs
	if t.ObservedShare() == 1 {
		kept = affordableTasks(t)
	}
	for i := range a.levels {
		l := &a.levels[i]
		l.rate = stands * l.rate
		l.tasks = stands * l.tasks
		if a.block > 0 {
			a.keepGaps(l, gaps, max(kept/len(a.levels), excerptsOfLevel))
		}
	}
	if !scripted {
		a.tasks = nil
	}
	return a
}

// allEntries returns the times at which tasks entered, with hidden ones put back at random
// where their number is known. Otherwise it also returns how many each stands for.
func allEntries(t *trace.Trace, rng *rand.Rand) (entries []float64, stands float64) {
	for task := range t.Tasks() {
		entries = append(entries, t.Entry(task))
	}
	share := t.ObservedShare()
	if share == 1 || t.Counters == nil && t.Counts == nil || float64(t.Tasks())/share > maxRestored || t.Tasks() < 2 {
		return entries, 1 / share
	}
	var hidden []trace.Interval
	for i, c := range t.Counts {
		observed := t.EnteredBefore(trace.IntervalEnd(t.Counts, i)) - t.EnteredBefore(c.Start)
		hidden = append(hidden, trace.Interval{Start: c.Start, Tasks: max(c.Tasks-int64(observed), 0)})
	}
	for i, counter := range t.Counters {
		hidden = append(hidden, trace.Interval{Start: entries[i], Tasks: t.Counters[min(i+1, len(t.Counters)-1)] - counter - 1})
		hidden[i].Tasks = max(hidden[i].Tasks, 0)
	}
	entries = append(entries, simulate.Scheduled(hidden, rng)...)
	slices.Sort(entries)
	return entries, 1
}

// gapsOf returns the gaps between entries. The few pauses that dwarf all others, as between
// two days' files, are cut short: they are no part of the load.
func gapsOf(entries []float64, t *trace.Trace) []float64 {
	const few, dwarfs = 10, 10
	gaps := make([]float64, len(entries)-1)
	longest := make([]float64, few)
	for i := range gaps {
		gaps[i] = entries[i+1] - entries[i]
		if gaps[i] > longest[0] {
			longest[0] = gaps[i]
			slices.Sort(longest)
		}
	}
	if len(gaps) < 2*few {
		return gaps
	}
	pause := dwarfs * longest[0]
	for task := range t.Tasks() {
		pause = max(pause, t.Response(task))
	}
	for i := range gaps {
		gaps[i] = min(gaps[i], pause)
	}
	return gaps
}

func levelCount(gaps int) int {
	return min(gaps/levelTasks, max(maxLevels/2, min(gaps/(10*levelTasks), maxLevels)))
}

// levelsOf cuts the gaps into levels of equal counts, if their rates differ by more than chance or their
// mixes do, and shrinks each rate towards the mean by the part that chance explains.
func levelsOf(gaps []float64, dispersion float64, mixVaries bool) []level {
	n := len(gaps)
	total := sum(gaps)
	newLevel := func(first, end int, duration float64) level {
		tasks := float64(end - first)
		return level{rate: tasks / duration, tasks: tasks, rateError: math.Sqrt(dispersion / tasks), first: first, end: end}
	}
	count := levelCount(n)
	if count < 2 {
		return []level{newLevel(0, n, total)}
	}
	// Square roots keep one long part from swamping the rest.
	root := func(i, of int) float64 {
		first, end := i*n/of, (i+1)*n/of
		return math.Sqrt(sum(gaps[first:end]) / float64(end-first))
	}
	means := make([]float64, count)
	var within, among float64
	for i := range means {
		var squares float64
		for k := range partsOfLevel {
			x := root(i*partsOfLevel+k, count*partsOfLevel)
			means[i] += x / partsOfLevel
			squares += x * x
		}
		within += (squares - partsOfLevel*means[i]*means[i]) / float64(count*(partsOfLevel-1))
	}
	centre := sum(means) / float64(count)
	for _, mean := range means {
		among += partsOfLevel * (mean - centre) * (mean - centre) / float64(count-1)
	}
	const slight = 0.01 // of the root, so 2% of the rate
	needed := 1 + (varyingF-1)*math.Sqrt(2/float64(count-1))
	steady := among <= needed*within || among < partsOfLevel*slight*slight*centre*centre
	if steady && !mixVaries {
		return []level{newLevel(0, n, total)}
	}
	levels := make([]level, count)
	keep := 1 - within/among
	if steady {
		keep = 0
	}
	var shrunk float64
	for i := range levels {
		first, end := i*n/count, (i+1)*n/count
		// Entries that share one stamp are given a thousandth of the mean gap.
		duration := math.Pow(max(sum(gaps[first:end])*float64(count)/total, 1e-3), keep)
		levels[i] = newLevel(first, end, duration)
		shrunk += duration
	}
	for i := range levels {
		levels[i].rate *= shrunk / total
		if steady {
			levels[i].rateError = math.Sqrt(dispersion / float64(n))
		}
	}
	return levels
}

// keepGaps stores up to most of a level's gaps, in a few unbroken runs.
func (a *arrivals) keepGaps(l *level, gaps []float64, most int) {
	start := len(a.gaps)
	n := l.end - l.first
	var total float64
	for k := range excerptsOfLevel {
		first, end := l.first+k*n/excerptsOfLevel, l.first+(k+1)*n/excerptsOfLevel
		for i := first; i < min(end, first+most/excerptsOfLevel+1); i++ {
			a.gaps = append(a.gaps, float32(gaps[i]))
			a.tasks = append(a.tasks, int32(i))
			total += gaps[i]
		}
	}
	l.first = start
	l.end = len(a.gaps)
	for i := l.first; i < l.end; i++ {
		a.gaps[i] *= float32(float64(l.end-l.first) / total)
		if total == 0 {
			a.gaps[i] = 1
		}
	}
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}
