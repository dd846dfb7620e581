package ingest

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	noDuration   reason = "no duration"
	noLiveServer reason = "no upstream server available"
)

var (
	serverMessages = &remark{code: "ignored_messages", format: "Ignored %s with messages rather than HTTP requests (%s)."}
	tcpConnections = &remark{code: "ignored_tcp", format: "Ignored %s with TCP connections rather than HTTP requests (%s)."}
	openDuration   = &remark{code: "open_last_line", format: "Kept %s with no line end (%s). It ends in the duration, which is too short if the line was still being written."}
)

// longestRequest keeps a corrupt duration from overflowing a time.
const longestRequest = 365 * 24 * 3600 * trace.Second

// An accessReader accounts for every line of one access log.
type accessReader struct {
	*accessLog
	source *source
	out    *collector
	held   *heldLines

	wholeSeconds remark
	step         int64       // a power of ten, up to a millisecond, that divides every duration
	before       accessEntry // the last request
	requests     int

	// The first line of each kind, for the error if there is no request.
	firstUntimed, firstUndated, firstMisfit int
}

func (r *accessReader) readAll(parser accessParser) error {
	r.held = stateOf[heldLines](r.out)
	r.step = millisecond
	r.wholeSeconds = remark{code: "whole_seconds", format: "On %s the time is in whole seconds (%s), so the split between waiting and service is rougher."}
	if r.sharpen != "" {
		r.wholeSeconds.format += " " + strings.ReplaceAll(r.sharpen, "%", "%%") + " for a sharp one."
	}
	var wrapping lineWrapping
	var e accessEntry
	for r.source.next() {
		line, origin := wrapping.unwrap(r.source.line)
		e = accessEntry{duration: -1}
		parser.parse(line, &e)
		if e.server == nil {
			e.server = origin
		}
		if err := r.account(line, &e); err != nil {
			return err
		}
	}
	if r.source.err != nil {
		return r.source.err
	}
	if r.requests == 0 {
		return r.noRequests()
	}
	if doubt := parser.doubt; doubt.Text != "" {
		r.out.warnf(doubt.Code, doubt.Option, "%s %s", r.source.name, doubt.Text)
	}
	r.out.Resolution = max(r.out.Resolution, float64(r.step)/trace.Second)
	return nil
}

func (r *accessReader) account(line []byte, e *accessEntry) error {
	number := r.source.number
	timed := e.duration >= 0 && e.duration <= longestRequest
	complete := e.stamp.known && timed
	if !e.stamp.known && !e.signed && e.aside == nil && (len(line) == 0 || isServerMessage(line)) {
		e.aside = serverMessages
	}
	switch {
	case e.aside != nil:
		r.out.note(e.aside, number)
		if e.aside == tcpConnections {
			r.firstMisfit = cmp.Or(r.firstMisfit, number)
		}
	case r.source.unfinished && r.requests > 0 && (!complete && e.skip == "" || r.isCutShort(line, e)):
		r.out.skip(cutShort, number)
	case e.skip != "":
		r.requests++
		r.out.skip(e.skip, number)
	case complete:
		r.requests++
		r.add(e)
		return r.out.admit(r.source, number)
	case e.stamp.known && e.duration < 0:
		r.out.skip(noDuration, number)
		r.firstUntimed = cmp.Or(r.firstUntimed, number)
	default:
		r.out.skip(unreadable, number)
		r.firstMisfit = cmp.Or(r.firstMisfit, number)
		if timed {
			r.firstUndated = cmp.Or(r.firstUndated, number)
		}
	}
	return nil
}

// isCutShort compares a last line that reads as a request with the request before it.
func (r *accessReader) isCutShort(line []byte, e *accessEntry) bool {
	partOfServer := len(e.server) > 0 && bytes.HasSuffix(bytes.TrimSuffix(line, []byte(":")), e.server) && r.out.IsPartOfQueue(e.server)
	return e.fields < r.before.fields || e.stamp.whole && r.before.stamp.known && !r.before.stamp.whole || partOfServer
}

func (r *accessReader) add(e *accessEntry) {
	number := r.source.number
	row := trace.Row{
		Arrival: e.stamp.at, Departure: e.stamp.at + e.duration,
		Queue: r.queue(e), Task: trace.NoTask, Place: r.out.place(number),
	}
	if e.atEnd {
		row.Arrival = e.stamp.at - e.duration
		row.Departure = e.stamp.at
	}
	for e.step < r.step && e.duration%r.step != 0 {
		r.step /= 10
	}
	if e.caveat != nil {
		r.out.note(e.caveat, number)
	}
	if r.source.unfinished && e.endsInDuration {
		r.out.note(openDuration, number)
	}
	r.out.setZone(e.stamp.zone)
	r.before.fields = e.fields
	r.before.stamp = e.stamp
	if e.stamp.whole {
		r.out.note(&r.wholeSeconds, number)
	}
	if hop := r.held.hops.observe(e.hop, row.Queue); hop != 0 || row.Queue == unnamedHost {
		r.held.requests = append(r.held.requests, heldRequest{row, hop, e.stamp.whole})
	} else {
		addRequest(r.out, row, e.stamp.whole)
	}
}

func (r *accessReader) queue(e *accessEntry) int32 {
	if len(e.server) == 0 {
		if r.out.severalFiles {
			return unnamedHost
		}
		return r.out.Queue(onlyQueue, onlyQueue)
	}
	server, legacyServer := decodeName(e.server)
	tier, legacyTier := decodeName(e.tier)
	if legacyServer || legacyTier {
		r.out.note(legacyNames, r.source.number)
	}
	return r.out.Queue(server, tier)
}

// noRequests is nil for a file of messages alone, as a log may be just after rotation.
func (r *accessReader) noRequests() error {
	switch {
	case r.firstUndated > 0 && r.addTime != "":
		return r.source.errorAt(r.firstUndated, fault.NoTime, "this log has a duration but no time: %s", r.addTime)
	case r.firstUntimed > 0 && r.addDuration != "":
		return r.source.errorAt(r.firstUntimed, fault.NoDuration, "this access log has no request duration. %s", r.addDuration)
	case r.firstMisfit > 0 || r.firstUntimed > 0:
		general := fault.About("format", fault.NewInput(fault.WrongLayout, "no line has the time and the duration of an HTTP request in the %s format", r.name))
		return fault.At(r.source.name, cmp.Or(r.firstMisfit, r.firstUntimed), cmp.Or(r.misfit, general))
	}
	return nil
}
