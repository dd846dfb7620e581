package times

import (
	"bytes"
	"strconv"
)

// How a spreadsheet numbers the first days of some years.
const (
	SerialYear1970 = 25569
	SerialYear2000 = 36526
	SerialYear2100 = 73051
)

// A NumberRange sums up the bare numbers at the top of a column.
type NumberRange struct {
	count       int
	low, high   float64
	digits      int // the most in one number, before any exponent
	exponential int // how many have an exponent
}

func (r *NumberRange) add(number []byte) {
	x, err := strconv.ParseFloat(string(bytes.Replace(number, []byte(","), []byte("."), 1)), 64)
	if err != nil {
		return
	}
	r.count++
	if r.count == 1 {
		r.low = x
		r.high = x
	}
	if e := bytes.IndexAny(number, "eE"); e >= 0 {
		number = number[:e]
		r.exponential++
	}
	r.low = min(r.low, x)
	r.high = max(r.high, x)
	r.digits = max(r.digits, len(number)-1)
}

// AreSerialDays reports whether the numbers look like a spreadsheet's days since
// 1900: from this century, and too close together to be seconds.
func (r *NumberRange) AreSerialDays() bool {
	return r.count > 1 && r.low >= SerialYear2000 && r.high < SerialYear2100 && r.digits >= 10 && r.high-r.low < 0.001*float64(r.count)
}

// areRounded reports whether every number is like the 1.76986E+12 that a
// spreadsheet makes of an epoch.
func (r *NumberRange) areRounded() bool { return r.exponential == r.count && r.digits <= 7 }

// WholePart returns the digits before the decimal mark, however a number is written.
func WholePart(number []byte) []byte {
	plain, err := (&DecimalMarks{}).WithPoint(number)
	if err != nil {
		return nil
	}
	x, _ := strconv.ParseFloat(string(plain), 64) // zero if it is no number
	return strconv.AppendFloat(nil, x, 'f', 0, 64)
}
