package fit

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/arrange"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Arrange returns the trace with each job at the queue that served it, as far as a model file, which
// may be nil, and some facts leave that open. See package arrange.
func Arrange(t *trace.Trace, file *model.Model, facts []string, work pace.Pace) *trace.Trace {
	named := map[string]bool{}
	for _, fact := range facts {
		name, _, _, _ := model.SplitFact("set", fact) // a bad one is reported when it is applied
		named[name] = true
	}
	if file != nil {
		for _, q := range file.Queues {
			named[q.Name] = true
		}
	}
	return arrange.Arrange(t, arrange.Stated{
		Named:  func(name string) bool { return named[name] },
		All:    named["*"],
		Closed: file != nil && file.Routes != nil,
	}, work)
}

// withoutFreaks drops the tasks whose responses would move a fit by themselves, unless a queue has no others.
// The exact path needs none of this: it tells them by their service, and keeps them in line.
func withoutFreaks(t *trace.Trace) (*trace.Trace, []posterior.Freak) {
	responses := make([]float64, t.Tasks())
	for task := range responses {
		responses[task] = t.Response(task)
	}
	var classes []int32
	if l := t.Classes(); l != nil {
		classes = l.Of
	}
	tasks := infer.Freaks(responses, classes)
	if tasks == nil {
		return t, nil
	}
	rest := t.Named().Select(t.Where(func(task int) bool { return !slices.Contains(tasks, int32(task)) }))
	visited := make([]bool, len(t.Queues))
	for _, j := range rest.Jobs {
		visited[j.Queue] = true
	}
	if slices.Contains(visited, false) {
		return t, nil
	}
	var freaks []posterior.Freak
	for _, task := range tasks {
		freaks = append(freaks, posterior.Freak{ID: t.ID(int(task)), Queue: int(t.Path(int(task))[0].Queue), Time: responses[task], Job: -1})
	}
	return rest, freaks
}
