package access

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// apacheColumns says where a log has %D and a fine epoch, in fields after the request; 0 for nowhere.
type apacheColumns struct {
	duration, epoch int
	unit            times.Unit // if the duration's label or suffix names it
	guessed         bool       // another field could be the duration too
	microEpoch      bool
	epochIsEnd      bool // as %{end:usec}t
}

// An apacheColumn sums up one position of the head's lines.
type apacheColumn struct {
	lines, numbers, epochs int
	large                  int // numbers
	values                 map[int64]bool
	labelled               bool
	unit                   times.Unit
	micro, otherSecond     bool // of epochs

	wholeSeconds           int // times that it was the next field's microseconds, as %T is
	withHeaders, largeBody int // times that it was %b and a little more, as %O is; and with a large %b
}

// apacheWidest is how many fields of a line are looked at.
const apacheWidest = 40

func learnApacheColumns(head [][]byte) apacheColumns {
	columns := tallyApacheColumns(head)
	found := apacheColumns{unit: times.UnknownUnit}
	var candidates []int
	for offset := -apacheWidest; offset < apacheWidest; offset++ {
		c := columns[offset]
		if c == nil {
			continue
		}
		switch mostly := c.lines - (c.lines+7)/10; {
		case c.epochs >= mostly && found.epoch == 0:
			found.epoch = offset
			found.microEpoch = c.micro
			found.epochIsEnd = c.otherSecond
		case c.numbers < mostly:
		case c.labelled:
			candidates = append(candidates, offset)
		case c.wholeSeconds == c.numbers, c.numbers > 5 && len(c.values) == 1: // %T; a port
		case c.withHeaders == c.numbers && slices.Contains(candidates, offset-1) && columns[offset-1].fitsRequestSizes():
			candidates = candidates[:len(candidates)-1] // %I %O
		case c.withHeaders < c.numbers || c.largeBody == 0:
			candidates = append(candidates, offset)
		}
	}
	var best *apacheColumn
	for _, offset := range candidates {
		if c := columns[offset]; best == nil || c.labelled && !best.labelled || c.labelled == best.labelled && len(c.values) >= len(best.values) {
			best = c
			found.duration = offset
			found.unit = c.unit
			found.guessed = len(candidates) > 1 && !c.labelled
		}
	}
	return found
}

// tallyApacheColumns returns nothing for a log with a timer like nginx's, whose whole
// numbers are then sizes.
func tallyApacheColumns(head [][]byte) map[int]*apacheColumn {
	columns := map[int]*apacheColumn{}
	var l commonLine
	for _, line := range head {
		if !l.split(line) {
			continue
		}
		for i, f := range l.fields[:min(len(l.fields), apacheWidest)] {
			if parseTimer(bytes.TrimSuffix(f.value, []byte("s"))) >= 0 || parseMsec(f.value) >= 0 && f.label != nil {
				return nil
			}
			if offset := i - l.request; offset < 0 || offset > 2 {
				if columns[offset] == nil {
					columns[offset] = &apacheColumn{values: map[int64]bool{}, unit: times.UnknownUnit}
				}
				columns[offset].tally(&l, offset, f)
			}
		}
	}
	return columns
}

func (c *apacheColumn) tally(l *commonLine, offset int, f field) {
	c.lines++
	if isFineEpoch(f.value) {
		c.epochs++
		c.micro = times.EpochUnit(f.value) == times.Microseconds || len(f.value) == len("1700000000.000000")
		c.otherSecond = c.otherSecond || !sameSecond(parseTimestamp(f.value).at, l.stamp.at)
		return
	}
	number, u := cutApacheDuration(f.value)
	named, labelUnit := apacheDurationLabel(f.label)
	if number == nil || f.label != nil && !named || times.EpochUnit(number) == times.Seconds && sameSecond(parseTimestamp(number).at, l.stamp.at) {
		return
	}
	if u == times.UnknownUnit {
		u = labelUnit
	}
	n := lex.ParseDigits(number)
	body := max(0, lex.ParseDigits(l.at(2)))
	c.numbers++
	c.values[n] = true
	c.labelled = named || u != times.UnknownUnit
	c.unit = u
	if next := lex.ParseDigits(l.at(offset + 1)); offset != -1 && next >= 0 && n == next/1e6 {
		c.wholeSeconds++
	}
	const mostHeaders = 8 << 10 // with a TLS handshake
	if n > mostHeaders {
		c.large++
	}
	if n >= body && n <= body+mostHeaders {
		c.withHeaders++
		if body > 2*mostHeaders {
			c.largeBody++
		}
	}
}

func (c *apacheColumn) fitsRequestSizes() bool { return !c.labelled && c.large <= c.numbers/2 }

// apacheDurationLabel reports whether a label names a duration, and its unit if it names that too.
func apacheDurationLabel(label []byte) (named bool, u times.Unit) {
	name := bytes.ToLower(label)
	stem := name
	suffix := name
	if joint := bytes.LastIndexAny(name, "_-"); joint > 0 {
		stem = name[:joint]
		suffix = name[joint+1:]
	}
	u = times.UnitNamed(string(suffix))
	if u == times.UnknownUnit {
		stem = name
	}
	switch string(stem) {
	case "d", "rt", "time", "duration", "took", "elapsed", "latency", "reqtime", "request_time", "response_time", "responsetime", "time_taken", "us", "ms", "usec":
		return true, u
	}
	return false, times.UnknownUnit
}
