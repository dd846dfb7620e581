package predict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// passJobs bounds one pass through a schedule. A longer one has each interval cut short.
	passJobs = 300_000
	// maxPasses measures the ends of a 90% interval to about a twentieth of its width.
	maxPasses = 1000
	// A pass starts settled at its first rate, or at this utilisation if that is less.
	heaviestStart = 0.8
)

// scheduled returns a schedule as traffic, with the recorded burstiness within each interval.
func (l *layout) scheduled(schedule []trace.Interval) *traffic {
	t := l.steady(0, false)
	pattern := t.levels[0]
	t.levels = nil
	growth := l.growth(nil)
	var before float64 // tasks, so that what rounding leaves over is carried on
	for i, interval := range schedule {
		after := before + float64(interval.Tasks)
		pattern.tasks = math.Ceil(growth*after) - math.Ceil(growth*before)
		before = after
		pattern.length = trace.IntervalEnd(schedule, i) - interval.Start
		pattern.rate = pattern.tasks / pattern.length
		t.levels = append(t.levels, pattern)
	}
	t.sustained = min(l.sustained(), trace.IntervalEnd(schedule, len(schedule)-1)-schedule[0].Start)
	t.knownPeak = t.peakRate(nil)
	return t
}

// Kept returns the share of each interval of the schedule that is simulated.
func (s *Scenario) Kept() float64 { return min(passJobs/s.scheduledJobs(), 1) }

func (s *Scenario) scheduledJobs() (jobs float64) {
	for _, l := range s.traffic.levels {
		jobs += l.tasks * s.costPerTask()
	}
	return jobs
}

// passCost is in jobs, with those that it takes to set a pass up.
func (s *Scenario) passCost() float64 { return min(s.scheduledJobs(), passJobs) + 1000 }

func (s *Scenario) passesFor(e Effort) int {
	return int(min(max(2*float64(e.least)*e.jobs/s.passCost(), e.total/s.passCost(), float64(e.least)/2), maxPasses))
}

// follow makes passes through the schedule, each in another world. What they measure differs by
// chance as well as by doubt, as the real thing will.
func (s *Scenario) follow(passes int, work pace.Pace) (*Response, error) {
	results := make([]passResult, passes)
	// Short passes go several to a turn.
	group := max(1, int(Look.jobs/s.passCost()))
	err := inParallel(work, 0, (passes+group-1)/group, func(turn int) (err error) {
		for i := turn * group; i < min((turn+1)*group, passes) && err == nil; i++ {
			results[i], err = s.pass(s.worlds[i%len(s.worlds)], i)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var draws []Latency
	for _, p := range results {
		if p.all != nil {
			draws = append(draws, *p.all)
		}
	}
	if draws == nil {
		return nil, fault.NewOption(fault.NoRequests, "schedule", "there are so few requests that none of them uses a pool")
	}
	r := newResponse(draws, stats.Summarize)
	r.classes = classesOfPasses(results)
	r.Bins = make([]*stats.Summary, len(s.traffic.levels))
	var column []float64
	for k := range r.Bins {
		column = column[:0]
		for _, p := range results {
			if !math.IsNaN(p.means[k]) {
				column = append(column, p.means[k])
			}
		}
		if len(column) > 0 {
			r.Bins[k] = new(stats.Summarize(column))
		}
	}
	return r, nil
}

// A passResult is what one pass measured. A latency is nil, and a mean NaN, where it had no task.
type passResult struct {
	all     *Latency
	classes []*Latency
	means   []float64 // by interval
}

func newPassResult(t *tally, totals, counts []float64) passResult {
	latencyOf := func(h *histogram) *Latency {
		if h == nil || h.n == 0 {
			return nil
		}
		return new(h.latency())
	}
	floats.Div(totals, counts)
	r := passResult{all: latencyOf(t.all), means: totals}
	for _, h := range t.classes {
		r.classes = append(r.classes, latencyOf(h))
	}
	return r
}

func (s *Scenario) pass(w *world, number int) (passResult, error) {
	rng := random.New(s.seed, firstRunStream+number)
	levels := s.traffic.levels
	kept := s.Kept()
	d := w.newDriver(s.traffic, w.drawSupplies(rng), rng)
	capacity, _ := w.capacity()
	totals := make([]float64, len(levels))
	counts := make([]float64, len(levels))
	backlogs := backlogDelays(levels, capacity)
	measured := newTally(nil)
	if s.byClass {
		measured = newTally(slices.Repeat([]float64{1}, len(s.classes)))
	}
	d.measure(measured, func(bin int32, response float64) float64 {
		// An interval that is cut short builds up that much less of a backlog.
		response += (1 - kept) * backlogs[bin]
		totals[bin] += response
		counts[bin]++
		return response
	})
	start, end := s.edge(0, 1), s.edge(len(levels)-1, -1)
	start.rate = min(start.rate, heaviestStart*capacity)
	if start.rate > 0 {
		d.feed(&start, int(min(4*w.longestMemory(s.traffic.dispersion, &start, start.rate)+3*start.rate*s.workPerTask+10, s.affordable(passJobs))), simulate.Unmeasured)
	}
	var scripts []*simulate.Visit
	var gaps []float64
	for k := range levels {
		count := int(math.Ceil(kept * levels[k].tasks))
		scripts = scripts[:0]
		gaps = gaps[:0]
		if count == 0 {
			d.now += kept * levels[k].length
			continue
		}
		// The gaps are fitted round a circle, which is cut at random. Exponential ones then
		// leave the entries uniform.
		for range count {
			script, gap := d.next(&levels[k])
			scripts = append(scripts, script)
			gaps = append(gaps, gap+1e-12)
		}
		length := float64(count) / levels[k].rate
		total := sum(gaps)
		first := 0
		offset := -rng.Float64() * total
		for ; offset < 0; first++ {
			offset += gaps[first%len(gaps)]
		}
		for i := first; i < first+len(gaps); i++ {
			d.enter(d.now+length*min(offset/total, 1), scripts[i%len(gaps)], int32(k))
			offset += gaps[i%len(gaps)]
		}
		d.now += length
		d.entered += count
	}
	err := d.finish(&end)
	return newPassResult(measured, totals, counts), err
}

// edge returns the load at one end of the schedule, which is taken to go on beyond it. It
// averages over enough intervals to be more than chance.
func (s *Scenario) edge(from, direction int) level {
	const enough, mostIntervals = 200, 5
	edge := s.traffic.levels[from]
	duration := 0.0
	edge.tasks = 0
	for i := range min(mostIntervals, (len(s.traffic.levels)+1)/2) {
		l := &s.traffic.levels[from+direction*i]
		edge.tasks += l.tasks
		duration += l.length
		if edge.tasks >= enough || edge.tasks == 0 {
			break
		}
	}
	edge.rate = edge.tasks / duration
	return edge
}

// backlogDelays returns each interval's mean delay if tasks were a fluid.
func backlogDelays(levels []level, capacity float64) []float64 {
	delays := make([]float64, len(levels))
	var delay float64
	for k, l := range levels {
		slope := l.rate/capacity - 1
		lasts := l.length
		if slope < 0 {
			lasts = min(lasts, delay/-slope)
		}
		delays[k] = (delay + slope*lasts/2) * lasts / l.length
		delay = max(delay+slope*lasts, 0)
	}
	return delays
}
