package ingest

import (
	"cmp"
	"math"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// firstTime is the arrival, or else the departure.
func (h *header) firstTime() role {
	if h.has(arrivalRole) {
		return arrivalRole
	}
	return departureRole
}

func (r *tableReader) makeClocks() (all spelling) {
	add := func(column int, mayBeDate, isDay bool) *columnClock {
		if column == absent {
			return nil
		}
		c := r.file.clock(column, mayBeDate, r.out.opts)
		all = append(all, c)
		c.dates = isDay
		return c
	}
	for _, of := range [...]role{arrivalRole, departureRole, durationRole, dateRole} {
		r.clocks[of] = add(r.columns[of], of != durationRole, of == dateRole)
	}
	r.endDay = add(r.endDate, true, true)
	return all
}

// readUnits takes in a row that has only units in the columns of times.
func (r *tableReader) readUnits(row record) (found bool) {
	var units [roleCount]measure
	for of := arrivalRole; of <= durationRole; of++ {
		cell := row.cell(r.columns[of])
		if hasDigit(cell) {
			return false
		}
		units[of] = measureNamed(strings.Trim(strings.ToLower(string(cell)), "()[]"))
		found = found || units[of].known()
	}
	if found {
		r.rowUnits = units
	}
	return found
}

func (r *tableReader) namedMeasure(of role) measure {
	return cmp.Or(parseColumnName(r.names[r.columns[of]]).measure, r.rowUnits[of])
}

// isNamedAfterRole reports whether a column is spelled as in the trace table,
// whose numbers are seconds.
func (r *tableReader) isNamedAfterRole(of role) bool {
	return strings.EqualFold(r.names[r.columns[of]], roleNames[of])
}

// settleUnits gives each column of numbers its unit: from --unit, its name, or
// the size of an epoch.
func (r *tableReader) settleUnits() error {
	given := measureOf(unitNamed(r.out.opts.Unit))
	for _, of := range [...]role{arrivalRole, departureRole} {
		c := r.clocks[of]
		if c == nil {
			continue
		}
		c.calendar = c.dates
		if c.dates {
			continue
		}
		named := r.namedMeasure(of)
		epoch := measureOf(c.epoch())
		c.measure = cmp.Or(given, named, epoch)
		if r.has(durationRole) { // --unit may be meant for that alone: an epoch shows its own
			c.measure = cmp.Or(named, epoch, given)
			if !named.known() && given.known() && c.measure != given {
				r.out.warnf("unit_for_duration_only", "unit", "Column %q of %s looks like Unix time and was read in %v; --unit applies to the duration only. If that is wrong, end the column's name with _%s.",
					c.name, r.file.name, epoch, r.out.opts.Unit)
			}
		}
		if !c.measure.known() {
			c.measure = r.measureByDuration()
		}
		if !c.measure.known() {
			if err := r.assumeSeconds(of); err != nil {
				return err
			}
		}
		c.calendar = c.measure == epoch
	}
	if !r.has(durationRole) {
		return nil
	}
	c := r.clocks[durationRole]
	stamps := r.clocks[r.firstTime()]
	c.measure = cmp.Or(given, r.namedMeasure(durationRole))
	inSeconds := stamps.dates || stamps.measure == measureOf(seconds)
	switch {
	case c.measure.known():
	case inSeconds && (!stamps.calendar || r.isNamedAfterRole(durationRole) && r.isNamedAfterRole(r.firstTime())):
		c.measure = measureOf(seconds)
	case c.number.line > 0:
		return fault.About("unit", r.file.errorAt(c.number.line, fault.UnknownUnit, "nothing says what unit %s in column %q is in: set --unit to s, ms, us or ns", excerpt(c.number.text), c.name))
	}
	return nil
}

// measureByDuration returns the unit in which a start and an end lie as far apart
// as a spare column of durations says, in all of the first rows.
func (r *tableReader) measureByDuration() (found measure) {
	if r.spareDuration == absent || r.has(durationRole) {
		return measure{}
	}
	for _, cells := range r.file.sample {
		var numbers [3]int64 // as if they were microseconds, which keeps their decimals
		for i, column := range [...]int{r.columns[arrivalRole], r.columns[departureRole], r.spareDuration} {
			numbers[i], _ = parseDecimal(record{cells: cells}.cell(column), microseconds, true) // 0 if it is none
		}
		if numbers[1] <= numbers[0] || numbers[2] <= 0 {
			continue
		}
		named := parseColumnName(r.names[r.spareDuration]).measure
		power := float64(named.unit) + math.Log10(float64(numbers[2])*float64(named.times)/float64(numbers[1]-numbers[0]))
		u := unit(3 * math.Round(power/3))
		if math.Abs(power-float64(u)) > 0.3 || u < nanoseconds || u > seconds || found.known() && found.unit != u {
			return measure{}
		}
		found = measureOf(u)
	}
	return found
}

// assumeSeconds is the last resort for a column of times.
func (r *tableReader) assumeSeconds(of role) error {
	c := r.clocks[of]
	c.measure = measureOf(seconds)
	const serial = "looks like a spreadsheet's number for a date: format the column as dates with seconds and their fraction, and save it again"
	switch isSerial := c.numbers.areSerialDays(); {
	case isSerial && !r.isNamedAfterRole(of):
		return fault.About("unit", r.file.errorAt(c.number.line, fault.UnknownUnit, "%s in column %q %s; or set --unit s", excerpt(c.number.text), c.name, serial))
	case isSerial:
		r.out.warnf("serial_dates", "", "Read column %q of %s as seconds, but %s %s.", c.name, r.file.name, excerpt(c.number.text), serial)
	case !r.isNamedAfterRole(of) && c.number.line > 0:
		r.out.warnf("assumed_seconds", "unit", "Nothing says what unit the times in %s are in, so they were read as seconds. --unit changes that.", r.file.name)
	}
	return nil
}
