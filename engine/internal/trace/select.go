package trace

// Select returns the given tasks, which must be in order of entry, with every column that they
// have. It keeps all the queues, and what the trace says of hidden tasks: see [Trace.SetSampleRate].
//
// Every cut of a trace is made here, so a new column needs adding here alone.
func (t *Trace) Select(tasks []int32) *Trace {
	s := *t
	s.Starts = make([]int32, 1, len(tasks)+1)
	for i, task := range tasks {
		s.Starts = append(s.Starts, s.Starts[i]+t.Starts[task+1]-t.Starts[task])
	}
	s.Jobs = selectByJob(t, t.Jobs, tasks, s.Starts[len(tasks)])
	s.Calls = selectByJob(t, t.Calls, tasks, s.Starts[len(tasks)])
	s.IDs = selectByTask(t.IDs, tasks)
	s.Responses = selectByTask(t.Responses, tasks)
	s.Leeways = selectByTask(t.Leeways, tasks)
	s.Counters = selectByTask(t.Counters, tasks)
	s.Labels = nil
	for _, l := range t.Labels {
		l.Of = selectByTask(l.Of, tasks)
		s.Labels = append(s.Labels, l)
	}
	return &s
}

// Where returns the numbers of the tasks to keep, for [Trace.Select].
func (t *Trace) Where(keep func(task int) bool) (tasks []int32) {
	for task := range t.Tasks() {
		if keep(task) {
			tasks = append(tasks, int32(task))
		}
	}
	return tasks
}

// Named returns the trace with ids, so that its tasks keep their names when some are selected.
func (t *Trace) Named() *Trace {
	if t.IDs != nil {
		return t
	}
	named := *t
	named.IDs = make([]string, t.Tasks())
	for task := range named.IDs {
		named.IDs[task] = t.ID(task)
	}
	return &named
}

// Renamed returns the trace with no text from the input: under other names of queues, with no ids, and with what
// the function makes of each class and line. Statuses stay, since readers keep only codes and usual words.
func (t *Trace) Renamed(queues []Queue, rename func(value string) string) *Trace {
	renamed := *t
	renamed.Queues = queues[:len(t.Queues)]
	renamed.IDs = nil
	renamed.Labels = nil
	for _, l := range t.Labels {
		switch l.Name {
		case ClassLabel, LineLabel:
			renamed.Labels = append(renamed.Labels, l.Renamed(rename))
		case OutcomeLabel, StatusLabel, AsideLabel:
			renamed.Labels = append(renamed.Labels, l)
		}
	}
	return &renamed
}

// SetSampleRate replaces what the trace says of hidden tasks with the share that it holds.
func (t *Trace) SetSampleRate(share float64) {
	t.Counters = nil
	t.Counts = nil
	t.SampleRate = 0
	if share < 1 {
		t.SampleRate = share
	}
}

func selectByTask[T any](column []T, tasks []int32) []T {
	if column == nil {
		return nil
	}
	selected := make([]T, len(tasks))
	for i, task := range tasks {
		selected[i] = column[task]
	}
	return selected
}

func selectByJob[T any](t *Trace, column []T, tasks []int32, jobs int32) []T {
	if column == nil {
		return nil
	}
	selected := make([]T, 0, jobs)
	for _, task := range tasks {
		selected = append(selected, column[t.Starts[task]:t.Starts[task+1]]...)
	}
	return selected
}
