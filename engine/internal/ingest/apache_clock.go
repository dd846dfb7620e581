package ingest

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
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
	unit unit
	side stampSide
}

type apacheSample struct {
	stamp accessStamp
	count int64 // %D
}

// learn settles what is not known from the head, which parse reads by this clock. It
// returns a warning, unless the log reads plainly as httpd's.
func (c *apacheClock) learn(known apacheClock, head [][]byte, parse func([]byte, *accessEntry)) (doubt fault.Note) {
	*c = apacheClock{unit: nanoseconds}
	var samples []apacheSample
	for _, line := range head {
		e := accessEntry{duration: -1}
		parse(line, &e)
		if e.stamp.known && e.duration >= 0 {
			samples = append(samples, apacheSample{e.stamp, e.duration})
		}
	}
	*c = known
	if c.unit == unknownUnit {
		c.unit, doubt = apacheUnit(samples)
	}
	if c.side != stampsEither {
		return doubt
	}
	// Lines are written as requests end, so the right reading keeps the ends in order.
	asStart := disorderOf(samples, c.unit)
	asEnd := disorderOf(samples, unknownUnit)
	c.side = stampsStart
	if asEnd < asStart && asEnd <= asStart/4 || asEnd == 0 && c.unit == milliseconds {
		c.side = stampsEnd
		if doubt.Text == "" {
			return fault.Notef("guessed_stamp", "log-format",
				"was read with its time as the request's end, as Tomcat writes it; the order of the lines fits that. For Apache httpd, give the LogFormat with --log-format.")
		}
		doubt.Text += " Its time was read as the request's end, as Tomcat writes it."
	}
	return doubt
}

func apacheUnit(samples []apacheSample) (u unit, doubt fault.Note) {
	const (
		quickest = 30     // in microseconds, no request is quicker
		slowest  = 20_000 // in milliseconds, few are slower
	)
	if len(samples) == 0 {
		return microseconds, fault.Note{}
	}
	counts := make([]int64, len(samples))
	for i, s := range samples {
		counts[i] = s.count
	}
	slices.Sort(counts)
	asMicros := disorderOf(samples, microseconds)
	switch n := len(counts); {
	case counts[(n+8)/10] < quickest, asMicros > 2 && disorderOf(samples, milliseconds) == 0:
		return milliseconds, fault.Notef("guessed_unit", "unit",
			"has durations that fit milliseconds, as Tomcat before version 10 writes %%D, and not microseconds. If that is wrong, set --unit.")
	case counts[n/2] >= slowest, asMicros == 0 && disorderOf(samples, unknownUnit) > 0 && disorderOf(samples, milliseconds) > 0:
		return microseconds, fault.Note{}
	}
	return microseconds, fault.Notef("guessed_unit", "unit", "has a bare number that was read as %%D in microseconds, as Apache httpd and Tomcat 10 write it. "+
		"For an earlier Tomcat, set --unit ms; if it is no duration, give the layout with --log-format.")
}

// disorderOf counts the lines that ended before the line above can have, if the stamps are
// starts and the counts are in the unit. With no unit the stamps are ends.
func disorderOf(samples []apacheSample, u unit) (lines int) {
	const writing = 20 * millisecond // threads race to the file
	before := int64(math.MinInt64)
	for _, s := range samples {
		end := s.stamp.at
		slack := int64(writing)
		if u != unknownUnit {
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
