package table

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// An idExtent is what the rows with one guessed id cover, in all files so far.
type idExtent struct {
	from, until, busy int64
	queue             int32 // of the latest row
	rows              int32
}

// guessedIDs has the extent of each task whose id column was guessed.
type guessedIDs struct{ extents []idExtent }

func (r *reader) task(row record) int32 {
	id := r.text(row, taskRole)
	if len(id) == 0 {
		return r.taskOfLine(r.out.Place(row.line))
	}
	return r.out.Task(id)
}

// taskOfLine names a request that has no id of its own.
func (r *reader) taskOfLine(at trace.Place) int32 {
	r.unnamed++ // an array of JSON may be one line
	return r.out.Task(fmt.Appendf(nil, "%d:%d:%d", at.File+1, at.Line, r.unnamed))
}

// settleIDs decides whether rows that share a guessed id are one request. They
// are if nearly all follow each other closely, from one queue to another. It
// reports whether each job is a task by itself.
func (r *reader) settleIDs() (wholeTasks bool) {
	if !r.has(taskRole) {
		return true
	}
	if !r.guessed[taskRole] {
		return !r.hasRepeatedTask()
	}
	repeats, related := r.repeatedIDs()
	if len(repeats) == 0 {
		return true
	}
	name := r.names[r.columns[taskRole]]
	where := r.out.Where(trace.Tally{Count: len(repeats), First: r.jobs[slices.Min(repeats)].Place})
	if areSteps(repeats, related) {
		r.out.Warnf("ids_joined", "columns", "Rows that share a value of %q were read as one request's visits to several servers (%s). If they are unrelated, set --columns task=-.", name, where)
		return false
	}
	for _, i := range repeats {
		r.jobs[i].Task = r.taskOfLine(r.jobs[i].Place)
	}
	r.out.Warnf("ids_kept_apart", "columns", "Values of %q repeat on %s (%s), and each row was read as a request of its own. If such rows are one request, set --columns task=%s.",
		name, words.Numbered(len(repeats), "row"), where, shellWord(name))
	return true
}

func areSteps(repeats []int, related int) bool { return 10*related >= 9*len(repeats) }

// repeatedIDs returns the jobs whose guessed id an earlier job has, and how many of
// them look like a further step of the same request.
func (r *reader) repeatedIDs() (repeats []int, related int) {
	if !r.guessed[taskRole] {
		return nil, 0
	}
	byArrival := make([]int, len(r.jobs))
	for i := range byArrival {
		byArrival[i] = i
	}
	sort.Slice(byArrival, func(a, b int) bool {
		i := byArrival[a]
		j := byArrival[b]
		return cmp.Or(cmp.Compare(r.jobs[i].Arrival, r.jobs[j].Arrival), i-j) < 0
	})
	ids := collect.StateOf[guessedIDs](r.out)
	for _, i := range byArrival {
		job := r.jobs[i]
		for int(job.Task) >= len(ids.extents) {
			ids.extents = append(ids.extents, idExtent{})
		}
		from := job.Arrival
		until := max(job.Arrival, job.Departure)
		if from == trace.Unobserved {
			from = until
		}
		seen := &ids.extents[job.Task]
		if seen.rows == 0 {
			seen.from = from
			seen.until = until
		}
		seen.busy += until - from
		if seen.rows > 0 {
			repeats = append(repeats, i)
			if gap := max(from-seen.until, seen.from-until); job.Queue != seen.queue && gap <= seen.busy {
				related++
			}
		}
		*seen = idExtent{min(seen.from, from), max(seen.until, until), seen.busy, job.Queue, seen.rows + 1}
	}
	return repeats, related
}

func (r *reader) hasRepeatedTask() bool {
	for i := 1; i < len(r.jobs); i++ {
		if r.jobs[i].Task <= r.jobs[i-1].Task { // new ids are numbered in order
			return true
		}
	}
	return false
}
