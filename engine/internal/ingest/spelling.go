package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

var errRounded = errors.New("is a Unix time that a spreadsheet has rounded: use the file as it was first written")

// A spelling is the time columns of one file, which are spelled alike.
type spelling []*columnClock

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

// A recorder takes what settling a file's spelling has found.
type recorder interface {
	setZone(date)
	warnf(code, option, format string, args ...any)
}

// settle shares what each column has shown with the others, and asks about what
// is still open.
func (s spelling) settle(file string, out recorder) error {
	for _, c := range s {
		ask := func(at sighting, cause error) error {
			err := fmt.Errorf("%s in column %q %w", excerpt(at.text), c.name, cause)
			return fault.At(file, at.line, fault.AsInput(fault.BadRow, err))
		}
		c.order = s.order()
		if c.order == "" && c.eitherDay.line > 0 {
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
		c.marks.decimal = c.marks.doubtful
		if c.marks.decimal == '.' || c.marks.delimiter != ';' {
			out.warnf("guessed_decimal_mark", "", "Read the mark in %s as a decimal mark, not a thousands separator (%s, line %d).", excerpt(c.doubt.text), file, c.doubt.line)
		}
	}
	return nil
}
