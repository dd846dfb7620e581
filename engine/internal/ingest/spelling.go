package ingest

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// How a spreadsheet numbers the first days of some years.
const (
	serialYear1970 = 25569
	serialYear2000 = 36526
	serialYear2100 = 73051
)

var errRounded = errors.New("is a Unix time that a spreadsheet has rounded: use the file as it was first written")

// A numberRange sums up the bare numbers at the top of a column.
type numberRange struct {
	count       int
	low, high   float64
	digits      int // the most in one number, before any exponent
	exponential int // how many have an exponent
}

func (r *numberRange) add(number []byte) {
	x, err := strconv.ParseFloat(string(bytes.Replace(number, []byte(","), []byte("."), 1)), 64)
	if err != nil {
		return
	}
	if r.count++; r.count == 1 {
		r.low, r.high = x, x
	}
	if e := bytes.IndexAny(number, "eE"); e >= 0 {
		number = number[:e]
		r.exponential++
	}
	r.low, r.high, r.digits = min(r.low, x), max(r.high, x), max(r.digits, len(number)-1)
}

// areSerialDays reports whether the numbers look like a spreadsheet's days since
// 1900: from this century, and too close together to be seconds.
func (r *numberRange) areSerialDays() bool {
	return r.count > 1 && r.low >= serialYear2000 && r.high < serialYear2100 && r.digits >= 10 && r.high-r.low < 0.001*float64(r.count)
}

// areRounded reports whether every number is like the 1.76986E+12 that a
// spreadsheet makes of an epoch.
func (r *numberRange) areRounded() bool { return r.exponential == r.count && r.digits <= 7 }

// wholePart returns the digits before the decimal mark, however a number is written.
func wholePart(number []byte) []byte {
	plain, err := (&decimalMarks{}).withPoint(number)
	if err != nil {
		return nil
	}
	x, _ := strconv.ParseFloat(string(plain), 64) // zero if it is no number
	return strconv.AppendFloat(nil, x, 'f', 0, 64)
}

// A spelling is the time columns of one file, which are spelled alike.
type spelling []*columnClock

func (s spelling) observe(r record) {
	for _, c := range s {
		if cell := r.value(c.column); len(cell) > 0 {
			c.observe(cell, r.line)
		}
	}
}

func (s spelling) order() (order dateOrder) {
	for _, c := range s {
		order = cmp.Or(order, c.order)
	}
	return order
}

// undecided reports whether more rows might settle how to read those so far.
func (s spelling) undecided() bool {
	return slices.ContainsFunc(s, func(c *columnClock) bool {
		return c.first.line == 0 || c.marks.undecided() || c.eitherDay.line > 0 && s.order() == ""
	})
}

// settle shares what each column has shown with the others, and asks about what
// is still open.
func (s spelling) settle(file *source, out *collector) error {
	for _, c := range s {
		ask := func(at sighting, cause error) error {
			return file.errorAt(at.line, fault.BadRow, "%s in column %q %w", excerpt(at.text), c.name, cause)
		}
		if c.order = s.order(); c.order == "" && c.eitherDay.line > 0 {
			return ask(c.eitherDay, errDayOrMonth)
		}
		if c.epoch() != unknownUnit && c.numbers.areRounded() {
			return ask(c.number, errRounded)
		}
		if m, ok := parseMoment(c.first.text, c.order); ok && c.dates && m.hasClock {
			out.setZone(m.date)
		}
		for _, other := range s {
			if c.marks.undecided() && other.marks.decimal == c.marks.doubtful {
				c.marks.decimal = other.marks.decimal
			} else if other.marks.decimal != 0 {
				c.marks.distrusted = true
			}
		}
		if !c.marks.undecided() {
			continue
		}
		if _, err := c.marks.withPoint(c.doubt.text); err != nil {
			return ask(c.doubt, err)
		}
		if c.marks.decimal = c.marks.doubtful; c.marks.decimal == '.' || c.marks.delimiter != ';' {
			out.warnf("guessed_decimal_mark", "", "Read the mark in %s as a decimal mark, not a thousands separator (%s, line %d).", excerpt(c.doubt.text), file.name, c.doubt.line)
		}
	}
	return nil
}
