package trace

import "slices"

// Without returns the trace less some tasks, and less the queues that only those visit. With a task go the
// hidden ones that its counter stands for. The result has no tasks if none is left.
func (t *Trace) Without(drop func(task int) bool) *Trace {
	tasks := t.Where(func(task int) bool { return !drop(task) })
	if len(tasks) == t.Tasks() {
		return t
	}
	rest := t.Select(tasks)
	var counter int64
	for i := range rest.Counters {
		counter += t.Counters[tasks[i]]
		if tasks[i] > 0 {
			counter -= t.Counters[tasks[i]-1]
		}
		rest.Counters[i] = counter
	}
	rest.arrangeQueues()
	return rest
}

// TidyLabels leaves each label with only the values that tasks have, in the order in which they occur, and drops
// one that no task has. It changes the columns in place.
func (t *Trace) TidyLabels() {
	for i := range t.Labels {
		l := &t.Labels[i]
		values := []string{""}
		places := make([]int32, len(l.Values))
		for task, old := range l.Of {
			if old != 0 && places[old] == 0 {
				places[old] = int32(len(values))
				values = append(values, l.Values[old])
			}
			l.Of[task] = places[old]
		}
		l.Values = values
	}
	t.Labels = slices.DeleteFunc(t.Labels, func(l Label) bool { return len(l.Values) == 1 })
	if len(t.Labels) == 0 {
		t.Labels = nil
	}
}
