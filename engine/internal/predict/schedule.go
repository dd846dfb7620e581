package predict

import (
	"math"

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
func (b *Basis) scheduled(schedule []trace.Interval) *traffic {
	t := b.steady(0, false)
	pattern := t.levels[0]
	t.levels = nil
	for i, interval := range schedule {
		pattern.tasks = float64(interval.Tasks)
		pattern.length = trace.IntervalEnd(schedule, i) - interval.Start
		pattern.rate = pattern.tasks / pattern.length
		t.levels = append(t.levels, pattern)
	}
	t.sustained = min(sustainedWork*b.workPerTask, trace.IntervalEnd(schedule, len(schedule)-1)-schedule[0].Start)
	t.knownPeak = t.peakRate(nil)
	return t
}

// Kept returns the share of each interval of the schedule that is simulated.
func (s *Scenario) Kept() float64 { return min(passJobs/s.scheduledJobs(), 1) }

func (s *Scenario) scheduledJobs() (jobs float64) {
	for _, l := range s.traffic.levels {
		jobs += l.tasks * s.jobsPerTask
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
	draws := make([]Latency, passes)
	means := make([][]float64, passes)
	// Short passes go several to a turn.
	group := max(1, int(Look.jobs/s.passCost()))
	err := inParallel(work, 0, (passes+group-1)/group, func(turn int) (err error) {
		for i := turn * group; i < min((turn+1)*group, passes) && err == nil; i++ {
			draws[i], means[i], err = s.pass(s.worlds[i%len(s.worlds)], i)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	r := newResponse(draws, stats.Summarize)
	column := make([]float64, passes)
	r.Bins = make([]*stats.Summary, len(s.traffic.levels))
	for k, interval := range s.traffic.levels {
		for i := range column {
			column[i] = means[i][k]
		}
		if interval.tasks > 0 {
			r.Bins[k] = new(stats.Summarize(column))
		}
	}
	return r, nil
}

func (s *Scenario) pass(w *world, number int) (all Latency, means []float64, err error) {
	rng := random.New(s.seed, firstRunStream+number)
	levels := s.traffic.levels
	kept := s.Kept()
	d := w.newDriver(s.traffic, w.drawSupplies(rng), rng)
	capacity, _ := w.capacity()
	counts := make([]int, len(levels))
	means = make([]float64, len(levels))
	backlogs := backlogDelays(levels, capacity)
	var h histogram
	d.TaskEnded = func(bin int32, response float64) {
		// An interval that is cut short builds up that much less of a backlog.
		response += (1 - kept) * backlogs[bin]
		means[bin] += response / float64(counts[bin])
		h.add(response)
	}
	start, end := s.edge(0, 1), s.edge(len(levels)-1, -1)
	start.rate = min(start.rate, heaviestStart*capacity)
	if start.rate > 0 {
		d.feed(&start, int(min(4*w.longestMemory(s.traffic.dispersion, start.rate)+3*start.rate*s.workPerTask+10, passJobs/s.jobsPerTask)), simulate.Unmeasured)
	}
	var scripts []int
	var gaps []float64
	for k := range levels {
		counts[k] = int(math.Ceil(kept * levels[k].tasks))
		scripts = scripts[:0]
		gaps = gaps[:0]
		if counts[k] == 0 {
			d.now += kept * levels[k].length
			continue
		}
		// The gaps are fitted round a circle, which is cut at random. Exponential ones then
		// leave the entries uniform.
		for range counts[k] {
			script, gap := d.next(&levels[k])
			scripts = append(scripts, script)
			gaps = append(gaps, gap+1e-12)
		}
		length := float64(counts[k]) / levels[k].rate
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
		d.entered += counts[k]
	}
	if err := d.finish(&end); err != nil {
		return all, nil, err
	}
	return h.latency(), means, nil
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
