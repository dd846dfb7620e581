package trace

import (
	"cmp"
	"slices"
)

// A Label is a column that sorts tasks into a few kinds, such as by endpoint or by outcome.
type Label struct {
	Name   string
	Values []string // the first is empty, for a task that has none
	Of     []int32  // per task: its place in Values
}

// Label returns the column with the given name, or nil.
func (t *Trace) Label(name string) *Label {
	for i := range t.Labels {
		if t.Labels[i].Name == name {
			return &t.Labels[i]
		}
	}
	return nil
}

// Value returns a task's value, which is empty if it has none.
func (l *Label) Value(task int) string { return l.Values[l.Of[task]] }

func (l *Label) fits(tasks int) bool {
	return len(l.Of) == tasks && !slices.ContainsFunc(l.Of, func(v int32) bool { return v < 0 || int(v) >= len(l.Values) })
}

// A rowLabel is a label in the making, whose Of is by row. It may end before the rows do.
type rowLabel struct {
	Label
	places map[string]int32
}

// SetLabel gives the row that was added last a value. A task has that of the first of its
// rows to be added with one.
func (b *Builder) SetLabel(name string, value []byte) {
	i := slices.IndexFunc(b.labels, func(l rowLabel) bool { return l.Name == name })
	if i < 0 {
		i = len(b.labels)
		b.labels = append(b.labels, rowLabel{Label{Name: name, Values: []string{""}}, map[string]int32{"": 0}})
	}
	l := &b.labels[i]
	place, known := l.places[string(value)]
	if !known {
		place = int32(len(l.Values))
		l.Values = append(l.Values, string(value))
		l.places[l.Values[place]] = place
		b.TextBytes += len(value)
	}
	l.extend(len(b.rows))
	l.Of[len(b.rows)-1] = place
}

func (l *rowLabel) extend(rows int) { l.Of = append(l.Of, make([]int32, rows-len(l.Of))...) }

// assembleLabels turns the labels of rows into those of tasks. Rows are numbered as they were added.
func (b *Builder) assembleLabels(t *Trace, drafts []draft, taskOfRow []int32) {
	for _, l := range b.labels {
		l.extend(len(b.rows))
		byID := make([]int32, len(b.ids))
		for row, id := range taskOfRow {
			byID[id] = cmp.Or(byID[id], l.Of[row])
		}
		byTask := make([]int32, len(drafts))
		for task, d := range drafts {
			if taskOfRow == nil { // each row is a task, and has not moved
				byTask[task] = l.Of[d.start]
			} else {
				byTask[task] = byID[b.rows[d.start].Task]
			}
		}
		l.Of = byTask
		t.Labels = append(t.Labels, l.Label)
	}
}

// taskOfRow returns each row's task, before the rows are grouped. It is nil if there are no
// labels, or no tasks.
func (b *Builder) taskOfRow() (tasks []int32) {
	if b.labels == nil || len(b.ids) == 0 {
		return nil
	}
	for _, r := range b.rows {
		tasks = append(tasks, r.Task)
	}
	return tasks
}
