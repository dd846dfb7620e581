package ingest

import (
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/connections"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// The reasons for which tasks are left out once the trace is assembled.
const (
	excluded      = "excluded"
	connection    = "connection, not a request"
	outsideWindow = "outside the window"
)

// exclude leaves out what --exclude matches, and the connections that their lines give away.
func (r *reading) exclude(t *trace.Trace) (*trace.Trace, error) {
	gone := make([]bool, t.Tasks())
	leave := func(task int32, why string) {
		if !gone[task] {
			gone[task] = true
			r.left[why]++
		}
	}
	for _, task := range r.Marks.Excluded {
		leave(task, excluded)
	}
	if classes := t.Label(trace.ClassLabel); classes != nil && len(r.Options.Exclude) > 0 {
		matches := make([]bool, len(classes.Values))
		for class, name := range classes.Values {
			matches[class] = name != "" && r.Rules().Excludes(name)
		}
		for task, class := range classes.Of {
			if matches[class] {
				leave(int32(task), excluded)
			}
		}
	}
	for _, task := range r.Marks.Connections {
		leave(task, connection)
	}
	r.Notes = append(r.Notes, r.Rules().Unused()...)
	if n := r.left[excluded]; n > 0 {
		r.Warnf("excluded", "exclude", "Skipped %s that --exclude matches. If they used the same servers as the rest, the waiting behind them now counts as work.", words.Numbered(n, "request"))
	}
	if n := r.left[connection]; n > 0 {
		r.Warnf("connections", "", "Skipped %s that switched to another protocol, such as WebSocket: the time of such a line is that of a whole connection.", words.Numbered(n, "line"))
	}
	rest := t.Without(func(task int) bool { return gone[task] })
	switch {
	case rest.Tasks() > 0:
		return rest, nil
	case r.left[excluded] > 0:
		return nil, fault.About("exclude", fault.NewInput(fault.NoRequests, "--exclude leaves no request"))
	}
	return nil, fault.NewInput(fault.NoRequests, "every line is a WebSocket or another connection, and none a request")
}

// withoutLasting leaves out the classes that are connections although no line says so.
func (r *reading) withoutLasting(t *trace.Trace) *trace.Trace {
	found := connections.Find(t, r.Marks.Stated)
	if found == nil {
		return t
	}
	classes := t.Label(trace.ClassLabel)
	rest := t.Without(func(task int) bool { return slices.Contains(found, classes.Of[task]) })
	n := t.Tasks() - rest.Tasks()
	r.left[connection] += n
	var names []string
	for _, class := range found {
		names = append(names, strconv.Quote(classes.Values[class]))
	}
	if r.Options.ClassBy == collect.NoClasses {
		names = []string{words.Numbered(len(found), "endpoint")}
	}
	r.Warnf("lasting_connections", "class", "Skipped %s of %s as streams or long polls: they stay open far longer than other requests, which do not wait behind them. To keep an endpoint, name it with --class.",
		words.Numbered(n, "line"), words.Series(names))
	return rest
}

// settleLabels keeps no name of a class that has no task left, and none at all if the user wants none.
func (r *reading) settleLabels(t *trace.Trace) {
	if classes := t.Label(trace.ClassLabel); classes != nil && r.Options.ClassBy == collect.NoClasses {
		clear(classes.Of)
	}
	t.TidyLabels()
}
