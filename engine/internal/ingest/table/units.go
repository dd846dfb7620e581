package table

import (
	"cmp"
	"math"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// firstTime is the arrival, or else the departure.
func (h *header) firstTime() role {
	if h.has(arrivalRole) {
		return arrivalRole
	}
	return departureRole
}

func (r *reader) makeClocks() (all times.Spelling) {
	add := func(column int, mayBeDate, isDay bool) *times.Column {
		if column == lex.Absent {
			return nil
		}
		c := r.file.clock(column, mayBeDate, r.out.Options)
		all = append(all, c)
		c.Dates = isDay
		return c
	}
	for _, of := range [...]role{arrivalRole, departureRole, durationRole, dateRole} {
		r.clocks[of] = add(r.columns[of], of != durationRole, of == dateRole)
	}
	r.endDay = add(r.endDate, true, true)
	return all
}

// readUnits takes in a row that has only units in the columns of times.
func (r *reader) readUnits(row record) (found bool) {
	var units [roleCount]times.Measure
	for of := arrivalRole; of <= durationRole; of++ {
		cell := row.cell(r.columns[of])
		if lex.HasDigit(cell) {
			return false
		}
		units[of] = times.MeasureNamed(strings.Trim(strings.ToLower(string(cell)), "()[]"))
		found = found || units[of].Known()
	}
	if found {
		r.rowUnits = units
	}
	return found
}

func (r *reader) namedMeasure(of role) times.Measure {
	return cmp.Or(parseColumnName(r.names[r.columns[of]]).measure, r.rowUnits[of])
}

// isNamedAfterRole reports whether a column is spelled as in the trace table,
// whose numbers are seconds.
func (r *reader) isNamedAfterRole(of role) bool {
	return strings.EqualFold(r.names[r.columns[of]], roleNames[of])
}

// settleUnits gives each column of numbers its unit: from --unit, its name, or
// the size of an epoch.
func (r *reader) settleUnits() error {
	given := times.MeasureOf(times.UnitNamed(r.out.Options.Unit))
	for _, of := range [...]role{arrivalRole, departureRole} {
		c := r.clocks[of]
		if c == nil {
			continue
		}
		c.Calendar = c.Dates
		if c.Dates {
			continue
		}
		named := r.namedMeasure(of)
		epoch := times.MeasureOf(c.Epoch())
		c.Measure = cmp.Or(given, named, epoch)
		if r.has(durationRole) { // --unit may be meant for that alone: an epoch shows its own
			c.Measure = cmp.Or(named, epoch, given)
			if !named.Known() && given.Known() && c.Measure != given {
				r.out.Warnf("unit_for_duration_only", "unit", "Column %q of %s looks like Unix time and was read in %v; --unit applies to the duration only. If that is wrong, end the column's name with _%s.",
					c.Name, r.file.Name, epoch, r.out.Options.Unit)
			}
		}
		if !c.Measure.Known() {
			c.Measure = r.measureByDuration()
		}
		if !c.Measure.Known() {
			if err := r.assumeSeconds(of); err != nil {
				return err
			}
		}
		c.Calendar = c.Measure == epoch
	}
	if !r.has(durationRole) {
		return nil
	}
	c := r.clocks[durationRole]
	stamps := r.clocks[r.firstTime()]
	c.Measure = cmp.Or(given, r.namedMeasure(durationRole))
	inSeconds := stamps.Dates || stamps.Measure == times.MeasureOf(times.Seconds)
	switch {
	case c.Measure.Known():
	case inSeconds && (!stamps.Calendar || r.isNamedAfterRole(durationRole) && r.isNamedAfterRole(r.firstTime())):
		c.Measure = times.MeasureOf(times.Seconds)
	case c.Number.Line > 0:
		return fault.About("unit", r.file.ErrorAt(c.Number.Line, fault.UnknownUnit, "nothing says what unit %s in column %q is in: set --unit to s, ms, us or ns", lex.Excerpt(c.Number.Text), c.Name))
	}
	return nil
}

// measureByDuration returns the unit in which a start and an end lie as far apart
// as a spare column of durations says, in all of the first rows.
func (r *reader) measureByDuration() (found times.Measure) {
	if r.spareDuration == lex.Absent || r.has(durationRole) {
		return times.Measure{}
	}
	for _, cells := range r.file.sample {
		var numbers [3]int64 // as if they were microseconds, which keeps their decimals
		for i, column := range [...]int{r.columns[arrivalRole], r.columns[departureRole], r.spareDuration} {
			numbers[i], _ = times.ParseDecimal(record{cells: cells}.cell(column), times.Microseconds, true) // 0 if it is none
		}
		if numbers[1] <= numbers[0] || numbers[2] <= 0 {
			continue
		}
		named := parseColumnName(r.names[r.spareDuration]).measure
		power := float64(named.Unit) + math.Log10(float64(numbers[2])*float64(named.Times)/float64(numbers[1]-numbers[0]))
		u := times.Unit(3 * math.Round(power/3))
		if math.Abs(power-float64(u)) > 0.3 || u < times.Nanoseconds || u > times.Seconds || found.Known() && found.Unit != u {
			return times.Measure{}
		}
		found = times.MeasureOf(u)
	}
	return found
}

// assumeSeconds is the last resort for a column of times.
func (r *reader) assumeSeconds(of role) error {
	c := r.clocks[of]
	c.Measure = times.MeasureOf(times.Seconds)
	const serial = "looks like a spreadsheet's number for a date: format the column as dates with seconds and their fraction, and save it again"
	switch isSerial := c.Numbers.AreSerialDays(); {
	case isSerial && !r.isNamedAfterRole(of):
		return fault.About("unit", r.file.ErrorAt(c.Number.Line, fault.UnknownUnit, "%s in column %q %s; or set --unit s", lex.Excerpt(c.Number.Text), c.Name, serial))
	case isSerial:
		r.out.Warnf("serial_dates", "", "Read column %q of %s as seconds, but %s %s.", c.Name, r.file.Name, lex.Excerpt(c.Number.Text), serial)
	case !r.isNamedAfterRole(of) && c.Number.Line > 0:
		r.out.Warnf("assumed_seconds", "unit", "Nothing says what unit the times in %s are in, so they were read as seconds. --unit changes that.", r.file.Name)
	}
	return nil
}
