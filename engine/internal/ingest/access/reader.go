package access

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	noDuration   collect.Reason = "no duration"
	noLiveServer collect.Reason = "no upstream server available"
)

var (
	serverMessages = &collect.Remark{Code: "ignored_messages", Format: "Ignored %s with messages rather than HTTP requests (%s)."}
	tcpConnections = &collect.Remark{Code: "ignored_tcp", Format: "Ignored %s with TCP connections rather than HTTP requests (%s)."}
	openDuration   = &collect.Remark{Code: "open_last_line", Format: "Kept %s with no line end (%s). It ends in the duration, which is too short if the line was still being written."}
)

// longestRequest keeps a corrupt duration from overflowing a time.
const longestRequest = 365 * 24 * 3600 * trace.Second

// A reader accounts for every line of one access log.
type reader struct {
	*Log
	source *source.Source
	out    *collect.Collector
	held   *heldLines
	parser lineParser
	fields []field // see [reader.field]

	wholeSeconds collect.Remark
	step         int64 // a power of ten, up to a millisecond, that divides every duration
	before       entry // the last request
	requests     int

	// The first line of each kind, for the error if there is no request.
	firstUntimed, firstUndated, firstMisfit int
}

func (r *reader) readAll(parser lineParser) error {
	r.parser = parser
	r.held = collect.StateOf[heldLines](r.out)
	r.step = times.Millisecond
	r.wholeSeconds = collect.Remark{Code: "whole_seconds", Format: "On %s the time is in whole seconds (%s), so the split between waiting and service is rougher."}
	if r.sharpen != "" {
		r.wholeSeconds.Format += " " + strings.ReplaceAll(r.sharpen, "%", "%%") + " for a sharp one."
	}
	var wrapping lineWrapping
	var e entry
	for r.source.Next() {
		line, origin := wrapping.unwrap(r.source.Line)
		e = entry{duration: -1}
		parser.parse(line, &e)
		if e.server == nil {
			e.server = origin
		}
		if err := r.account(line, &e); err != nil {
			return err
		}
	}
	if r.source.Err != nil {
		return r.source.Err
	}
	if r.requests == 0 {
		return r.noRequests()
	}
	if doubt := parser.doubt; doubt.Text != "" {
		r.out.Warnf(doubt.Code, doubt.Option, "%s %s", r.source.Name, doubt.Text)
	}
	r.out.Resolution = max(r.out.Resolution, float64(r.step)/trace.Second)
	return nil
}

func (r *reader) account(line []byte, e *entry) error {
	number := r.source.Number
	timed := e.duration >= 0 && e.duration <= longestRequest
	complete := e.stamp.known && timed
	if !e.stamp.known && !e.signed && e.aside == nil && (len(line) == 0 || isServerMessage(line)) {
		e.aside = serverMessages
	}
	switch {
	case e.aside != nil:
		r.out.Note(e.aside, number)
		if e.aside == tcpConnections {
			r.firstMisfit = cmp.Or(r.firstMisfit, number)
		}
	case r.source.Unfinished && r.requests > 0 && (!complete && e.skip == "" || r.isCutShort(line, e)):
		r.out.Skip(collect.CutShort, number)
	case e.skip != "":
		r.requests++
		r.out.Skip(e.skip, number)
	case complete:
		r.requests++
		r.add(line, e)
		return r.out.Admit(r.source, number)
	case e.stamp.known && e.duration < 0:
		r.out.Skip(noDuration, number)
		r.firstUntimed = cmp.Or(r.firstUntimed, number)
	default:
		r.out.Skip(collect.Unreadable, number)
		r.firstMisfit = cmp.Or(r.firstMisfit, number)
		if timed {
			r.firstUndated = cmp.Or(r.firstUndated, number)
		}
	}
	return nil
}

// isCutShort compares a last line that reads as a request with the request before it.
func (r *reader) isCutShort(line []byte, e *entry) bool {
	partOfServer := len(e.server) > 0 && bytes.HasSuffix(bytes.TrimSuffix(line, []byte(":")), e.server) && r.out.IsPartOfQueue(e.server)
	return e.fields < r.before.fields || e.stamp.whole && r.before.stamp.known && !r.before.stamp.whole || partOfServer
}

func (r *reader) add(line []byte, e *entry) {
	number := r.source.Number
	row := trace.Row{
		Arrival: e.stamp.at, Departure: e.stamp.at + e.duration,
		Queue: r.queue(e), Task: trace.NoTask, Place: r.out.Place(number), Tag: r.tag(line, e),
	}
	if e.atEnd {
		row.Arrival = e.stamp.at - e.duration
		row.Departure = e.stamp.at
	}
	for e.step < r.step && e.duration%r.step != 0 {
		r.step /= 10
	}
	if e.caveat != nil {
		r.out.Note(e.caveat, number)
	}
	if r.source.Unfinished && e.endsInDuration {
		r.out.Note(openDuration, number)
	}
	r.out.SetZone(e.stamp.zone)
	r.before.fields = e.fields
	r.before.stamp = e.stamp
	if e.stamp.whole {
		r.out.Note(&r.wholeSeconds, number)
	}
	if hop := r.held.hops.observe(e.hop, row.Queue); hop != 0 || row.Queue == unnamedHost {
		r.held.requests = append(r.held.requests, heldRequest{row, hop, e.stamp.whole})
	} else {
		addRequest(r.out, row, e.stamp.whole)
	}
}

func (r *reader) queue(e *entry) int32 {
	if len(e.server) == 0 {
		if r.out.SeveralFiles {
			return unnamedHost
		}
		return r.out.Queue(collect.OnlyQueue, collect.OnlyQueue)
	}
	server, legacyServer := lex.DecodeName(e.server)
	tier, legacyTier := lex.DecodeName(e.tier)
	if legacyServer || legacyTier {
		r.out.Note(collect.LegacyNames, r.source.Number)
	}
	return r.out.Queue(server, tier)
}

// noRequests is nil for a file of messages alone, as a log may be just after rotation.
func (r *reader) noRequests() error {
	switch {
	case r.firstUndated > 0 && r.addTime != "":
		return r.source.ErrorAt(r.firstUndated, fault.NoTime, "this log has a duration but no time: %s", r.addTime)
	case r.firstUntimed > 0 && r.addDuration != "":
		return r.source.ErrorAt(r.firstUntimed, fault.NoDuration, "this access log has no request duration. %s", r.addDuration)
	case r.firstMisfit > 0 || r.firstUntimed > 0:
		general := fault.About("format", fault.NewInput(fault.WrongLayout, "no line has the time and the duration of an HTTP request in the %s format", r.name))
		return fault.At(r.source.Name, cmp.Or(r.firstMisfit, r.firstUntimed), cmp.Or(r.misfit, general))
	}
	return nil
}
