package trace

import "slices"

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

// Renamed returns the column with what the function makes of each value but the empty one.
func (l *Label) Renamed(rename func(value string) string) Label {
	values := []string{""}
	for _, value := range l.Values[1:] {
		values = append(values, rename(value))
	}
	return Label{Name: l.Name, Values: values, Of: l.Of}
}

func (l *Label) fits(tasks int) bool {
	return len(l.Of) == tasks && !slices.ContainsFunc(l.Of, func(v int32) bool { return v < 0 || int(v) >= len(l.Values) })
}
