package ingest

import (
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// noHost is the queue, for now, of a request that names no host.
const noHost = -1

// A loadRun is the samples of a load tool: a stamp and milliseconds each.
type loadRun struct {
	file           *grid
	out            *collector
	stamp, elapsed *columnClock
}

func newLoadRun(g *grid, out *collector, stamp, elapsed int) loadRun {
	return loadRun{file: g, out: out, stamp: g.clock(stamp, true, out.opts), elapsed: g.clock(elapsed, false, out.opts)}
}

// scan calls add with each row and its job, which starts at the stamp.
func (l loadRun) scan(ignore func(record) bool, url int, add func(record, trace.Row)) error {
	rows := scan{
		grid: l.file, out: l.out, spelling: spelling{l.stamp, l.elapsed}, lenient: true, ignore: ignore,
		width: max(l.stamp.column, l.elapsed.column) + 1, settled: l.settleUnits,
	}
	rows.add = func(row record) error {
		at, err := l.stamp.parseMoment(row.cell(l.stamp.column))
		if err != nil {
			return err
		}
		elapsed, err := l.elapsed.parse(row.cell(l.elapsed.column))
		if err != nil {
			return err
		}
		if !at.hasDay || at.unix() < 0 || elapsed < 0 || at.unix() > maxTime-elapsed || row.open && len(row.cells) < len(l.file.names) {
			return errNotTime
		}
		job := trace.Row{Arrival: at.unix(), Departure: at.unix() + elapsed, Queue: noHost, Task: trace.NoTask, Place: l.out.place(row.line)}
		if host := hostOfURL(row.cell(url)); len(host) > 0 {
			job.Queue = l.out.Queue(host, nil)
		}
		add(row, job)
		return nil
	}
	return rows.run()
}

func (l loadRun) settleUnits() error {
	l.elapsed.measure = measureOf(milliseconds)
	l.stamp.measure = measureOf(l.stamp.epoch())
	if first := l.stamp.first; first.line > 0 && (!l.stamp.dates && !l.stamp.measure.known() || isTimeOfDay(first.text)) {
		return l.file.errorAt(first.line, fault.BadRow, "the time %s is neither a Unix time nor a date", excerpt(first.text))
	}
	return nil
}

// nameHosts puts the jobs that name no host with the others, if those share one.
// Jobs at the queue apart are at no host.
func (l loadRun) nameHosts(jobs []trace.Row, apart int32) {
	shared := int32(noHost)
	hosts := 0
	for _, job := range jobs {
		if job.Queue != noHost && job.Queue != apart && job.Queue != shared {
			shared = job.Queue
			hosts++
		}
	}
	if hosts != 1 {
		shared = l.out.Queue(onlyQueue, nil)
	}
	for i := range jobs {
		if jobs[i].Queue == noHost {
			jobs[i].Queue = shared
		}
	}
}

// addJobs hands the jobs over. advice says how to get finer stamps than seconds.
func (l loadRun) addJobs(s stampedJobs, advice string) {
	if s.warnIfCoarse(l.out, l.file.name, advice) {
		s.addCoarse(l.out)
		return
	}
	for _, job := range s.jobs {
		l.out.Add(job)
	}
}
