package times

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

var errRounded = errors.New("is a Unix time that a spreadsheet has rounded: use the file as it was first written")

// A Spelling is the time columns of one file, which are spelled alike.
type Spelling []*Column

func (s Spelling) order() (order DateOrder) {
	for _, c := range s {
		order = cmp.Or(order, c.Order)
	}
	return order
}

// Undecided reports whether more rows might settle how to read those so far.
func (s Spelling) Undecided() bool {
	return slices.ContainsFunc(s, func(c *Column) bool {
		return c.First.Line == 0 || c.Marks.undecided() || c.eitherDay.Line > 0 && s.order() == ""
	})
}

// A Recorder takes what settling a file's spelling has found.
type Recorder interface {
	SetZone(Date)
	Warnf(code, option, format string, args ...any)
}

// Settle shares what each column has shown with the others, and asks about what
// is still open.
func (s Spelling) Settle(file string, out Recorder) error {
	for _, c := range s {
		ask := func(at Sighting, cause error) error {
			err := fmt.Errorf("%s in column %q %w", lex.Excerpt(at.Text), c.Name, cause)
			return fault.At(file, at.Line, fault.AsInput(fault.BadRow, err))
		}
		c.Order = s.order()
		if c.Order == "" && c.eitherDay.Line > 0 {
			return ask(c.eitherDay, errDayOrMonth)
		}
		if c.Epoch() != UnknownUnit && c.Numbers.areRounded() {
			return ask(c.Number, errRounded)
		}
		if m, ok := ParseMoment(c.First.Text, c.Order); ok && c.Dates && m.HasClock {
			out.SetZone(m.Date)
		}
		for _, other := range s {
			if c.Marks.undecided() && other.Marks.Decimal == c.Marks.doubtful {
				c.Marks.Decimal = other.Marks.Decimal
			} else if other.Marks.Decimal != 0 {
				c.Marks.distrusted = true
			}
		}
		if !c.Marks.undecided() {
			continue
		}
		if _, err := c.Marks.WithPoint(c.doubt.Text); err != nil {
			return ask(c.doubt, err)
		}
		c.Marks.Decimal = c.Marks.doubtful
		if c.Marks.Decimal == '.' || c.Marks.delimiter != ';' {
			out.Warnf("guessed_decimal_mark", "", "Read the mark in %s as a decimal mark, not a thousands separator (%s, line %d).", lex.Excerpt(c.doubt.Text), file, c.doubt.Line)
		}
	}
	return nil
}
