package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// Unobserved stands for a time that the input leaves empty.
const Unobserved = math.MinInt64

// NoTask is the [Row.Task] of a job that is a task by itself.
const NoTask = -1

// A Row is one job as an importer found it. Times are nanoseconds on the
// input's clock, which keeps epochs exact until the origin is known.
type Row struct {
	Arrival, Departure int64
	Queue, Task        int32 // from [Builder.Queue] and [Builder.Task]
	Place              Place

	leeway, call int32 // from 1, in the builder's; 0 for none
}

// A Place is a line of one of [Builder.Files].
type Place struct{ File, Line int32 }

// A Tally counts lines or tasks of one kind, and remembers the first.
type Tally struct {
	Count int
	First Place
}

// Add counts one more.
func (t *Tally) Add(at Place) {
	if t.Count++; t.Count == 1 {
		t.First = at
	}
}

// Oddities are the tasks about which a user should be told.
type Oddities struct {
	Unfinished  Tally // left out: no entry or no exit
	Overlapping Tally // kept: two jobs overlap by more than half the shorter
	Joined      Tally // kept: rows from several files
}

// A Builder makes a trace from rows in any order. Its zero value is empty.
type Builder struct {
	Files []string // names, for errors
	// Resolution is the step of the input's times in seconds, where it is
	// coarser than the times themselves show.
	Resolution float64
	TextBytes  int // kept of ids

	rows       []Row
	queues     []Queue
	queueIndex map[string]int32
	ids        []string
	taskIndex  map[string]int32
	counters   map[int32]int64 // by row
	leeways    []Leeway
	calls      []SpanJob
}

// Queue returns the number of the named queue. An empty tier is worked out from
// the names of all queues. Names past the limit are cut to it.
func (b *Builder) Queue(name, tier []byte) int32 {
	name = cutName(name)
	q, ok := b.queueIndex[string(name)]
	if !ok {
		if b.queueIndex == nil {
			b.queueIndex = map[string]int32{}
		}
		q = int32(len(b.queues))
		b.queues = append(b.queues, Queue{Name: string(name), Tier: string(cutName(tier))})
		b.queueIndex[b.queues[q].Name] = q
	}
	return q
}

func cutName(name []byte) []byte {
	if limit.Name.Passed(len(name)) {
		return bytes.ToValidUTF8(name[:limit.Name.Most()], nil)
	}
	return name
}

// Queues returns how many queues have been named.
func (b *Builder) Queues() int { return len(b.queues) }

// IsPartOfQueue reports whether name is no known queue's, but begins one's.
func (b *Builder) IsPartOfQueue(name []byte) bool {
	_, known := b.queueIndex[string(name)]
	return !known && slices.ContainsFunc(b.queues, func(q Queue) bool { return strings.HasPrefix(q.Name, string(name)) })
}

// Task returns the number of the task with this id.
func (b *Builder) Task(id []byte) int32 {
	task, ok := b.taskIndex[string(id)]
	if !ok {
		if b.taskIndex == nil {
			b.taskIndex = map[string]int32{}
		}
		task = int32(len(b.ids))
		b.ids, b.TextBytes = append(b.ids, string(id)), b.TextBytes+len(id)
		b.taskIndex[b.ids[task]] = task
	}
	return task
}

// Add adds a job.
func (b *Builder) Add(r Row) {
	if len(b.rows) == cap(b.rows) {
		b.rows = slices.Grow(b.rows, len(b.rows)) // append's slower growth copies five times as much
	}
	b.rows = append(b.rows, r)
}

// AddCounted adds a job with the counter of its task, which is at least 1.
func (b *Builder) AddCounted(r Row, counter int64) {
	if b.counters == nil {
		b.counters = map[int32]int64{}
	}
	b.counters[int32(len(b.rows))] = counter
	b.Add(r)
}

// AddPlaced adds a job that was placed within a coarse stamp. Of a task with several
// jobs, the first in its path gives the leeway.
func (b *Builder) AddPlaced(r Row, leeway Leeway) {
	b.leeways = append(b.leeways, leeway)
	r.leeway = int32(len(b.leeways))
	b.Add(r)
}

// Errorf returns an input error about a place.
func (b *Builder) Errorf(at Place, format string, args ...any) error {
	return &fault.Input{File: b.Files[at.File], Line: int(at.Line), Cause: fmt.Sprintf(format, args...)}
}

// A draft is a task whose jobs are rows[start:end].
type draft struct {
	entry, counter int64
	start, end     int32
}

// Build returns the trace, which has no tasks if no row was usable. The builder
// cannot be used again.
func (b *Builder) Build() (*Trace, Oddities, error) {
	var odd Oddities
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
	return b.assemble(usable), odd, nil
}

// groupByTask brings each task's rows together, keeping their order.
func (b *Builder) groupByTask() ([]draft, error) {
	if len(b.ids) == 0 {
		drafts := make([]draft, len(b.rows))
		for i := range drafts {
			drafts[i] = draft{start: int32(i), end: int32(i + 1), counter: b.counters[int32(i)]}
		}
		return drafts, nil
	}
	b.nameLoneRows()
	drafts := make([]draft, len(b.ids))
	for _, r := range b.rows {
		if r.Task == NoTask {
			return nil, b.Errorf(r.Place, "this file has no task ids and another has: read them separately")
		}
		if drafts[r.Task].end++; r.call == 0 && limit.Spans.Passed(int(drafts[r.Task].end)) {
			return nil, b.Errorf(r.Place, "%v", limit.Spans.Check(int(drafts[r.Task].end)))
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
