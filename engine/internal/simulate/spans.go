package simulate

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// addSpans gives a trace the calls that spans would record, and puts each path in order of arrival.
func (truth *Truth) addSpans(scripts []*Visit) {
	t := truth.Trace
	t.Calls = make([]trace.Call, len(t.Jobs))
	t.Responses = make([]float64, len(scripts))
	for task, script := range scripts {
		w := spanWriter{trace: t}
		w.write(script, 0, 1)
		t.Responses[task] = t.Exit(task) - t.Entry(task)
		truth.sortPath(task)
	}
}

// A spanWriter fills in the calls of one task.
type spanWriter struct {
	trace  *trace.Trace
	visits int32
}

func (w *spanWriter) write(v *Visit, caller int32, critical float32) {
	w.visits++
	call := trace.Call{Release: w.release(v), Critical: critical, Visit: w.visits, Caller: caller}
	for first := 0; first < len(v.Steps); {
		end := first + 1
		for end < len(v.Steps) && v.Steps[end].After == v.Steps[first].After {
			end++
		}
		// Of the steps that start together, only the last to end holds the task up.
		together := v.Steps[first:end]
		last := slices.MaxFunc(together, func(a, b Step) int { return cmp.Compare(w.end(a), w.end(b)) })
		for _, s := range together {
			switch {
			case s.Callee == nil:
				w.trace.Calls[s.Job] = call
			case s == last:
				w.write(s.Callee, call.Visit, critical)
			default:
				w.write(s.Callee, call.Visit, 0)
			}
		}
		first = end
	}
}

func (w *spanWriter) end(s Step) float64 {
	if s.Callee != nil {
		return w.release(s.Callee)
	}
	return w.trace.Jobs[s.Job].Departure
}

func (w *spanWriter) release(v *Visit) float64 {
	release := math.Inf(-1)
	for _, s := range v.Steps {
		release = max(release, w.end(s))
	}
	return release
}

func (truth *Truth) sortPath(task int) {
	type row struct {
		job     trace.Job
		call    trace.Call
		service float64
	}
	t := truth.Trace
	first := int(t.Starts[task])
	var rows []row
	for i, job := range t.Path(task) {
		rows = append(rows, row{job, t.Calls[first+i], truth.Service[first+i]})
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.job.Arrival, b.job.Arrival) })
	for i, r := range rows {
		t.Jobs[first+i] = r.job
		t.Calls[first+i] = r.call
		truth.Service[first+i] = r.service
	}
}
