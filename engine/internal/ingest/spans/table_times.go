package spans

import (
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func (r *tableReader) time(of column) (int64, error) {
	cell := r.cell(of)
	if len(cell) == 0 {
		return trace.Unobserved, nil
	}
	ns, err := r.observe(of, cell, r.RowLine).Parse(cell)
	if err != nil {
		return 0, r.RowErrorf(fault.BadRow, "%s in column %q %w", lex.Excerpt(cell), r.names[r.columns[of]], err)
	}
	if ns == 0 && of != lengthColumn && r.clocks[of].Calendar {
		return trace.Unobserved, nil
	}
	return ns, nil
}

// observe returns the clock of a time column, which has learned from the cell.
func (r *tableReader) observe(of column, cell []byte, line int) *times.Column {
	if r.clocks[of] == nil {
		u := times.FirstKnown(r.units[of], times.EpochUnit(cell), times.UnitNamed(r.out.Options.Unit))
		if of == lengthColumn {
			u = r.durationUnit()
		}
		r.clocks[of] = times.NewColumn(cell, u, of != lengthColumn, r.Delimiter)
		r.clocks[of].Order = times.DateOrder(r.out.Options.DateOrder)
		r.clocks[of].Name = r.names[r.columns[of]]
	}
	r.clocks[of].Observe(cell, line)
	return r.clocks[of]
}

// observeHead lets later rows settle how the first ones spell dates and decimals.
func (r *tableReader) observeHead() error {
	for i, line := range r.Head[r.headIndex+1:] {
		if line[0] == '#' || !r.Split(line) || len(r.Cells) != len(r.names) {
			continue
		}
		for of := startColumn; of <= lengthColumn; of++ {
			if cell := r.cell(of); len(cell) > 0 {
				r.observe(of, cell, r.Number+1+i)
			}
		}
	}
	var used times.Spelling
	for of := startColumn; of <= lengthColumn; of++ {
		if r.clocks[of] != nil && (of != lengthColumn || r.clocks[endColumn] == nil) {
			used = append(used, r.clocks[of])
		}
	}
	return used.Settle(r.Name, r.out)
}

// An unscaledSpan has a duration whose unit is not yet known.
type unscaledSpan struct {
	calltree.Span
	duration float64
}

func (r *tableReader) durationUnit() times.Unit {
	if given := times.UnitNamed(r.out.Options.Unit); given != times.UnknownUnit {
		return given
	}
	return r.units[lengthColumn]
}

// addWithDuration adds a span that has a start, and takes its end from the row's duration.
func (r *tableReader) addWithDuration(s calltree.Span) error {
	ns, err := r.time(lengthColumn)
	if err == nil {
		s.End = s.Start + ns
		r.set.Add(s)
		return nil
	}
	if clock := r.clocks[lengthColumn]; !clock.Measure.Known() {
		number, _ := clock.Marks.WithPoint(r.cell(lengthColumn))
		if duration, bad := strconv.ParseFloat(string(number), 64); bad == nil && math.Abs(duration) < calltree.MaxTime {
			r.unscaled = append(r.unscaled, unscaledSpan{s, duration})
			return nil
		}
	}
	return err
}

// addUnscaled adds the spans whose durations are in no stated unit.
func (r *tableReader) addUnscaled() error {
	if len(r.unscaled) == 0 {
		return nil
	}
	name := r.names[r.columns[lengthColumn]]
	u := nestingUnit(r.unscaled)
	if u == times.UnknownUnit {
		return fault.About("unit", r.ErrorAt(int(r.unscaled[0].Place.Line), fault.UnknownUnit, "nothing says what unit %q is in: set --unit", name))
	}
	r.out.Warnf("guessed_unit", "unit", "Column %q of %s was read in %v, the unit in which spans fit inside their parents. If that is wrong, set --unit.", name, r.Name, u)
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
func nestingUnit(all []unscaledSpan) times.Unit {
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
		return times.UnknownUnit
	}
	slices.Sort(least)
	const tolerance = 3 // for skew and rounding
	for _, u := range [...]times.Unit{times.Nanoseconds, times.Microseconds, times.Milliseconds, times.Seconds} {
		if least[len(least)/2] <= tolerance*math.Pow10(int(u)) {
			return u
		}
	}
	return times.UnknownUnit
}
