package ingest

import (
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/saved"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// A reason is why a request was left out. It is a key of [Result.Skipped].
type reason string

const (
	unreadable    reason = "unreadable"
	cutShort      reason = "cut short"
	unfinished    reason = "no entry or exit time"
	outsideWindow reason = "outside the window"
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
	opts       Options
	skipped    tallies[reason]
	remarks    tallies[remark]
	outside    int     // tasks outside the window
	offset     float64 // of the first entry in it
	warnings   []fault.Note
	coarse     []trace.Row // of the file being read; see addCoarse
	spans      spanSet     // of all files
	guessedIDs []idExtent  // by task, for tables whose id column was guessed
	zone       date        // the first date read
	hasZone    bool

	severalFiles bool
	admitted     int           // jobs and spans, wherever they are kept for now
	held         []heldRequest // in the order of their files
	hops         sidecarHops
	analysis     *saved.Analysis // which takes the place of all jobs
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
		t.kinds, t.counts = append(t.kinds, kind), append(t.counts, trace.Tally{})
	}
	return &t.counts[i]
}

// place returns a line of the file that is being read.
func (c *collector) place(line int) trace.Place {
	return trace.Place{File: int32(len(c.Files) - 1), Line: int32(line)}
}

func (c *collector) skip(why reason, line int) { c.skipped.of(why).Add(c.place(line)) }

func (c *collector) note(r *remark, line int) { c.remarks.of(*r).Add(c.place(line)) }

// warnf adds a warning, once. Its code and option are those of a [fault.Note].
func (c *collector) warnf(code, option, format string, args ...any) {
	if note := fault.Notef(code, option, format, args...); !slices.Contains(c.warnings, note) {
		c.warnings = append(c.warnings, note)
	}
}

func (c *collector) setZone(d date) {
	if !c.hasZone {
		c.zone, c.hasZone = d, true
	}
}

// where names the first of a tally's lines.
func (c *collector) where(t trace.Tally) string {
	text := fmt.Sprintf("%s, line %d", c.Files[t.First.File], t.First.Line)
	if t.Count > 1 {
		return "first: " + text
	}
	return text
}

// report turns the tallies into counts and warnings.
func (c *collector) report(odd trace.Oddities) (skipped map[string]int, warnings []fault.Note) {
	skipped = map[string]int{}
	for i, why := range c.skipped.kinds {
		t := c.skipped.counts[i]
		skipped[string(why)] = t.Count
		c.warnf("skipped", "", "Skipped %s: %s (%s).", words.Numbered(t.Count, "request"), why, c.where(t))
	}
	if c.outside > 0 {
		skipped[string(outsideWindow)] = c.outside
	}
	for i, r := range c.remarks.kinds {
		t := c.remarks.counts[i]
		c.warnf(r.code, "", r.format, words.Numbered(t.Count, "line"), c.where(t))
	}
	if t := odd.Overlapping; t.Count > 0 {
		c.warnf("overlapping_jobs", "", "Jobs overlap in %s (%s). A task is modelled as being at one queue at a time, so leave out of each job the time spent in calls to others.",
			words.Numbered(t.Count, "task"), c.where(t))
	}
	if t := odd.Joined; t.Count > 0 {
		c.warnf("joined_files", "", "Rows from different files were joined into %s because they share an id (%s).", words.Numbered(t.Count, "task"), c.where(t))
	}
	return skipped, c.warnings
}
