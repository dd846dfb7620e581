package trace

import (
	"bytes"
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
	Tag                int32 // the importer's own; see [Builder.RowsOf]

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
	t.Count++
	if t.Count == 1 {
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
	TextBytes  int // kept of ids and labels

	rows       []Row
	queues     []Queue
	queueIndex map[string]int32
	ids        []string
	taskIndex  map[string]int32
	counters   map[int32]int64 // by row
	leeways    []Leeway
	calls      []SpanJob
	tasks      []draft // once built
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
		b.ids = append(b.ids, string(id))
		b.TextBytes += len(id)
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
	return &fault.Input{File: b.Files[at.File], Line: int(at.Line), Cause: fmt.Sprintf(format, args...), Code: fault.BadTrace}
}
