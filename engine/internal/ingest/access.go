package ingest

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// An accessLog is one server's way of writing a line per request.
type accessLog struct {
	name      string
	takesUnit bool // it leaves its durations' unit open
	// learn returns a parser for one file. The unit is the user's choice, if any.
	learn func(head [][]byte, given unit) accessParser
	// What to change in the server's configuration when the log has no duration, has no
	// time, or has its time in whole seconds. The last completes "... for a sharp one".
	addDuration, addTime, sharpen string
	// misfit is the error for a file without one request, if there is a likely cause.
	misfit *fault.Input
}

// An accessParser reads the lines of one file.
type accessParser struct {
	// parse fills in what it can of a blank entry, and does not allocate.
	parse func(line []byte, e *accessEntry)
	doubt fault.Note // a warning about a guess, if it has a text; that follows the file's name
}

// An accessEntry is what one line says. Its slices are valid until the next line.
type accessEntry struct {
	stamp    accessStamp
	atEnd    bool  // the stamp is the departure, not the arrival
	duration int64 // negative if the line has none
	step     int64 // of the duration, where that is coarser than its digits
	// With no server, the log names none. With no tier, it follows from the names.
	server, tier []byte
	hop          sidecarHop

	signed bool    // no other format has such a line
	skip   reason  // a request that cannot be used
	aside  *remark // not a request
	caveat *remark // a request that is used

	// These judge a last line with no line end.
	fields         int
	endsInDuration bool
}

func (a *accessLog) format() format {
	return format{name: a.name, recognises: a.recognises, read: a.read, takesUnit: a.takesUnit}
}

func (a *accessLog) recognises(s *source) bool {
	if startsWithHeaderRow(s.head) {
		return false
	}
	head := unwrapHead(s.head)
	parser := a.learn(head, unknownUnit)
	var e accessEntry
	return slices.ContainsFunc(head, func(line []byte) bool {
		e = accessEntry{duration: -1}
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

func (a *accessLog) read(s *source, out *collector) error {
	r := accessReader{accessLog: a, source: s, out: out}
	return r.readAll(a.learn(unwrapHead(s.head), unitNamed(out.opts.Unit)))
}

// staticQueue takes the requests that a proxy answered itself.
var staticQueue = []byte("static")

// proxiedTo sets the server of a log that names one for every request that it passed on.
func (e *accessEntry) proxiedTo(server, tier []byte) {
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
