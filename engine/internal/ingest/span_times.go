package ingest

import (
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func (r *spanTableReader) time(of spanColumn) (int64, error) {
	cell := r.cell(of)
	if len(cell) == 0 {
		return trace.Unobserved, nil
	}
	ns, err := r.observe(of, cell, r.rowLine).parse(cell)
	if err != nil {
		return 0, r.rowErrorf(fault.BadRow, "%s in column %q %w", excerpt(cell), r.names[r.columns[of]], err)
	}
	if ns == 0 && of != lengthColumn && r.clocks[of].calendar {
		return trace.Unobserved, nil
	}
	return ns, nil
}

// observe returns the clock of a time column, which has learned from the cell.
func (r *spanTableReader) observe(of spanColumn, cell []byte, line int) *columnClock {
	if r.clocks[of] == nil {
		u := firstKnown(r.units[of], epochUnit(cell), unitNamed(r.out.opts.Unit))
		if of == lengthColumn {
			u = r.durationUnit()
		}
		r.clocks[of] = newColumnClock(cell, u, of != lengthColumn, r.delimiter)
		r.clocks[of].order = dateOrder(r.out.opts.DateOrder)
		r.clocks[of].name = r.names[r.columns[of]]
	}
	r.clocks[of].observe(cell, line)
	return r.clocks[of]
}

// observeHead lets later rows settle how the first ones spell dates and decimals.
func (r *spanTableReader) observeHead() error {
	for i, line := range r.head[r.headIndex+1:] {
		if line[0] == '#' || !r.split(line) || len(r.cells) != len(r.names) {
			continue
		}
		for of := startColumn; of <= lengthColumn; of++ {
			if cell := r.cell(of); len(cell) > 0 {
				r.observe(of, cell, r.number+1+i)
			}
		}
	}
	var used spelling
	for of := startColumn; of <= lengthColumn; of++ {
		if r.clocks[of] != nil && (of != lengthColumn || r.clocks[endColumn] == nil) {
			used = append(used, r.clocks[of])
		}
	}
	return used.settle(r.name, r.out)
}

// An unscaledSpan has a duration whose unit is not yet known.
type unscaledSpan struct {
	calltree.Span
	duration float64
}

func (r *spanTableReader) durationUnit() unit {
	if given := unitNamed(r.out.opts.Unit); given != unknownUnit {
		return given
	}
	return r.units[lengthColumn]
}

// addWithDuration adds a span that has a start, and takes its end from the row's duration.
func (r *spanTableReader) addWithDuration(s calltree.Span) error {
	ns, err := r.time(lengthColumn)
	if err == nil {
		s.End = s.Start + ns
		r.set.Add(s)
		return nil
	}
	if clock := r.clocks[lengthColumn]; !clock.measure.known() {
		number, _ := clock.marks.withPoint(r.cell(lengthColumn))
		if duration, bad := strconv.ParseFloat(string(number), 64); bad == nil && math.Abs(duration) < calltree.MaxTime {
			r.unscaled = append(r.unscaled, unscaledSpan{s, duration})
			return nil
		}
	}
	return err
}

// addUnscaled adds the spans whose durations are in no stated unit.
func (r *spanTableReader) addUnscaled() error {
	if len(r.unscaled) == 0 {
		return nil
	}
	name := r.names[r.columns[lengthColumn]]
	u := nestingUnit(r.unscaled)
	if u == unknownUnit {
		return fault.About("unit", r.errorAt(int(r.unscaled[0].Place.Line), fault.UnknownUnit, "nothing says what unit %q is in: set --unit", name))
	}
	r.out.warnf("guessed_unit", "unit", "Column %q of %s was read in %v, the unit in which spans fit inside their parents. If that is wrong, set --unit.", name, r.name, u)
	for _, s := range r.unscaled {
		if ns := math.Round(s.duration * math.Pow10(int(u))); ns >= 0 && ns < calltree.MaxTime {
			s.End = s.Start + int64(ns)
		}
		r.set.Add(s.Span)
	}
	return nil
}

// nestingUnit returns the smallest unit in which the typical span ends before its
// parent does: it cannot start later than the difference of their durations.
func nestingUnit(all []unscaledSpan) unit {
	type key struct {
		trace int32
		id    calltree.ID
	}
	index := make(map[key]int32, len(all))
	for i, s := range all {
		index[key{s.Trace, s.ID}] = int32(i)
	}
	var least []float64 // nanoseconds to the unit, by each pair
	for _, s := range all {
		if i, ok := index[key{s.Trace, s.Parent}]; ok && s.Start > all[i].Start && s.duration < all[i].duration {
			least = append(least, float64(s.Start-all[i].Start)/(all[i].duration-s.duration))
		}
	}
	if len(least) == 0 {
		return unknownUnit
	}
	slices.Sort(least)
	const tolerance = 3 // for skew and rounding
	for _, u := range [...]unit{nanoseconds, microseconds, milliseconds, seconds} {
		if least[len(least)/2] <= tolerance*math.Pow10(int(u)) {
			return u
		}
	}
	return unknownUnit
}
