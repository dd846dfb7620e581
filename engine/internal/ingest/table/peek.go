package table

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
)

// A Head is what reading a file as a table makes of its first rows.
type Head struct {
	Columns []string
	Rows    [][][]byte
	Roles   map[string]string // the column that plays each
	Unit    string            // of the duration or else the times, as --unit takes it; empty if not known
}

// Peek reads the head of a file as a table, as far as that works. It reports whether the file can be split as one.
func Peek(s *source.Source, opts collect.Options) (Head, bool) {
	out := &collect.Collector{Options: opts}
	out.Files = []string{s.Name}
	r := newReader(s.Replay(0), out)
	if !s.IsJSON() && r.timeColumns() == 0 && !IsDelimited(s) {
		return Head{}, false
	}
	head := Head{Columns: r.names, Rows: r.file.sample, Roles: map[string]string{}}
	_ = r.readJobs() // reading the file will tell; what was settled before the error stands
	if r.stamp {
		r.columns[arrivalRole] = lex.Absent // it is for the user to say
	}
	if repeats, related := r.repeatedIDs(); !areSteps(repeats, related) {
		r.columns[taskRole] = lex.Absent // chosen, it would join what reading keeps apart
	}
	for of, column := range r.columns {
		if column != lex.Absent {
			head.Roles[roleNames[of]] = r.names[column]
		}
	}
	if c := cmp.Or(r.clocks[durationRole], r.clocks[arrivalRole], r.clocks[departureRole]); c != nil && c.Measure.Times == 1 {
		head.Unit = [...]string{"ns", "us", "ms", "s"}[c.Measure.Unit/3]
	}
	return head, true
}

// Fit reports whether a file has a table's columns and some rows. Among those
// that have not, the one with the highest score comes closest.
func Fit(s *source.Source, chosen map[string]string) (score int, usable bool) {
	g := newGrid(s, chosen)
	h := matchHeader(g.names, g.sample, chosen)
	return h.timeColumns()*sampleRows + len(g.sample), h.lacks(chosen) == nil && len(g.sample) > 0
}
