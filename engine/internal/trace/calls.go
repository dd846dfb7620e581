package trace

import (
	"slices"
	"strconv"
)

// A SpanJob is what a job made from spans has beside its [Row], in nanoseconds.
type SpanJob struct {
	Response int64 // of its task

	// As in [Call].
	Release       int64
	Critical      float32
	Visit, Caller int32
}

// SpanTask returns the number of a new task for [Builder.AddSpanJob]. Rows of a log
// never join it, even under the same id: they would count its time twice.
func (b *Builder) SpanTask(id string) int32 {
	b.ids = append(b.ids, id)
	return int32(len(b.ids) - 1)
}

// AddSpanJob adds a job, with both its times, to a task from [Builder.SpanTask].
func (b *Builder) AddSpanJob(r Row, job SpanJob) {
	b.calls = append(b.calls, job)
	r.call = int32(len(b.calls))
	b.Add(r)
}

// ReserveSpanJobs makes room for n calls of [Builder.AddSpanJob].
func (b *Builder) ReserveSpanJobs(n int) {
	b.rows = slices.Grow(b.rows, n)
	b.calls = slices.Grow(b.calls, n)
}

// Rows returns how many jobs have been added.
func (b *Builder) Rows() int { return len(b.rows) }

// nameLoneRows lets a log without ids stand beside spans: each of its rows
// becomes a task that is named after its line.
func (b *Builder) nameLoneRows() {
	if len(b.calls) == 0 {
		return
	}
	for i, r := range b.rows {
		if r.Task == NoTask {
			b.rows[i].Task = b.SpanTask(b.Files[r.Place.File] + ":" + strconv.Itoa(int(r.Place.Line)))
		}
	}
}

// assembleCalls fills in the calls and responses of a trace that has its jobs.
func (b *Builder) assembleCalls(t *Trace, drafts []draft) {
	if len(b.calls) == 0 {
		return
	}
	t.Calls = make([]Call, 0, len(t.Jobs))
	t.Responses = make([]float64, len(drafts))
	for i, d := range drafts {
		t.Responses[i] = t.Exit(i) - t.Entry(i)
		for _, r := range b.rows[d.start:d.end] {
			call := Call{Release: t.Jobs[len(t.Calls)].Departure, Critical: 1}
			if r.call > 0 {
				job := b.calls[r.call-1]
				call = Call{Release: Seconds(job.Release, t.Origin), Critical: job.Critical, Visit: job.Visit, Caller: job.Caller}
				t.Responses[i] = Seconds(job.Response, 0)
			}
			t.Calls = append(t.Calls, call)
		}
	}
}
