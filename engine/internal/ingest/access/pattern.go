package access

import (
	"bytes"
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// A pieceKind is the shape and meaning of one variable of a user's log format.
type pieceKind int

const (
	anyWord pieceKind = iota // no spaces, other than those of an upstream list
	anyText
	anyCount // digits, or -
	statusPiece
	durationPiece
	serverPiece
	groupPiece
	stampPiece    // a date or an epoch
	fractionPiece // of the stamp's second
	calendarPiece // part of a date
	monthPiece    // its name
	zonePiece
)

// A requestPart is what a variable says of the request, whatever its shape.
type requestPart int

const (
	noPart requestPart = iota
	methodPart
	rewrittenPart // a path, which may no longer be the client's
	targetPart
	idPart
	partCount
)

// A patternPiece is a variable and the fixed text that follows it.
type patternPiece struct {
	kind   pieceKind
	part   requestPart
	name   string // as the user wrote it
	then   []byte
	width  int        // if it is fixed
	quoted bool       // so it may hold anything
	unit   times.Unit // of a duration, if it is certain
	offset int        // of a calendarPiece, in blankCalendar
	side   stampSide
	fine   bool // a stamp or part of one that has a fraction of a second
}

// A linePattern matches lines against a log format. Each variable takes as little as lets
// the rest match.
type linePattern struct {
	lead   []byte // the fixed text before the first variable
	pieces []patternPiece

	values   [][]byte
	budget   int // of steps for this line, as backtracking can take exponential time
	furthest int // the last piece tried
}

// match sets the values. It allows for a prefix, as of syslog.
func (p *linePattern) match(line []byte) bool {
	const longestPrefix = 12 // words
	p.budget = 100 * len(p.pieces)
	p.furthest = lex.Absent
	for range longestPrefix {
		if rest, ok := bytes.CutPrefix(line, p.lead); ok && p.matchFrom(0, rest) {
			return true
		}
		_, line = nextWord(line)
		if len(line) == 0 {
			break
		}
	}
	return false
}

func (p *linePattern) matchFrom(i int, line []byte) bool {
	if i == len(p.pieces) {
		return len(line) == 0
	}
	p.furthest = max(p.furthest, i)
	piece := &p.pieces[i]
	for end := piece.width; end <= len(line) && p.budget > 0; end++ {
		p.budget--
		switch {
		case piece.width > 0:
			if end > piece.width || !bytes.HasPrefix(line[end:], piece.then) {
				return false
			}
		case len(piece.then) > 0:
			n := bytes.Index(line[end:], piece.then)
			if n < 0 {
				return false
			}
			end += n
			if end > 0 && piece.continuesAt(line, end) {
				continue
			}
		case i == len(p.pieces)-1:
			end = len(line)
		}
		if !piece.fits(line[:end]) {
			return false
		}
		p.values[i] = line[:end]
		if p.matchFrom(i+1, line[end+len(piece.then):]) {
			return true
		}
	}
	return false
}

// continuesAt reports whether what looks like the text after the piece is still part of it.
func (piece *patternPiece) continuesAt(line []byte, end int) bool {
	if piece.then[0] == '"' {
		return (end-len(bytes.TrimRight(line[:end], `\`)))%2 == 1
	}
	return (piece.kind == anyWord || piece.kind == serverPiece) && listJoint(line, end) > 0 || bytes.HasSuffix(line[:end], []byte(" :"))
}

// fits is false also for every longer value.
func (piece *patternPiece) fits(value []byte) bool {
	switch piece.kind {
	case anyText:
		return piece.quoted || bytes.IndexByte(value, '"') < 0
	case anyWord, serverPiece, groupPiece:
		return piece.quoted || isWordOrList(value)
	case anyCount, statusPiece, fractionPiece, calendarPiece:
		return lex.LeadingDigits(value) == len(value) || isUnset(value)
	case durationPiece:
		return isUnset(value) || parseElapsed(value, times.Nanoseconds) >= 0
	case stampPiece:
		return len(value) > 0 && lex.IsDigit(value[0])
	case monthPiece, zonePiece: // checked when the time is read
	}
	return true
}

func isWordOrList(value []byte) bool {
	for i, c := range value {
		if c == '"' || c == ' ' && (i == 0 || value[i-1] != ',' && value[i-1] != ':' && !bytes.HasPrefix(value[i:], []byte(" : "))) {
			return false
		}
	}
	return true
}

// addText appends fixed text.
func (p *linePattern) addText(text string) {
	if n := len(p.pieces); n > 0 {
		p.pieces[n-1].then = append(p.pieces[n-1].then, text...)
	} else {
		p.lead = append(p.lead, text...)
	}
}

// add appends a variable. Unread ones with nothing between them, as in $uri$args, become one.
func (p *linePattern) add(piece patternPiece) {
	before := p.lead
	if n := len(p.pieces); n > 0 {
		last := &p.pieces[n-1]
		before = last.then
		if len(before) == 0 && last.kind <= anyText && piece.kind <= anyText {
			last.kind = max(last.kind, piece.kind)
			last.part = cmp.Or(last.part, piece.part)
			return
		}
	}
	piece.quoted = bytes.HasSuffix(before, []byte(`"`))
	p.pieces = append(p.pieces, piece)
	p.values = append(p.values, nil)
}
