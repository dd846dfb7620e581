package trace

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// A draft is a task whose jobs are rows[start:end].
type draft struct {
	entry, counter int64
	start, end     int32
}

// Build returns the trace, which has no tasks if no row was usable. The builder
// cannot be used again.
func (b *Builder) Build() (*Trace, Oddities, error) {
	var odd Oddities
	b.nameLoneRows()
	drafts, err := b.groupByTask()
	if err != nil {
		return nil, odd, err
	}
	usable := drafts[:0]
	for _, d := range drafts {
		path := b.rows[d.start:d.end]
		finished, err := b.arrangePath(path, &odd)
		if err != nil {
			return nil, odd, err
		}
		if finished {
			d.entry = path[0].Arrival
			usable = append(usable, d)
		}
	}
	slices.SortFunc(usable, func(x, y draft) int {
		if x.entry != y.entry {
			return cmp.Compare(x.entry, y.entry)
		}
		return cmp.Or(cmp.Compare(x.counter, y.counter),
			cmp.Compare(b.rows[x.end-1].Departure, b.rows[y.end-1].Departure), cmp.Compare(x.start, y.start))
	})
	if err := b.checkCounters(usable); err != nil {
		return nil, odd, err
	}
	b.tasks = usable
	return b.assemble(usable), odd, nil
}

// RowsOf returns the rows of a task of the trace that was built, in the order of its path.
func (b *Builder) RowsOf(task int) []Row { return b.rows[b.tasks[task].start:b.tasks[task].end] }

// groupByTask brings each task's rows together, keeping their order.
func (b *Builder) groupByTask() ([]draft, error) {
	if len(b.ids) == 0 {
		drafts := make([]draft, len(b.rows))
		for i := range drafts {
			drafts[i] = draft{start: int32(i), end: int32(i + 1), counter: b.counters[int32(i)]}
		}
		return drafts, nil
	}
	drafts := make([]draft, len(b.ids))
	for _, r := range b.rows {
		if r.Task == NoTask {
			return nil, b.Errorf(r.Place, "this file has no task ids and another has: read them separately")
		}
		drafts[r.Task].end++
		if r.call == 0 && limit.Spans.Passed(int(drafts[r.Task].end)) {
			return nil, fault.At(b.Files[r.Place.File], int(r.Place.Line), limit.Spans.Refusal(float64(drafts[r.Task].end)))
		}
	}
	var start int32
	for i, d := range drafts {
		drafts[i] = draft{start: start, end: start}
		start += d.end
	}
	grouped := make([]Row, len(b.rows))
	for i, r := range b.rows {
		d := &drafts[r.Task]
		grouped[d.end] = r
		d.end++
		if counter, ok := b.counters[int32(i)]; ok {
			if d.counter != 0 && d.counter != counter {
				return nil, b.Errorf(r.Place, "task %q has counter %d here and %d on an earlier row", b.ids[r.Task], counter, d.counter)
			}
			d.counter = counter
		}
	}
	b.rows = grouped
	return slices.DeleteFunc(drafts, func(d draft) bool { return d.start == d.end }), nil
}

func (b *Builder) checkCounters(drafts []draft) error {
	if b.counters == nil {
		return nil
	}
	for i, d := range drafts {
		at := b.rows[d.start].Place
		if d.counter == 0 {
			return b.Errorf(at, "this task has no counter, and others have one")
		}
		if i > 0 && d.counter <= drafts[i-1].counter {
			return b.Errorf(at, "the counter must rise with each task that enters, but is %d here and %d for the task before (line %d)",
				d.counter, drafts[i-1].counter, b.rows[drafts[i-1].start].Place.Line)
		}
	}
	return nil
}

// Below this many seconds a float64 keeps nanoseconds, so no origin is needed.
const smallClock = 1_000_000

func (b *Builder) assemble(drafts []draft) *Trace {
	t := &Trace{Queues: b.queues, Jobs: make([]Job, 0, len(b.rows)), Starts: make([]int32, 1, len(drafts)+1)}
	if len(drafts) == 0 {
		return t
	}
	if first := drafts[0].entry / Second; first > smallClock || first < -smallClock {
		t.Origin = first
	}
	step := int64(Second) // the largest power of ten that divides every time
	seconds := func(ns int64) float64 {
		if ns == Unobserved {
			return math.NaN()
		}
		for ns%step != 0 {
			step /= 10
		}
		return Seconds(ns, t.Origin)
	}
	for _, d := range drafts {
		for _, r := range b.rows[d.start:d.end] {
			t.Jobs = append(t.Jobs, Job{Arrival: seconds(r.Arrival), Departure: seconds(r.Departure), Queue: r.Queue})
		}
		t.Starts = append(t.Starts, int32(len(t.Jobs)))
		if len(b.ids) > 0 {
			t.IDs = append(t.IDs, b.ids[b.rows[d.start].Task])
		}
		if at := b.rows[d.start].leeway; at > 0 {
			if t.Leeways == nil {
				t.Leeways = make([]Leeway, len(drafts))
			}
			t.Leeways[t.Tasks()-1] = b.leeways[at-1]
		}
		if b.counters != nil {
			t.Counters = append(t.Counters, d.counter)
		}
	}
	b.assembleCalls(t, drafts)
	t.Resolution = max(b.Resolution, float64(step)/Second)
	for q, implied := range impliedTiers(t.Queues) {
		t.Queues[q].Tier = cmp.Or(t.Queues[q].Tier, implied.Tier)
	}
	t.arrangeQueues()
	return t
}
