// Package collect is what every format shares: the shape of a [Format], and the [Collector]
// to which it hands its jobs and its account of all other lines.
package collect

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Reason is why a request was left out. It is a key of the result's counts of skipped requests.
type Reason string

// The reasons that several formats have.
const (
	Unreadable Reason = "unreadable"
	CutShort   Reason = "cut short"
	unfinished Reason = "no entry or exit time"
)

// A Remark is a warning about some lines.
type Remark struct {
	Code   string
	Format string // takes their number, and where the first one is
}

// The remarks that several formats make.
var (
	TitleLines   = &Remark{Code: "ignored_titles", Format: "Ignored %s above the table's header (%s)."}
	CommentLines = &Remark{Code: "ignored_comments", Format: "Ignored %s starting with # (%s)."}
	LegacyNames  = &Remark{Code: "legacy_encoding", Format: "Read names that are not UTF-8 as Windows-1252 on %s (%s). If they look wrong, save the file as UTF-8."}
)

// A Collector gathers the jobs of every file, and accounts for the other lines.
type Collector struct {
	trace.Builder
	Options      Options
	SeveralFiles bool
	Notes        []fault.Note
	Zone         int64 // of the first date read, in nanoseconds east of UTC
	Marks        Marks // once the trace is assembled
	HeldText     int   // bytes of names that a format keeps outside the builder

	tags     tags
	hasZone  bool
	skipped  tallies[Reason]
	remarks  tallies[Remark]
	coarse   []trace.Row // of the file being read; see AddCoarse
	admitted int         // jobs and spans, wherever they are kept for now
	states   []any       // see StateOf
}

// StateOf returns what a package of formats keeps from one file to the next, in a type
// of its own. That starts as the zero value.
func StateOf[T any](c *Collector) *T {
	for _, state := range c.states {
		if found, ok := state.(*T); ok {
			return found
		}
	}
	state := new(T)
	c.states = append(c.states, state)
	return state
}

// tallies keeps its few kinds in the order in which they first occurred.
type tallies[K comparable] struct {
	kinds  []K
	counts []trace.Tally
}

func (t *tallies[K]) of(kind K) *trace.Tally {
	i := slices.Index(t.kinds, kind)
	if i < 0 {
		i = len(t.kinds)
		t.kinds = append(t.kinds, kind)
		t.counts = append(t.counts, trace.Tally{})
	}
	return &t.counts[i]
}

// Place returns a line of the file that is being read.
func (c *Collector) Place(line int) trace.Place {
	return trace.Place{File: int32(len(c.Files) - 1), Line: int32(line)}
}

// Skip leaves out the request on a line of the file that is being read.
func (c *Collector) Skip(why Reason, line int) { c.skipped.of(why).Add(c.Place(line)) }

// SkippedFor returns the tally of a reason, for requests that are found unusable after their files were read.
func (c *Collector) SkippedFor(why Reason) *trace.Tally { return c.skipped.of(why) }

// Note counts a line of the file that is being read towards a remark.
func (c *Collector) Note(r *Remark, line int) { c.remarks.of(*r).Add(c.Place(line)) }

// Warnf adds a warning, once. Its code and option are those of a [fault.Note].
func (c *Collector) Warnf(code, option, format string, args ...any) {
	if note := fault.Notef(code, option, format, args...); !slices.Contains(c.Notes, note) {
		c.Notes = append(c.Notes, note)
	}
}

// SetZone records the zone of a date, if that is the first.
func (c *Collector) SetZone(d times.Date) {
	if !c.hasZone {
		c.Zone = d.Offset
		c.hasZone = true
	}
}

// OnlyQueue names the queue of an input that names none.
var OnlyQueue = []byte("server")
