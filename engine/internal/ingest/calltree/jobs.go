package calltree

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Repair is a kind of flaw in the spans that was worked around.
type Repair int

// Each repair counts spans, except for the last, which counts traces.
const (
	Duplicate     Repair = iota // dropped as a copy of another
	SharedID                    // a server span under its client's id
	RepeatedID                  // two unrelated spans with one id
	MissingParent               // its parent is in no file
	Cycle                       // its own ancestor
	Untimed                     // without a start or an end, or ending before it starts
	Readjusted                  // see [Span.Readjusted]
	Skew                        // moved onto its caller's clock
	Nameless                    // it names no service, though others do
	OutlivesRoot                // a trace with work after its root span has ended
	Repairs                     // how many kinds there are
)

// A Report accounts for what did not become jobs as it was.
type Report struct {
	Tasks   int
	Skipped trace.Tally // traces in which no span has both times
	Repairs [Repairs]trace.Tally
	Sample  Sample
	// Lookalikes are two services whose names differ only in letter case, if any.
	Lookalikes []string
}

// AddJobs adds a task for each trace to b, and empties the set. The function gives a trace's [trace.Row.Tag].
func (s *Set) AddJobs(b *trace.Builder, tagOf func(trace int) int32) *Report {
	report := &Report{}
	s.Process(Process{})
	traces := s.byTrace()
	n := newNetwork(s.processes, traces)
	report.Lookalikes = n.lookalikes()
	report.Repairs[Nameless] = n.nameless(traces)
	l := linker{network: n, report: report}
	for i, spans := range traces {
		if len(spans) == 0 {
			continue
		}
		first := spans[0].Place
		traces[i] = l.link(spans)
		if traces[i] == nil {
			report.Skipped.Add(first)
		}
	}
	c := clocks{network: n, report: report}
	c.measure(traces)

	// Cutting twice costs less than keeping every piece until the census is in.
	finder := visitFinder{network: n}
	cutter := cutter{network: n}
	all := census{steps: map[step]*stepTotal{}, firsts: map[int32][]int64{}}
	for i, spans := range traces {
		if spans != nil {
			c.align(spans)
			all.add(i, cutter.cut(finder.find(spans)))
		}
	}
	substantial, jobs := all.substantial()
	b.ReserveSpanJobs(jobs)
	queues := make([]int32, len(n.queues))
	for i, q := range n.queues {
		queues[i] = b.Queue([]byte(q.Name), []byte(q.Tier))
	}
	for i, spans := range traces {
		if spans == nil {
			continue
		}
		task := b.SpanTask(s.traces[i].id)
		root := spans[0]
		tag := tagOf(i)
		visits := finder.find(spans)
		for _, p := range cutter.cut(visits) {
			if v := p.visit; p.step.first || substantial[p.step] {
				b.AddSpanJob(trace.Row{Arrival: p.from, Departure: p.until, Queue: queues[v.queue], Task: task, Place: v.place, Tag: tag},
					trace.SpanJob{Release: v.until, Response: root.length(), Critical: v.criticalShare(p.interval), Visit: v.number + 1, Caller: v.caller + 1})
			}
		}
		if slices.ContainsFunc(visits, func(v visit) bool { return v.until > root.End+slack }) {
			report.Repairs[OutlivesRoot].Add(root.Place)
		}
		report.Tasks++
		report.Sample.add(s.traces[i].sampling)
		traces[i] = nil
	}
	*s = Set{}
	return report
}
