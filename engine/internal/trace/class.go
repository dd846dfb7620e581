package trace

import "slices"

// The names of the labels that the engine reads.
const (
	ClassLabel   = "class"   // the kind of request, such as an endpoint
	OutcomeLabel = "outcome" // one of [Outcomes]
	StatusLabel  = "status"  // the log's own code for the outcome, such as 502
	// LineLabel is the named queue in which a task waited, where several were found to share one pool.
	LineLabel = "line"
	// AsideLabel marks the tasks that stay out of the headline figures, with [Direct] or [Freak].
	AsideLabel = "aside"
)

// The outcomes of a request.
const (
	OK       = "ok"
	Error    = "error"
	Timeout  = "timeout"
	Rejected = "rejected"
)

// Outcomes lists them.
var Outcomes = []string{OK, Error, Timeout, Rejected}

// The reasons for which a task is set aside.
const (
	Direct = "direct" // it never used a pool
	Freak  = "freak"  // it took so long that it alone would move the fit
)

// Names with a meaning of their own.
const (
	StaticQueue = "static"       // takes the requests that a proxy answered itself
	StaticClass = "static files" // all scripts, styles, images and the like
	RareClass   = "other"        // the classes that are too rare to list, and tasks with none
)

// NewLabel returns a column in which each of so many tasks has no value yet.
func NewLabel(name string, tasks int) Label {
	return Label{Name: name, Values: []string{""}, Of: make([]int32, tasks)}
}

// Has reports whether a task has a value. The label may be nil.
func (l *Label) Has(task int) bool { return l != nil && l.Of[task] != 0 }

// Is reports whether a task has the given value, which is not empty. The label may be nil.
func (l *Label) Is(task int, value string) bool { return l.Has(task) && l.Value(task) == value }

// Place returns a value's place in Values, to which it is added if it is new.
func (l *Label) Place(value string) int32 {
	i := slices.Index(l.Values, value)
	if i < 0 {
		i = len(l.Values)
		l.Values = append(slices.Clip(l.Values), value)
	}
	return int32(i)
}

// CopyLabel returns a column that can be changed: a copy of the trace's, or an empty one.
func (t *Trace) CopyLabel(name string) Label {
	if l := t.Label(name); l != nil {
		return Label{Name: name, Values: l.Values, Of: slices.Clone(l.Of)}
	}
	return NewLabel(name, t.Tasks())
}

// WithLabel returns the trace with a column in place of any that has its name.
func (t *Trace) WithLabel(l Label) *Trace {
	labelled := *t
	labelled.Labels = slices.DeleteFunc(slices.Clone(t.Labels), func(old Label) bool { return old.Name == l.Name })
	labelled.Labels = append(labelled.Labels, l)
	return &labelled
}

// Classes returns the column of classes, or nil if tasks are all of one kind as far as the trace says.
func (t *Trace) Classes() *Label {
	l := t.Label(ClassLabel)
	if l == nil || !slices.ContainsFunc(l.Of, func(class int32) bool { return class != l.Of[0] }) {
		return nil
	}
	return l
}

// JobClasses returns the class of each job, or nil if [Trace.Classes] does. It must not be changed.
func (t *Trace) JobClasses() []int32 {
	l := t.Classes()
	if l == nil {
		return nil
	}
	if len(t.Jobs) == t.Tasks() {
		return l.Of
	}
	classes := make([]int32, 0, len(t.Jobs))
	for task, class := range l.Of {
		for range t.Path(task) {
			classes = append(classes, class)
		}
	}
	return classes
}
