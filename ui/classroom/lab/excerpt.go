package lab

import (
	"iter"
	"slices"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// maxExcerptJobs keeps a picture quick enough to redraw on the page's thread.
const maxExcerptJobs = 160

// Unsplit is the Service of a job of which only the arrival and the departure are known.
const Unsplit = -1

// An Excerpt is the jobs of a stretch of time. A job's Queue is the position of its row.
type Excerpt struct {
	From, Until float64
	Rows        []string
	Jobs        []engine.Job
	// Tasks take a row's lanes in turn, from FirstTask on, so that each keeps its lane from draw to draw.
	Lanes, FirstTask int
	Shared           bool // some row is under processor sharing
}

// opening is the excerpt in which the first tasks enter.
func (w *world) opening(tasks int) *Excerpt {
	last := min(tasks, w.Tasks-1)
	if len(w.jobs) > maxExcerptJobs {
		last = max(min(last, w.jobs[maxExcerptJobs].Task), 1)
	}
	e := &Excerpt{Until: w.entry(last)}
	for _, q := range w.Model.Queues {
		e.Rows = append(e.Rows, q.Name)
		e.Shared = e.Shared || q.Discipline == network.PS
	}
	e.Jobs = e.cut(slices.Values(w.jobs))
	e.Lanes = lanesFor(e.Jobs)
	return e
}

// lanesFor is enough that no two of the jobs overlap, with some to spare for the sampler's draws.
func lanesFor(jobs []engine.Job) int {
	const fewest, spare = 10, 3
	lanes := fewest
	for i, a := range jobs {
		for _, b := range jobs[i+1:] {
			if a.Queue == b.Queue && a.Arrival < b.Departure && b.Arrival < a.Departure {
				lanes = max(lanes, b.Task-a.Task+spare)
			}
		}
	}
	return lanes
}

// cut keeps the jobs that are present during the excerpt. They come in their tasks' order of entry.
func (e *Excerpt) cut(jobs iter.Seq[engine.Job]) (kept []engine.Job) {
	task := -1
	for j := range jobs {
		if j.Task != task && j.Arrival >= e.Until || len(kept) == 2*maxExcerptJobs {
			break
		}
		task = j.Task
		if j.Arrival < e.Until && j.Departure > e.From {
			kept = append(kept, j)
		}
	}
	return kept
}

// With returns the same stretch with other jobs.
func (e Excerpt) With(jobs []engine.Job) *Excerpt {
	e.Jobs = jobs
	return &e
}

// Logged returns what a log shows of the excerpt.
func (e *Excerpt) Logged() *Excerpt {
	jobs := observed(e.Jobs)
	for i := range jobs {
		jobs[i].Service = Unsplit
	}
	return e.With(jobs)
}
