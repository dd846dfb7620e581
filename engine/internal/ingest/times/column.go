package times

import (
	"bytes"
	"errors"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// These complete a sentence about a cell.
var (
	ErrNotTime    = errors.New("is neither a number nor a date like 2026-01-31 12:00:00.250")
	errNotDate    = errors.New("is not a date like those above it")
	errNoUnit     = &fault.Input{Code: fault.UnknownUnit, Option: "unit", Cause: "has no unit: set --unit"}
	errDayOrMonth = &fault.Input{Code: fault.AmbiguousDate, Option: "date-order", Cause: "may have the day or the month first: set --date-order dmy or --date-order mdy"}
)

// A Sighting is a value that a message may have to point at.
type Sighting struct {
	Text []byte
	Line int
}

// A Column reads one column of times or durations, all spelled like its first.
type Column struct {
	Name  string
	Index int // among the cells of a row

	Measure    Measure // of its numbers
	Given      Unit    // by --unit
	mayBeDate  bool    // rather than a duration
	Dates      bool    // or times of day, rather than numbers
	Calendar   bool    // dates or epochs
	Fractional bool    // some time that Parse read was not a whole second
	Order      DateOrder
	Marks      DecimalMarks

	// What Observe has seen.
	First     Sighting
	Number    Sighting // the first bare number
	doubt     Sighting // the first number that could be read in two ways
	eitherDay Sighting // the first date that could be read in two ways
	Numbers   NumberRange
}

// NewColumn returns a column whose numbers are in the unit. Its first cell may be nil, if that is
// yet to be observed. A column of durations may not be dates.
func NewColumn(first []byte, u Unit, mayBeDate bool, delimiter byte) *Column {
	_, isDate := ParseDate(first)
	return &Column{
		Measure: MeasureOf(u), Given: UnknownUnit, Dates: isDate && mayBeDate, mayBeDate: mayBeDate,
		Calendar: isDate && mayBeDate || EpochUnit(first) == u, Marks: DecimalMarks{delimiter: delimiter},
	}
}

// Observe learns from a cell how the column is spelled.
func (c *Column) Observe(cell []byte, line int) {
	see := func(s *Sighting) {
		if s.Line == 0 {
			*s = Sighting{bytes.Clone(cell), line}
		}
	}
	if c.First.Line == 0 {
		see(&c.First)
		c.Dates = c.mayBeDate && (c.Dates || IsMoment(cell) && lex.ParseDigits(cell) < 0)
	}
	if !c.Dates {
		if _, _, either := c.Marks.observe(cell); either != 0 {
			see(&c.doubt)
		}
		if lex.IsDigit(cell[len(cell)-1]) && !bytes.Contains(cell, []byte(":")) {
			see(&c.Number)
			c.Numbers.add(cell)
		}
		return
	}
	if _, plain := ParseMoment(cell, ""); plain || c.Order != "" {
		return
	}
	byDay, dayOK := ParseMoment(cell, DayFirst)
	byMonth, monthOK := ParseMoment(cell, MonthFirst)
	switch {
	case dayOK && !monthOK:
		c.Order = DayFirst
	case monthOK && !dayOK:
		c.Order = MonthFirst
	case dayOK && byDay != byMonth:
		see(&c.eitherDay)
	}
}

// IsMoment reports whether a cell is a date or a time of day, in either order of day and month.
func IsMoment(cell []byte) bool {
	_, byDay := ParseMoment(cell, DayFirst)
	_, byMonth := ParseMoment(cell, MonthFirst)
	return byDay || byMonth
}

// Epoch returns the unit in which the column's numbers are Unix times, if they are.
func (c *Column) Epoch() Unit {
	if c.Dates || !c.mayBeDate {
		return UnknownUnit
	}
	return EpochUnit(WholePart(c.Number.Text))
}

// Parse returns nanoseconds. Its errors complete a sentence about the cell.
func (c *Column) Parse(cell []byte) (ns int64, err error) {
	m, err := c.ParseMoment(cell)
	if err == nil && !m.HasDay {
		err = errNotDate
	}
	c.Fractional = c.Fractional || m.Unix()%trace.Second != 0
	return m.Unix(), err
}

// ParseMoment is Parse for a column that may hold times of day. A number counts
// as a day with its time.
func (c *Column) ParseMoment(cell []byte) (Moment, error) {
	if !c.Dates {
		ns, err := c.parseNumber(cell)
		return Moment{Date: Date{Local: ns}, HasDay: true, HasClock: true}, err
	}
	m, ok := ParseMoment(cell, c.Order)
	if !ok && c.Order == "" { // 01/01/2026 needs no order
		m, ok = ParseMoment(cell, DayFirst)
		if other, _ := ParseMoment(cell, MonthFirst); ok && other != m {
			return m, errDayOrMonth
		}
	}
	if !ok {
		return m, errNotDate
	}
	return m, nil
}

func (c *Column) parseNumber(cell []byte) (int64, error) {
	var ns int64
	err := ErrNotNumber
	if n := len(cell); n > 0 && (lex.IsDigit(cell[n-1]) || cell[n-1] == '.') {
		var number []byte
		number, err = c.Marks.WithPoint(cell)
		if err != nil {
			return 0, err
		}
		ns, err = c.Measure.parse(number)
		if err == nil && !c.Measure.Known() {
			err = errNoUnit
		}
	}
	if !errors.Is(err, ErrNotNumber) {
		return ns, err
	}
	if c.mayBeDate && IsMoment(cell) {
		return 0, ErrNotNumber
	}
	ns, err = ParseDuration(cell, &c.Marks, c.Given)
	if err != nil && c.mayBeDate {
		err = ErrNotTime
	}
	return ns, err
}
