package access

import (
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

const logDateWidth = len("02/Jan/2006:15:04:05 -0700")

// requestParts has variables with their names in lower case.
var requestParts = map[string]requestPart{
	"$request_method": methodPart, "$request": targetPart, "$request_uri": targetPart, "$uri": rewrittenPart, "$document_uri": rewrittenPart,
	"$request_id": idPart, "$req_id": idPart, "$http_x_request_id": idPart,
	"%m": methodPart, "%r": targetPart, "%U": rewrittenPart, "%L": idPart, "%{unique_id}e": idPart, "%{x-request-id}i": idPart, "%{x-request-id}o": idPart,
}

// apacheVariable spells one without its modifiers.
func apacheVariable(letter byte, argument string) string {
	if argument == "" {
		return "%" + string(letter)
	}
	return "%{" + strings.ToLower(argument) + "}" + string(letter)
}

// addNginxPattern adds text with $name and ${name} in it.
func (p *linePattern) addNginxPattern(pattern string) {
	for {
		text, rest, found := strings.Cut(pattern, "$")
		p.addText(text)
		if !found {
			return
		}
		var name string
		if strings.HasPrefix(rest, "{") {
			name, pattern, _ = strings.Cut(rest[1:], "}")
		} else {
			pattern = strings.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")
			name = rest[:len(rest)-len(pattern)]
		}
		piece := nginxPiece(strings.ToLower(name))
		piece.name = "$" + name
		piece.part = requestParts[strings.ToLower(piece.name)]
		p.add(piece)
	}
}

func nginxPiece(name string) patternPiece {
	switch name {
	case "request_time":
		return patternPiece{kind: durationPiece, unit: times.Seconds}
	case "msec":
		return patternPiece{kind: stampPiece, side: stampsEnd, width: msecWidth, fine: true}
	case "time_local":
		return patternPiece{kind: stampPiece, side: stampsEnd, width: logDateWidth}
	case "time_iso8601":
		return patternPiece{kind: stampPiece, side: stampsEnd, width: len("2006-01-02T15:04:05-07:00")}
	case "upstream_addr":
		return patternPiece{kind: serverPiece}
	case "proxy_upstream_name":
		return patternPiece{kind: groupPiece}
	case "status":
		return patternPiece{kind: statusPiece}
	case "body_bytes_sent", "bytes_sent", "request_length", "connection", "connection_requests", "remote_port", "server_port":
		return patternPiece{kind: anyCount}
	case "remote_addr", "host", "server_name", "scheme", "request_method", "server_protocol", "request_id", "pipe", "gzip_ratio":
		return patternPiece{kind: anyWord}
	}
	if strings.HasPrefix(name, "upstream_") && !strings.HasPrefix(name, "upstream_http_") {
		return patternPiece{kind: anyWord}
	}
	return patternPiece{kind: anyText}
}

// addApachePattern adds text with the like of %h, %>s and %!200{Referer}i in it.
func (p *linePattern) addApachePattern(pattern string) error {
	const modifiers = "<>!,0123456789"
	for {
		text, rest, found := strings.Cut(pattern, "%")
		p.addText(text)
		if !found {
			return nil
		}
		argument := ""
		letter := strings.TrimLeft(rest, modifiers)
		if strings.HasPrefix(letter, "{") {
			argument, letter, _ = strings.Cut(letter[1:], "}")
			letter = strings.TrimLeft(letter, modifiers)
		}
		width := 1
		if strings.HasPrefix(letter, "^") { // as in %^FB
			width = len("^FB")
		}
		if len(letter) < width {
			return fault.NewOption(fault.BadValue, "log-format", "--log-format ends in the middle of %q", "%"+rest)
		}
		pattern = letter[width:]
		switch name := "%" + rest[:len(rest)-len(pattern)]; letter[0] {
		case '%':
			p.addText("%")
		case 't':
			p.addApacheTime(name, argument)
		default:
			piece := apachePiece(letter[0], argument)
			piece.name = name
			piece.part = requestParts[apacheVariable(letter[0], argument)]
			p.add(piece)
		}
	}
}

func apachePiece(letter byte, argument string) patternPiece {
	switch letter {
	case 'D':
		return patternPiece{kind: durationPiece, unit: times.UnknownUnit}
	case 'T':
		if u := times.UnitNamed(argument); u != times.UnknownUnit {
			return patternPiece{kind: durationPiece, unit: u}
		}
		return patternPiece{kind: durationPiece, unit: times.Seconds}
	case 's':
		if argument == "" {
			return patternPiece{kind: statusPiece}
		}
	case 'b', 'B', 'O', 'p', 'k':
		return patternPiece{kind: anyCount}
	case 'h', 'a', 'A', 'l', 'm', 'H', 'v', 'V', 'X', 'I', 'S':
		return patternPiece{kind: anyWord}
	case 'e':
		if argument == "BALANCER_WORKER_NAME" {
			return patternPiece{kind: serverPiece}
		}
	}
	return patternPiece{kind: anyText}
}

func (p *linePattern) addApacheTime(name, layout string) {
	piece := patternPiece{kind: stampPiece, name: name}
	switch side, rest, _ := strings.Cut(layout, ":"); side {
	case "begin":
		piece.side = stampsStart
		layout = rest
	case "end":
		piece.side = stampsEnd
		layout = rest
	}
	switch layout {
	case "":
		piece.width = logDateWidth
		p.addText("[")
		defer p.addText("]")
	case "sec":
		piece.width = 10
	case "msec":
		piece.width = 13
		piece.fine = true
	case "usec":
		piece.width = 16
		piece.fine = true
	case "msec_frac":
		piece.kind = fractionPiece
		piece.width = 3
		piece.fine = true
	case "usec_frac":
		piece.kind = fractionPiece
		piece.width = 6
		piece.fine = true
	default:
		p.addCalendar(piece, layout)
		return
	}
	p.add(piece)
}

const blankCalendar = "YYYY-MM-DD hh:mm:ss"

// calendarCodes are those of strftime, for httpd, and of SimpleDateFormat, for Tomcat.
var calendarCodes = [...]struct {
	strftime, java string
	kind           pieceKind
	offset, width  int
}{
	{"%Y", "yyyy", calendarPiece, 0, 4},
	{"%b", "MMM", monthPiece, 5, 3},
	{"%m", "MM", calendarPiece, 5, 2},
	{"%d", "dd", calendarPiece, 8, 2},
	{"%H", "HH", calendarPiece, 11, 2},
	{"%M", "mm", calendarPiece, 14, 2},
	{"%S", "ss", calendarPiece, 17, 2},
	{"%z", "Z", zonePiece, 0, 5},
	{"", "XXX", zonePiece, 0, 0},
	{"", "SSS", fractionPiece, 0, 3},
	{"%s", "", stampPiece, 0, 10},
}

func (p *linePattern) addCalendar(piece patternPiece, layout string) {
	strftime := strings.Contains(layout, "%")
	literal := false
	layout = replaceEach(layout, "%F", "%Y-%m-%d", "%T", "%H:%M:%S", "%R", "%H:%M")
next:
	for layout != "" {
		for _, c := range calendarCodes {
			code := c.java
			if strftime {
				code = c.strftime
			}
			if code != "" && !literal && strings.HasPrefix(layout, code) {
				piece.kind = c.kind
				piece.offset = c.offset
				piece.width = c.width
				piece.fine = c.kind == fractionPiece
				p.add(piece)
				layout = layout[len(code):]
				continue next
			}
		}
		switch {
		case strftime && layout[0] == '%' && len(layout) > 1: // a weekday, or a zone's name
			p.add(patternPiece{kind: anyWord, name: piece.name})
			layout = layout[1:]
		case !strftime && layout[0] == '\'':
			literal = !literal
		default:
			p.addText(layout[:1])
		}
		layout = layout[1:]
	}
}
