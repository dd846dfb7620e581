package access

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A patternParser reads lines by the user's own log format.
type patternParser struct {
	linePattern
	logDirective
	duration int       // the piece that is read
	side     stampSide // of the pieces of time that are read
	clock    apacheClock
	stamps   stampReader
	calendar []byte
}

// FromLogFormat compiles Options.LogFormat.
func FromLogFormat(opts collect.Options) (*collect.Format, error) {
	p, err := compileLogFormat(opts.LogFormat)
	if err != nil {
		return nil, err
	}
	log := Apache
	switch named := strings.ToLower(opts.Format); {
	case len(opts.Columns) > 0:
		return nil, fault.NewOption(fault.Conflict, "log-format", "--log-format is for access logs and --columns is for tables: give one")
	case p.nginx && named == IngressNginx.name:
		log = IngressNginx
	case p.nginx && (named == "" || named == Nginx.name):
		log = Nginx
	case p.nginx || named != "" && named != Apache.name:
		return nil, fault.NewOption(fault.Conflict, "log-format", "this --log-format is not one for --format %s", opts.Format)
	}
	return &collect.Format{Name: log.name, TakesUnit: log.takesUnit, Read: func(s *source.Source, out *collect.Collector) error {
		head := unwrapHead(s.Head)
		log.misfit = p.mismatch(head)
		r := reader{Log: &log, source: s, out: out}
		return r.readAll(p.learn(head, times.UnitNamed(opts.Unit)))
	}}, nil
}

func compileLogFormat(text string) (*patternParser, error) {
	d, err := parseLogDirective(text)
	if err != nil {
		return nil, err
	}
	p := &patternParser{logDirective: d, duration: lex.Absent}
	duration := "%D"
	stamp := "%{usec}t"
	if d.nginx {
		duration = "$request_time"
		stamp = "$msec"
		p.addNginxPattern(d.pattern)
	} else if err := p.addApachePattern(d.pattern); err != nil {
		return nil, err
	}
	for i, piece := range p.pieces {
		if piece.kind == durationPiece && (p.duration == lex.Absent || piece.unit < p.pieces[p.duration].unit) {
			p.duration = i // the finest, with %D first
		}
	}
	switch {
	case len(p.pieces) == 0 || strings.Contains(text, "%START_TIME"):
		return nil, fault.NewOption(fault.BadValue, "log-format", "--log-format takes the whole of nginx's log_format or Apache's LogFormat, with its $ or %% variables, not %s", lex.Excerpt([]byte(text)))
	case p.duration == lex.Absent:
		return nil, fault.NewOption(fault.NoDuration, "log-format", "--log-format has no request duration: add %s to the server's format, and collect a new log", duration)
	case d.httpd && p.pieces[p.duration].unit == times.Seconds:
		return nil, fault.NewOption(fault.NoDuration, "log-format", "--log-format has the duration only in whole seconds (%%T): add %%D to the server's format, and collect a new log")
	case !p.chooseSide():
		return nil, fault.NewOption(fault.NoTime, "log-format", "--log-format has no date and time: add %s to the server's format, and collect a new log", stamp)
	}
	return p, nil
}

// chooseSide takes the first complete time, or a later one that is finer.
func (p *patternParser) chooseSide() (found bool) {
	for _, side := range [...]stampSide{stampsStart, stampsEither, stampsEnd} {
		complete := false
		fine := false
		parts := map[int]bool{}
		for _, piece := range p.pieces {
			if piece.kind < stampPiece || piece.side != side {
				continue
			}
			if piece.kind == calendarPiece || piece.kind == monthPiece {
				parts[piece.offset] = true
			}
			complete = complete || piece.kind == stampPiece || len(parts) == 6
			fine = fine || piece.fine
		}
		if complete && (fine || !found) {
			p.side = side
			found = true
			if fine {
				break
			}
		}
	}
	return found
}

func (p *patternParser) learn(head [][]byte, given times.Unit) lineParser {
	known := apacheClock{unit: p.pieces[p.duration].unit, side: p.side}
	httpd := p.httpd || strings.Contains(p.pattern, "%>s") || strings.Contains(p.pattern, "usec")
	if known.unit == times.UnknownUnit {
		known.unit = given
		if given == times.UnknownUnit && httpd {
			known.unit = times.Microseconds
		}
	}
	if known.side == stampsEither && httpd {
		known.side = stampsStart
	}
	return lineParser{parse: p.parse, field: p.field, doubt: p.clock.learn(known, head, p.parse)}
}

