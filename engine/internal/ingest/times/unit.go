// Package times reads dates, times of day and durations as files spell them, into whole nanoseconds.
package times

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Lengths of time, in nanoseconds.
const (
	Millisecond = trace.Second / 1000
	Minute      = 60 * trace.Second
	Hour        = 60 * Minute
	Day         = 24 * Hour
)

// A Unit is a unit of time, as a power of ten of nanoseconds.
type Unit int

// The units.
const (
	Nanoseconds  Unit = 0
	Microseconds Unit = 3
	Milliseconds Unit = 6
	Seconds      Unit = 9
	UnknownUnit  Unit = -1
)

// UnitNamed returns the unit that is called so in lower case, or [UnknownUnit].
func UnitNamed(name string) Unit {
	switch name {
	case "s", "sec", "secs", "second", "seconds":
		return Seconds
	case "ms", "msec", "msecs", "milli", "millis", "millisecond", "milliseconds":
		return Milliseconds
	case "us", "µs", "μs", "usec", "usecs", "micro", "micros", "microsecond", "microseconds":
		return Microseconds
	case "ns", "nsec", "nano", "nanos", "nanosecond", "nanoseconds":
		return Nanoseconds
	}
	return UnknownUnit
}

func (u Unit) String() string {
	return [...]string{"nanoseconds", "microseconds", "milliseconds", "seconds"}[u/3]
}

// EpochUnit returns the unit in which b is a Unix time between 2001 and 2065.
func EpochUnit(b []byte) Unit {
	if n := lex.LeadingDigits(b); n >= 10 && n <= 19 && n%3 == 1 && (b[0] == '1' || b[0] == '2') {
		return Unit(19 - n)
	}
	return UnknownUnit
}

// FirstKnown returns the first of the units that is known, or else seconds.
func FirstKnown(units ...Unit) Unit {
	for _, u := range units {
		if u != UnknownUnit {
			return u
		}
	}
	return Seconds
}

// A Measure is a unit that need not be a power of ten: a minute is 60 seconds.
type Measure struct {
	Unit  Unit
	Times int64 // 0 if the measure is not known
}

// MeasureOf returns a unit as a measure.
func MeasureOf(u Unit) Measure {
	if u == UnknownUnit {
		return Measure{}
	}
	return Measure{u, 1}
}

// MeasureNamed returns the measure that is called so in lower case, if any is.
func MeasureNamed(name string) Measure {
	switch name {
	case "min", "mins", "minute", "minutes":
		return Measure{Seconds, 60}
	case "h", "hr", "hrs", "hour", "hours":
		return Measure{Seconds, 60 * 60}
	case "d", "day", "days":
		return Measure{Seconds, 24 * 60 * 60}
	}
	return MeasureOf(UnitNamed(name))
}

// Known reports whether m is any measure at all.
func (m Measure) Known() bool { return m.Times > 0 }

func (m Measure) String() string {
	switch m.Times {
	case 1:
		return m.Unit.String()
	case 60:
		return "minutes"
	case 60 * 60:
		return "hours"
	}
	return "days"
}

// parse reads a number, with a decimal point, of this measure.
func (m Measure) parse(number []byte) (int64, error) {
	ns, err := ParseDecimal(number, m.Unit, false)
	if m.Times > 1 && max(ns, -ns) > Max/m.Times {
		return 0, ErrTooLarge
	}
	return ns * m.Times, err
}
