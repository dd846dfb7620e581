package ingest

import "github.com/sojourn/sojourn/engine/internal/trace"

// Lengths of time, in nanoseconds.
const (
	millisecond = trace.Second / 1000
	oneMinute   = 60 * trace.Second
	oneHour     = 60 * oneMinute
	oneDay      = 24 * oneHour
)

// A unit is a unit of time, as a power of ten of nanoseconds.
type unit int

const (
	nanoseconds  unit = 0
	microseconds unit = 3
	milliseconds unit = 6
	seconds      unit = 9
	unknownUnit  unit = -1
)

func unitNamed(name string) unit {
	switch name {
	case "s", "sec", "secs", "second", "seconds":
		return seconds
	case "ms", "msec", "msecs", "milli", "millis", "millisecond", "milliseconds":
		return milliseconds
	case "us", "µs", "μs", "usec", "usecs", "micro", "micros", "microsecond", "microseconds":
		return microseconds
	case "ns", "nsec", "nano", "nanos", "nanosecond", "nanoseconds":
		return nanoseconds
	}
	return unknownUnit
}

func (u unit) String() string {
	return [...]string{"nanoseconds", "microseconds", "milliseconds", "seconds"}[u/3]
}

// epochUnit returns the unit in which b is a Unix time between 2001 and 2065.
func epochUnit(b []byte) unit {
	if n := leadingDigits(b); n >= 10 && n <= 19 && n%3 == 1 && (b[0] == '1' || b[0] == '2') {
		return unit(19 - n)
	}
	return unknownUnit
}

func firstKnown(units ...unit) unit {
	for _, u := range units {
		if u != unknownUnit {
			return u
		}
	}
	return seconds
}

// A measure is a unit that need not be a power of ten: a minute is 60 seconds.
type measure struct {
	unit  unit
	times int64 // 0 if the measure is not known
}

func measureOf(u unit) measure {
	if u == unknownUnit {
		return measure{}
	}
	return measure{u, 1}
}

func measureNamed(name string) measure {
	switch name {
	case "min", "mins", "minute", "minutes":
		return measure{seconds, 60}
	case "h", "hr", "hrs", "hour", "hours":
		return measure{seconds, 60 * 60}
	case "d", "day", "days":
		return measure{seconds, 24 * 60 * 60}
	}
	return measureOf(unitNamed(name))
}

func (m measure) known() bool { return m.times > 0 }

func (m measure) String() string {
	switch m.times {
	case 1:
		return m.unit.String()
	case 60:
		return "minutes"
	case 60 * 60:
		return "hours"
	}
	return "days"
}

// parse reads a number, with a decimal point, of this measure.
func (m measure) parse(number []byte) (int64, error) {
	ns, err := parseDecimal(number, m.unit, false)
	if m.times > 1 && max(ns, -ns) > maxTime/m.times {
		return 0, errTooLarge
	}
	return ns * m.times, err
}
