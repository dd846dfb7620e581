package collect

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Marks say what the lines of an assembled trace's tasks told beside their labels.
type Marks struct {
	Excluded, Connections []int32 // tasks
	// Stated has the classes that a pattern of the user's made.
	Stated []string
}

// label gives each task the first class among its rows, and the first failure or else the last ending.
func (c *Collector) label(t *trace.Trace) error {
	if field := c.Options.ClassField(); field != "" && !c.tags.hasField {
		return fault.About("class-by", fault.NewInput(fault.BadColumns,
			"--class-by: no request has a field %q. It takes a column, a key, a label or a span's attribute, or else method, path, status, outcome or none", field))
	}
	if c.tags.rows == nil {
		return nil
	}
	class := trace.NewLabel(trace.ClassLabel, t.Tasks())
	outcome := trace.NewLabel(trace.OutcomeLabel, t.Tasks())
	status := trace.NewLabel(trace.StatusLabel, t.Tasks())
	outcomes := make([]int32, len(c.tags.endings))
	statuses := make([]int32, len(c.tags.endings))
	for i, e := range c.tags.endings {
		outcomes[i] = outcome.Place(e.outcome)
		statuses[i] = status.Place(e.status)
	}
	counts := make([]classify.Count, c.tags.finder.Numbers())
	for task := range t.Tasks() {
		tag, ok := c.tags.ofTask(c.RowsOf(task))
		if !ok {
			continue
		}
		class.Of[task] = tag.shape
		outcome.Of[task] = outcomes[tag.ending]
		status.Of[task] = statuses[tag.ending]
		e := &c.tags.endings[tag.ending]
		counts[tag.shape].Add(e.count())
		if tag.shape == classify.Excluded {
			c.Marks.Excluded = append(c.Marks.Excluded, int32(task))
		} else if e.connection {
			c.Marks.Connections = append(c.Marks.Connections, int32(task))
		}
	}
	c.nameClasses(&class, counts)
	t.Labels = append(t.Labels, class, outcome, status)
	return nil
}

func (t *tags) ofTask(rows []trace.Row) (all tag, ok bool) {
	for _, row := range rows {
		if row.Tag == 0 {
			continue
		}
		own := t.rows[row.Tag-1]
		all.shape = cmp.Or(all.shape, own.shape)
		if before := t.endings[all.ending].outcome; !ok || before == "" || before == trace.OK && t.endings[own.ending].outcome != "" {
			all.ending = own.ending
		}
		ok = true
	}
	return all, ok
}

// nameClasses turns a label of the finder's numbers into one of classes. Beside tasks that have a class,
// one with none is in the rare class. If no class says anything, no task has one.
func (c *Collector) nameClasses(l *trace.Label, counts []classify.Count) {
	classes, places := c.tags.finder.Settle(counts)
	for _, class := range classes[1:] {
		l.Values = append(l.Values, class.Name)
		if class.IsStated {
			c.Marks.Stated = append(c.Marks.Stated, class.Name)
		}
	}
	if !slices.ContainsFunc(l.Values, classify.IsTelling) {
		clear(l.Of)
		return
	}
	places[classify.None] = l.Place(trace.RareClass)
	for task, number := range l.Of {
		l.Of[task] = places[number]
	}
}
