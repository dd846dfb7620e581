package ingest

import (
	"bytes"
	"errors"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

var (
	errNotTime    = errors.New("is neither a number nor a date like 2026-01-31 12:00:00.250")
	errNotDate    = errors.New("is not a date like those above it")
	errNoUnit     = &fault.Input{Code: fault.UnknownUnit, Option: "unit", Cause: "has no unit: set --unit"}
	errDayOrMonth = &fault.Input{Code: fault.AmbiguousDate, Option: "date-order", Cause: "may have the day or the month first: set --date-order dmy or --date-order mdy"}
)

// A sighting is a value that a message may have to point at.
type sighting struct {
	text []byte
	line int
}

// A columnClock reads one column of times or durations, all spelled like its first.
type columnClock struct {
	measure    measure // of its numbers
	given      unit    // by --unit
	mayBeDate  bool    // rather than a duration
	dates      bool    // or times of day, rather than numbers
	calendar   bool    // dates or epochs
	fractional bool    // some time that parse read was not a whole second
	order      dateOrder
	marks      decimalMarks

	// What observe has seen.
	name      string
	column    int
	first     sighting
	number    sighting // the first bare number
	doubt     sighting // the first number that could be read in two ways
	eitherDay sighting // the first date that could be read in two ways
	numbers   numberRange
}

func newColumnClock(first []byte, u unit, mayBeDate bool, delimiter byte) *columnClock {
	_, isDate := parseDate(first)
	return &columnClock{
		measure: measureOf(u), given: unknownUnit, dates: isDate && mayBeDate, mayBeDate: mayBeDate,
		calendar: isDate && mayBeDate || epochUnit(first) == u, marks: decimalMarks{delimiter: delimiter},
	}
}

// observe learns from a cell how the column is spelled.
func (c *columnClock) observe(cell []byte, line int) {
	see := func(s *sighting) {
		if s.line == 0 {
			*s = sighting{bytes.Clone(cell), line}
		}
	}
	if c.first.line == 0 {
		see(&c.first)
		c.dates = c.mayBeDate && (c.dates || isMoment(cell) && parseDigits(cell) < 0)
	}
	if !c.dates {
		if _, _, either := c.marks.observe(cell); either != 0 {
			see(&c.doubt)
		}
		if isDigit(cell[len(cell)-1]) && !bytes.Contains(cell, []byte(":")) {
			see(&c.number)
			c.numbers.add(cell)
		}
		return
	}
	if _, plain := parseMoment(cell, ""); plain || c.order != "" {
		return
	}
	byDay, dayOK := parseMoment(cell, dayFirst)
	byMonth, monthOK := parseMoment(cell, monthFirst)
	switch {
	case dayOK && !monthOK:
		c.order = dayFirst
	case monthOK && !dayOK:
		c.order = monthFirst
	case dayOK && byDay != byMonth:
		see(&c.eitherDay)
	}
}

func isMoment(cell []byte) bool {
	_, byDay := parseMoment(cell, dayFirst)
	_, byMonth := parseMoment(cell, monthFirst)
	return byDay || byMonth
}

// epoch returns the unit in which the column's numbers are Unix times, if they are.
func (c *columnClock) epoch() unit {
	if c.dates || !c.mayBeDate {
		return unknownUnit
	}
	return epochUnit(wholePart(c.number.text))
}

// parse returns nanoseconds. Its errors complete a sentence about the cell.
func (c *columnClock) parse(cell []byte) (ns int64, err error) {
	m, err := c.parseMoment(cell)
	if err == nil && !m.hasDay {
		err = errNotDate
	}
	c.fractional = c.fractional || m.unix()%trace.Second != 0
	return m.unix(), err
}

// parseMoment is parse for a column that may hold times of day. A number counts
// as a day with its time.
func (c *columnClock) parseMoment(cell []byte) (moment, error) {
	if !c.dates {
		ns, err := c.parseNumber(cell)
		return moment{date: date{local: ns}, hasDay: true, hasClock: true}, err
	}
	m, ok := parseMoment(cell, c.order)
	if !ok && c.order == "" { // 01/01/2026 needs no order
		m, ok = parseMoment(cell, dayFirst)
		if other, _ := parseMoment(cell, monthFirst); ok && other != m {
			return m, errDayOrMonth
		}
	}
	if !ok {
		return m, errNotDate
	}
	return m, nil
}

func (c *columnClock) parseNumber(cell []byte) (int64, error) {
	var ns int64
	err := errNotNumber
	if n := len(cell); n > 0 && (isDigit(cell[n-1]) || cell[n-1] == '.') {
		var number []byte
		if number, err = c.marks.withPoint(cell); err != nil {
			return 0, err
		}
		ns, err = c.measure.parse(number)
		if err == nil && !c.measure.known() {
			err = errNoUnit
		}
	}
	if !errors.Is(err, errNotNumber) {
		return ns, err
	}
	if c.mayBeDate && isMoment(cell) {
		return 0, errNotNumber
	}
	ns, err = parseSpelledDuration(cell, &c.marks, c.given)
	if err != nil && c.mayBeDate {
		err = errNotTime
	}
	return ns, err
}
