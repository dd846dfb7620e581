package ingest

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A reason is why a request was left out. It is a key of [Result.Skipped].
type reason string

const (
	unreadable reason = "unreadable"
	cutShort   reason = "cut short"
	unfinished reason = "no entry or exit time"
)

// A remark is a warning about some lines.
type remark struct {
	code   string
	format string // takes their number, and where the first one is
}

var (
	titleLines   = &remark{code: "ignored_titles", format: "Ignored %s above the table's header (%s)."}
	commentLines = &remark{code: "ignored_comments", format: "Ignored %s starting with # (%s)."}
	legacyNames  = &remark{code: "legacy_encoding", format: "Read names that are not UTF-8 as Windows-1252 on %s (%s). If they look wrong, save the file as UTF-8."}
)

// A collector gathers the jobs of every file, and accounts for the other lines.
type collector struct {
	trace.Builder
	opts         Options
	severalFiles bool
	warnings     []fault.Note
	zone         int64 // of the first date read, in nanoseconds east of UTC
	heldText     int   // bytes of names that a format keeps outside the builder

	hasZone  bool
	skipped  tallies[reason]
	remarks  tallies[remark]
	coarse   []trace.Row // of the file being read; see addCoarse
	admitted int         // jobs and spans, wherever they are kept for now
	states   []any       // see stateOf
}

// stateOf returns what a package of formats keeps from one file to the next, in a type
// of its own. That starts as the zero value.
func stateOf[T any](c *collector) *T {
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

// place returns a line of the file that is being read.
func (c *collector) place(line int) trace.Place {
	return trace.Place{File: int32(len(c.Files) - 1), Line: int32(line)}
}

func (c *collector) skip(why reason, line int) { c.skipped.of(why).Add(c.place(line)) }

// skippedFor returns the tally of a reason, for requests that are found unusable after their files were read.
func (c *collector) skippedFor(why reason) *trace.Tally { return c.skipped.of(why) }

func (c *collector) note(r *remark, line int) { c.remarks.of(*r).Add(c.place(line)) }

// warnf adds a warning, once. Its code and option are those of a [fault.Note].
func (c *collector) warnf(code, option, format string, args ...any) {
	if note := fault.Notef(code, option, format, args...); !slices.Contains(c.warnings, note) {
		c.warnings = append(c.warnings, note)
	}
}

func (c *collector) setZone(d date) {
	if !c.hasZone {
		c.zone = d.offset
		c.hasZone = true
	}
}

// onlyQueue names the queue of an input that names none.
var onlyQueue = []byte("server")
