package access

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A stampSide is the end of a request that a log stamps.
type stampSide int

const (
	stampsEither stampSide = iota
	stampsStart
	stampsEnd
)

// An apacheClock says what %t and %D mean. httpd stamps the start and counts microseconds.
// Tomcat stamps the end, and counts milliseconds before version 10 and microseconds since.
type apacheClock struct {
	unit times.Unit
	side stampSide
}

type apacheSample struct {
	stamp timestamp
	count int64 // %D
}

// learn settles what is not known from the head, which parse reads by this clock. It
// returns a warning, unless the log reads plainly as httpd's.
func (c *apacheClock) learn(known apacheClock, head [][]byte, parse func([]byte, *entry)) (doubt fault.Note) {
	*c = apacheClock{unit: times.Nanoseconds}
	var samples []apacheSample
	for _, line := range head {
		e := entry{duration: -1}
		parse(line, &e)
		if e.stamp.known && e.duration >= 0 {
			samples = append(samples, apacheSample{e.stamp, e.duration})
		}
	}
	*c = known
	if c.unit == times.UnknownUnit {
		c.unit, doubt = apacheUnit(samples)
	}
	if c.side != stampsEither {
		return doubt
	}
	// Lines are written as requests end, so the right reading keeps the ends in order.
	asStart := disorderOf(samples, c.unit)
	asEnd := disorderOf(samples, times.UnknownUnit)
	c.side = stampsStart
	if asEnd < asStart && asEnd <= asStart/4 || asEnd == 0 && c.unit == times.Milliseconds {
		c.side = stampsEnd
		if doubt.Text == "" {
			return fault.Notef("guessed_stamp", "log-format",
				"was read with its time as the request's end, as Tomcat writes it; the order of the lines fits that. For Apache httpd, give the LogFormat with --log-format.")
		}
		doubt.Text += " Its time was read as the request's end, as Tomcat writes it."
	}
	return doubt
}

func apacheUnit(samples []apacheSample) (u times.Unit, doubt fault.Note) {
	const (
		quickest = 30     // in microseconds, no request is quicker
		slowest  = 20_000 // in milliseconds, few are slower
	)
	if len(samples) == 0 {
		return times.Microseconds, fault.Note{}
	}
	counts := make([]int64, len(samples))
	for i, s := range samples {
		counts[i] = s.count
	}
	slices.Sort(counts)
	asMicros := disorderOf(samples, times.Microseconds)
	switch n := len(counts); {
	case counts[(n+8)/10] < quickest, asMicros > 2 && disorderOf(samples, times.Milliseconds) == 0:
		return times.Milliseconds, fault.Notef("guessed_unit", "unit",
			"has durations that fit milliseconds, as Tomcat before version 10 writes %%D, and not microseconds. If that is wrong, set --unit.")
	case counts[n/2] >= slowest, asMicros == 0 && disorderOf(samples, times.UnknownUnit) > 0 && disorderOf(samples, times.Milliseconds) > 0:
		return times.Microseconds, fault.Note{}
	}
	return times.Microseconds, fault.Notef("guessed_unit", "unit", "has a bare number that was read as %%D in microseconds, as Apache httpd and Tomcat 10 write it. "+
		"For an earlier Tomcat, set --unit ms; if it is no duration, give the layout with --log-format.")
}

// disorderOf counts the lines that ended before the line above can have, if the stamps are
// starts and the counts are in the unit. With no unit the stamps are ends.
func disorderOf(samples []apacheSample, u times.Unit) (lines int) {
	const writing = 20 * times.Millisecond // threads race to the file
	before := int64(math.MinInt64)
	for _, s := range samples {
		end := s.stamp.at
		slack := int64(writing)
		if u != times.UnknownUnit {
			end += int64(min(float64(s.count)*math.Pow10(int(u)), longestRequest))
		}
		if s.stamp.whole {
			slack = trace.Second
		}
		if end+slack <= before {
			lines++
		}
		before = end
	}
	return lines
}
