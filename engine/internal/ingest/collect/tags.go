package collect

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Request is what a line says beside its times and its server. Any of it may be missing.
type Request struct {
	classify.Subject
	Field        []byte // the value of [Options.ClassField]; nil if the line has no such field
	Status       []byte // the log's own code or word for how it ended
	IsHTTP       bool   // Status is that of HTTP, where 0 means that there was no response
	Outcome      string // if the line says more than Status does
	IsConnection bool   // the line says so, other than by its status
	ID           []byte // for a format whose rows are not joined by it
}

// A tag is what is kept of a [Request].
type tag struct{ shape, ending int32 }

// An ending is how a request ended.
type ending struct {
	status, outcome     string
	unknown, connection bool
}

// An endingKey is what an ending follows from.
type endingKey struct {
	status, outcome      string
	isHTTP, isConnection bool
}

// tags has what [trace.Row.Tag] numbers, from 1.
type tags struct {
	finder   classify.Finder
	rows     []tag
	ids      requestIDs
	hasField bool // some request had [Options.ClassField]

	endings      []ending
	endingPlaces map[endingKey]int32
	httpEndings  [600]int32 // by status, from 1: the usual case needs no map
}

// NewCollector returns an empty collector, or an error if a pattern among the options is malformed.
func NewCollector(opts Options, files int) (*Collector, error) {
	c := &Collector{Options: opts, SeveralFiles: files > 1}
	var err error
	c.tags.finder.Rules, err = classify.NewRules(opts.Class, opts.Exclude)
	return c, err
}

// Rules returns the user's patterns.
func (c *Collector) Rules() *classify.Rules { return &c.tags.finder.Rules }

// Tag keeps a request's class, outcome and id, and returns its row's tag.
func (c *Collector) Tag(r *Request) int32 {
	t := &c.tags
	place := t.ending(r)
	subject := r.Subject
	if field := c.Options.ClassField(); field != "" {
		subject = t.chosenSubject(r, field, t.endings[place].outcome)
	}
	t.rows = append(t.rows, tag{t.finder.Add(subject, t.endings[place].count()), place})
	c.TextBytes += t.ids.add(len(t.rows)-1, r.ID)
	return int32(len(t.rows))
}

// HasOutcome reports whether a tagged request has an outcome.
func (c *Collector) HasOutcome(tag int32) bool {
	return c.tags.endings[c.tags.rows[tag-1].ending].outcome != ""
}

// chosenSubject prefers the line's own field to what every format has.
func (t *tags) chosenSubject(r *Request, field, outcome string) classify.Subject {
	s := classify.Subject{Text: r.Field, Origin: classify.Program}
	if string(r.Field) == "-" {
		s.Text = nil
	}
	if r.Field == nil {
		switch lex.NameKey(field) {
		case "method":
			s.Text = classify.MethodOf(r.Subject)
		case "status":
			s.Text = r.Status
		case "outcome":
			s.Text = []byte(outcome)
		case "path", "route":
			s = r.Subject
			s.Text = s.Text[methodWidth(s.Text):]
			s.Method = nil
		case "endpoint":
			s = r.Subject
		}
	}
	t.hasField = t.hasField || r.Field != nil || len(s.Text) > 0
	return s
}

// methodWidth returns how much of a request line its method and the space after it take.
func methodWidth(text []byte) int {
	if method := classify.MethodOf(classify.Subject{Text: text}); method != nil {
		return len(method) + 1
	}
	return 0
}

func (e *ending) count() classify.Count {
	if e.unknown {
		return classify.Count{Requests: 1}
	}
	return classify.Count{Requests: 1, Known: 1}
}

// ending returns the place of a request's in endings.
func (t *tags) ending(r *Request) int32 {
	code := lex.ParseDigits(r.Status)
	if !r.IsHTTP || r.Outcome != "" || r.IsConnection || code < 0 || code >= int64(len(t.httpEndings)) {
		return t.anyEnding(r)
	}
	if t.httpEndings[code] == 0 {
		t.httpEndings[code] = t.anyEnding(r) + 1
	}
	return t.httpEndings[code] - 1
}

func (t *tags) anyEnding(r *Request) int32 {
	// A column of free text must not fill the memory. There are far fewer codes and words.
	const mostEndings, longestStatus = 4096, 128
	status := r.Status[:min(len(r.Status), longestStatus)]
	place, known := t.endingPlaces[endingKey{string(status), r.Outcome, r.IsHTTP, r.IsConnection}]
	if known {
		return place
	}
	key := endingKey{string(status), r.Outcome, r.IsHTTP, r.IsConnection}
	e := newEnding(key)
	if len(t.endings) >= mostEndings {
		key = endingKey{outcome: e.outcome, isConnection: e.connection}
		e = newEnding(key)
		if place, known := t.endingPlaces[key]; known {
			return place
		}
	}
	if t.endingPlaces == nil {
		t.endingPlaces = map[endingKey]int32{}
	}
	t.endingPlaces[key] = int32(len(t.endings))
	t.endings = append(t.endings, e)
	return t.endingPlaces[key]
}

// newEnding keeps a status only if it is a short number or a known word, so that it holds nothing private.
func newEnding(key endingKey) ending {
	const switchingProtocols, longestCode = 101, 3
	code := lex.ParseDigits([]byte(key.status))
	e := ending{
		outcome: classify.Outcome([]byte(key.status)), unknown: classify.IsUnknownToHTTP(code),
		connection: key.isConnection || key.isHTTP && code == switchingProtocols,
	}
	if e.outcome != "" || code >= 0 && len(key.status) <= longestCode {
		e.status = key.status
	}
	if key.isHTTP && code == 0 {
		e.outcome = trace.Error
	}
	if key.outcome != "" {
		e.outcome = key.outcome
	}
	return e
}
