// Package access reads the access logs of servers and load balancers.
//
// Each is a [Log], which says only what is on one line. One reader accounts for the lines of them all.
package access

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// A Log is one server's way of writing a line per request.
type Log struct {
	name      string
	takesUnit bool // it leaves its durations' unit open
	// learn returns a parser for one file. The unit is the user's choice, if any.
	learn func(head [][]byte, given times.Unit) lineParser
	// What to change in the server's configuration when the log has no duration, has no
	// time, or has its time in whole seconds. The last completes "... for a sharp one".
	addDuration, addTime, sharpen string
	// misfit is the error for a file without one request, if there is a likely cause.
	misfit *fault.Input
}

// A lineParser reads the lines of one file.
type lineParser struct {
	// parse fills in what it can of a blank entry, and does not allocate.
	parse func(line []byte, e *entry)
	// field returns a value of the line that was parsed last, where the layout names them. It may be nil.
	field func(name string) []byte
	doubt fault.Note // a warning about a guess, if it has a text; that follows the file's name
}

// An entry is what one line says. Its slices are valid until the next line.
type entry struct {
	stamp    timestamp
	atEnd    bool  // the stamp is the departure, not the arrival
	duration int64 // negative if the line has none
	step     int64 // of the duration, where that is coarser than its digits
	// With no server, the log names none. With no tier, it follows from the names.
	server, tier []byte
	hop          sidecarHop
	request      collect.Request

	signed bool            // no other format has such a line
	skip   collect.Reason  // a request that cannot be used
	aside  *collect.Remark // not a request
	caveat *collect.Remark // a request that is used

	// These judge a last line with no line end.
	fields         int
	endsInDuration bool
}

// Format returns the log as a row of the table of formats.
func (a *Log) Format() collect.Format {
	return collect.Format{Name: a.name, Recognises: a.recognises, Read: a.read, TakesUnit: a.takesUnit}
}

func (a *Log) recognises(s *source.Source) bool {
	if startsWithHeaderRow(s.Head) {
		return false
	}
	head := unwrapHead(s.Head)
	parser := a.learn(head, times.UnknownUnit)
	var e entry
	return slices.ContainsFunc(head, func(line []byte) bool {
		e = entry{duration: -1}
		parser.parse(line, &e)
		return e.signed
	})
}

// startsWithHeaderRow tells a table of requests, whose names say what its times are, from a log.
func startsWithHeaderRow(head [][]byte) bool {
	if len(head) < 2 || head[0][0] == '#' || bytes.ContainsAny(head[0], "0123456789{") {
		return false
	}
	return slices.ContainsFunc([]string{",", ";", "\t", "|"}, func(delimiter string) bool {
		n := bytes.Count(head[0], []byte(delimiter))
		return n > 0 && bytes.Count(head[1], []byte(delimiter)) >= n
	})
}

func (a *Log) read(s *source.Source, out *collect.Collector) error {
	r := reader{Log: a, source: s, out: out}
	return r.readAll(a.learn(unwrapHead(s.Head), times.UnitNamed(out.Options.Unit)))
}

// staticQueue takes the requests that a proxy answered itself.
var staticQueue = []byte("static")

// proxiedTo sets the server of a log that names one for every request that it passed on.
func (e *entry) proxiedTo(server, tier []byte) {
	if isUnset(server) {
		server = staticQueue
		tier = staticQueue
	} else if isUnset(tier) {
		tier = nil
	}
	e.server = server
	e.tier = tier
}

func isUnset(value []byte) bool { return len(value) == 0 || len(value) == 1 && value[0] == '-' }
