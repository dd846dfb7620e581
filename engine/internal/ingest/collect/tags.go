package collect

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Request is what a line says beside its times and its server. Any of it may be missing.
type Request struct {
	classify.Subject
	Status  []byte // the log's own code or word for how it ended
	IsHTTP  bool   // Status is that of HTTP, where 0 means that there was no response
	Outcome string // if the line says more than Status does
}

// A tag is what is kept of a [Request].
type tag struct{ shape, ending int32 }

// An ending is an outcome with the log's own code for it.
type ending struct{ status, outcome string }

// tags has what [trace.Row.Tag] numbers, from 1.
type tags struct {
	finder  classify.Finder
	rows    []tag
	endings []ending
}

// Tag keeps a request's class and outcome, and returns its row's tag.
func (c *Collector) Tag(r *Request) int32 {
	code := lex.ParseDigits(r.Status)
	r.Unknown = classify.IsUnknownToHTTP(code)
	c.tags.rows = append(c.tags.rows, tag{c.tags.finder.Add(r.Subject), c.tags.ending(r, code)})
	return int32(len(c.tags.rows))
}

func (t *tags) ending(r *Request, code int64) int32 {
	outcome := r.Outcome
	if outcome == "" && r.IsHTTP && code >= 0 {
		outcome = classify.OutcomeOfHTTP(code)
	} else if outcome == "" {
		outcome = classify.Outcome(r.Status)
	}
	i := slices.IndexFunc(t.endings, func(e ending) bool { return e.status == string(r.Status) && e.outcome == outcome })
	if outcome == "" {
		return 0
	}
	if i < 0 {
		i = len(t.endings)
		t.endings = append(t.endings, ending{string(r.Status), outcome})
	}
	return int32(i + 1)
}

func (c *Collector) label(t *trace.Trace) {
	if c.tags.rows == nil {
		return
	}
	names := c.tags.finder.Settle()
	class := trace.NewLabel(trace.ClassLabel, t.Tasks())
	outcome := trace.NewLabel(trace.OutcomeLabel, t.Tasks())
	status := trace.NewLabel(trace.StatusLabel, t.Tasks())
	for task := range t.Tasks() {
		for _, row := range c.RowsOf(task) {
			if row.Tag == 0 {
				continue
			}
			tag := c.tags.rows[row.Tag-1]
			class.Of[task] = cmp.Or(class.Of[task], class.Place(names[tag.shape]))
			if tag.ending > 0 {
				outcome.Of[task] = outcome.Place(c.tags.endings[tag.ending-1].outcome)
				status.Of[task] = status.Place(c.tags.endings[tag.ending-1].status)
			}
		}
	}
	for _, l := range []trace.Label{class, outcome, status} {
		if len(l.Values) > 1 {
			t.Labels = append(t.Labels, l)
		}
	}
}