func (p *patternParser) parse(line []byte, e *entry) {
	if !p.match(line) {
		return
	}
	duration := p.values[p.duration]
	e.stamp = p.stamp()
	e.atEnd = p.clock.side == stampsEnd
	e.duration = parseElapsed(duration, p.clock.unit)
	if !e.stamp.known || p.clock.unit == times.Seconds && bytes.IndexByte(duration, '.') < 0 && !isUnset(duration) {
		e.stamp = timestamp{}
		e.duration = -1
		return
	}
	e.endsInDuration = p.duration == len(p.pieces)-1 && len(p.pieces[p.duration].then) == 0
	status, _ := p.value(statusPiece)
	p.describe(e, status)
	if server, named := p.value(serverPiece); named {
		group, _ := p.value(groupPiece)
		if !p.nginx {
			status = nil
		}
		e.nginxUpstream(server, group, status)
	}
}

func (p *patternParser) describe(e *entry, status []byte) {
	var parts [partCount][]byte
	for i := range p.pieces {
		parts[p.pieces[i].part] = p.values[i]
	}
	target := parts[targetPart]
	if target == nil {
		target = parts[rewrittenPart]
	}
	if slash := bytes.IndexByte(target, '/'); slash > 0 && !isRequestLine(target) && target[slash-1] != ':' { // as in $host$request_uri
		target = target[slash:]
	}
	e.asked(parts[methodPart], target, status)
	e.request.ID = parts[idPart]
}

// field takes a variable as it is written in the format, or its bare name.
func (p *patternParser) field(name string) []byte {
	for i := range p.pieces {
		own := p.pieces[i].name
		_, argument, _ := strings.Cut(own, "{")
		argument, _, _ = strings.Cut(argument, "}")
		if own == name || strings.EqualFold(strings.TrimPrefix(own, "$"), name) || strings.EqualFold(argument, name) {
			return p.values[i]
		}
	}
	return nil
}

func (p *patternParser) value(kind pieceKind) (value []byte, found bool) {
	for i := range p.pieces {
		if p.pieces[i].kind == kind {
			return p.values[i], true
		}
	}
	return nil, false
}

// stamp puts the time together from its pieces.
func (p *patternParser) stamp() (stamp timestamp) {
	p.calendar = append(p.calendar[:0], blankCalendar...)
	var fraction, zone []byte
	var fine timestamp
	for i := range p.pieces {
		piece := &p.pieces[i]
		value := p.values[i]
		switch {
		case piece.kind < stampPiece || piece.side != p.side:
		case piece.kind == stampPiece && piece.fine:
			fine = parseTimestamp(value)
		case piece.kind == stampPiece:
			stamp = p.stamps.read(value)
		case piece.kind == fractionPiece:
			fraction = value
		case piece.kind == calendarPiece:
			copy(p.calendar[piece.offset:], value)
		case piece.kind == monthPiece:
			month := bytes.Index([]byte("JanFebMarAprMayJunJulAugSepOctNovDec"), value)
			if month%3 == 0 {
				number := byte(month/3 + 1)
				p.calendar[piece.offset] = '0' + number/10
				p.calendar[piece.offset+1] = '0' + number%10
			}
		case piece.kind == zonePiece:
			zone = value
		}
	}
	if fine.known {
		fine.zone = stamp.zone
		return fine
	}
	if !stamp.known {
		p.calendar = append(p.calendar, zone...)
		stamp = p.stamps.read(p.calendar)
	}
	if n := lex.ParseDigits(fraction); n >= 0 {
		step := int64(trace.Second)
		for range fraction {
			step /= 10
		}
		stamp.at += n * step
		stamp.whole = false
	}
	return stamp
}

// mismatch explains why no line can be read, should that turn out so.
func (p *patternParser) mismatch(head [][]byte) *fault.Input {
	line := head[max(0, slices.IndexFunc(head, func(line []byte) bool { return !isServerMessage(line) }))]
	cause := "its start"
	switch matched := p.match(line); {
	case matched && !p.stamp().known:
		cause = "the date"
	case matched:
		cause = fmt.Sprintf("%s, which is %s and not seconds with decimals", p.pieces[p.duration].name, lex.Excerpt(p.values[p.duration]))
	case p.furthest != lex.Absent:
		cause = p.pieces[p.furthest].name
	}
	return fault.About("log-format", fault.NewInput(fault.WrongLayout, "no line matches --log-format; %s stops matching at %s", lex.Excerpt(line), cause))
}
