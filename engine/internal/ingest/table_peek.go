package ingest

import "cmp"

// A tableHead is what reading a file as a table makes of its first rows.
type tableHead struct {
	Columns []string
	Rows    [][][]byte
	Roles   map[string]string // the column that plays each
	Unit    string            // of the duration or else the times, as --unit takes it; empty if not known
}

// peekTable reads the head of a file as a table, as far as that works. It reports whether the file can be split as one.
func peekTable(s *source, opts Options) (tableHead, bool) {
	out := &collector{opts: opts}
	out.Files = []string{s.name}
	r := newTableReader(s.replay(0), out)
	if !s.isJSON() && r.timeColumns() == 0 && !isDelimited(s) {
		return tableHead{}, false
	}
	head := tableHead{Columns: r.names, Rows: r.file.sample, Roles: map[string]string{}}
	_ = r.readJobs() // reading the file will tell; what was settled before the error stands
	if r.stamp {
		r.columns[arrivalRole] = absent // it is for the user to say
	}
	if repeats, related := r.repeatedIDs(); !areSteps(repeats, related) {
		r.columns[taskRole] = absent // chosen, it would join what reading keeps apart
	}
	for of, column := range r.columns {
		if column != absent {
			head.Roles[roleNames[of]] = r.names[column]
		}
	}
	if c := cmp.Or(r.clocks[durationRole], r.clocks[arrivalRole], r.clocks[departureRole]); c != nil && c.measure.times == 1 {
		head.Unit = [...]string{"ns", "us", "ms", "s"}[c.measure.unit/3]
	}
	return head, true
}

// tableFit reports whether a file has a table's columns and some rows. Among those
// that have not, the one with the highest score comes closest.
func tableFit(s *source, chosen map[string]string) (score int, usable bool) {
	g := newGrid(s, chosen)
	h := matchHeader(g.names, g.sample, chosen)
	return h.timeColumns()*sampleRows + len(g.sample), h.lacks(chosen) == nil && len(g.sample) > 0
}
