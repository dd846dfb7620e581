package table

import (
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// noHost is the queue, for now, of a request that names no host.
const noHost = -1

// A loadRun is the samples of a load tool: a stamp and milliseconds each.
type loadRun struct {
	file           *grid
	out            *collect.Collector
	stamp, elapsed *times.Column
	describe       func(record) collect.Request
}

func newLoadRun(g *grid, out *collect.Collector, stamp, elapsed int, describe func(record) collect.Request) loadRun {
	return loadRun{file: g, out: out, describe: describe, stamp: g.clock(stamp, true, out.Options), elapsed: g.clock(elapsed, false, out.Options)}
}

// scan calls add with each row and its job, which starts at the stamp.
func (l loadRun) scan(ignore func(record) bool, url int, add func(record, trace.Row)) error {
	field, err := l.file.classField(l.out.Options)
	if err != nil {
		return err
	}
	rows := scan{
		grid: l.file, out: l.out, spelling: times.Spelling{l.stamp, l.elapsed}, lenient: true, ignore: ignore,
		width: max(l.stamp.Index, l.elapsed.Index) + 1, settled: l.settleUnits,
	}
	rows.add = func(row record) error {
		at, err := l.stamp.ParseMoment(row.cell(l.stamp.Index))
		if err != nil {
			return err
		}
		elapsed, err := l.elapsed.Parse(row.cell(l.elapsed.Index))
		if err != nil {
			return err
		}
		if !at.HasDay || at.Unix() < 0 || elapsed < 0 || at.Unix() > times.Max-elapsed || row.open && len(row.cells) < len(l.file.names) {
			return times.ErrNotTime
		}
		job := trace.Row{Arrival: at.Unix(), Departure: at.Unix() + elapsed, Queue: noHost, Task: trace.NoTask, Place: l.out.Place(row.line)}
		if host := lex.HostOfURL(row.cell(url)); len(host) > 0 {
			job.Queue = l.out.Queue(host, nil)
		}
		request := l.describe(row)
		request.Field = row.label(field)
		job.Tag = l.out.Tag(&request)
		add(row, job)
		return nil
	}
	return rows.run()
}

func (l loadRun) settleUnits() error {
	l.elapsed.Measure = times.MeasureOf(times.Milliseconds)
	l.stamp.Measure = times.MeasureOf(l.stamp.Epoch())
	if first := l.stamp.First; first.Line > 0 && (!l.stamp.Dates && !l.stamp.Measure.Known() || isTimeOfDay(first.Text)) {
		return l.file.ErrorAt(first.Line, fault.BadRow, "the time %s is neither a Unix time nor a date", lex.Excerpt(first.Text))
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
		shared = l.out.Queue(collect.OnlyQueue, nil)
	}
	for i := range jobs {
		if jobs[i].Queue == noHost {
			jobs[i].Queue = shared
		}
	}
}

// addJobs hands the jobs over. advice says how to get finer stamps than seconds.
func (l loadRun) addJobs(s stampedJobs, advice string) {
	if s.warnIfCoarse(l.out, l.file.Name, advice) {
		s.addCoarse(l.out)
		return
	}
	for _, job := range s.jobs {
		l.out.Add(job)
	}
}
