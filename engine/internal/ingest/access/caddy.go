package access

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// Caddy writes a JSON object when a request ends. Its console encoder writes the time,
// the level, the logger and the message before the object, separated by tabs.
var Caddy = Log{
	name: "caddy", learn: learnCaddy, takesUnit: true,
	addDuration: `Remove "duration delete" from the log's filter in the Caddyfile.`,
	addTime:     `put "format json" in the log block of the Caddyfile, and keep its ts key`,
	sharpen:     `Put "time_format unix_seconds_float" in the log's format block`,
}

type caddyParser struct {
	keys   *keyPicker
	stamps stampReader
	whole  times.Unit // of durations that are whole numbers
}

func learnCaddy(head [][]byte, given times.Unit) lineParser {
	p := &caddyParser{whole: times.Nanoseconds, keys: newKeyPicker(
		"ts time timestamp", "duration latency", "logger", "msg message", "requesthost",
		"upstream upstreamaddr upstreamhost upstreamhostport", "requestmethod", "requesturi", "status", "uuid requestid",
	)}
	var counts []int64
	fractions := 0
	for _, line := range head {
		var e entry
		p.parse(line, &e)
		if !e.signed {
			continue
		}
		if n := lex.ParseDigits(p.keys.values[1]); n > 0 {
			counts = append(counts, n)
		} else if n < 0 {
			fractions++
		}
	}
	p.stamps = stampReader{}
	parser := lineParser{parse: p.parse}
	p.whole = given
	if given == times.UnknownUnit && len(counts) > 0 {
		slices.Sort(counts)
		p.whole = caddyUnitOf(counts[len(counts)/2])
		if len(counts) == 1 && fractions > 0 && p.whole == times.Milliseconds {
			p.whole = times.Seconds // a float that happened to be whole
		} else {
			parser.doubt = fault.Notef("guessed_unit", "unit",
				"has durations in whole numbers, which were read as %v from their size. If duration_format says otherwise, set --unit.", p.whole)
		}
	}
	return parser
}

// caddyUnitOf chooses between the formats that write whole numbers. No request takes
// under 20 µs, and few take over 20 s.
func caddyUnitOf(typical int64) times.Unit {
	if typical < 20_000 {
		return times.Milliseconds
	}
	return times.Nanoseconds
}

func (p *caddyParser) parse(line []byte, e *entry) {
	object := lineObject(line)
	if object == nil || !p.keys.pick(object) {
		return
	}
	v := p.keys.values
	prefix := line[:len(line)-len(object)]
	stamp := v[0]
	duration := v[1]
	logger := v[2]
	message := v[3]
	hasRequest := v[4] != nil || v[6] != nil || v[7] != nil
	upstream := v[5]
	if logger == nil && message == nil {
		logger = prefix
	}
	// Errors and the reverse proxy's debugging repeat a request, duration and all.
	if !hasRequest || !bytes.Contains(logger, []byte("http.log.access")) && string(message) != "handled request" {
		e.aside = serverMessages
		return
	}
	if stamp == nil {
		stamp = caddyConsoleTime(prefix)
	}
	e.signed = true
	e.atEnd = true
	e.stamp = p.stamps.read(stamp)
	e.asked(v[6], v[7], v[8])
	e.request.ID = v[9]
	if string(e.request.Status) == "0" { // no handler set one, which says nothing of how it went
		e.request.Status = nil
	}
	switch n := lex.ParseDigits(duration); {
	case n >= 0 && p.whole == times.UnknownUnit:
		e.duration = parseElapsed(duration, caddyUnitOf(n))
	case n >= 0:
		e.duration = parseElapsed(duration, p.whole)
	default:
		e.duration = max(parseElapsed(duration, times.Seconds), parseSuffixed(duration))
	}
	if upstream != nil {
		e.proxiedTo(upstream, upstreamTierName)
	}
}

// caddyConsoleTime returns the one or two words before the first tab.
func caddyConsoleTime(prefix []byte) []byte {
	text, _, _ := bytes.Cut(prefix, []byte("\t"))
	for len(text) > 0 && !parseTimestamp(text).known {
		_, text = nextWord(text)
	}
	return text
}
