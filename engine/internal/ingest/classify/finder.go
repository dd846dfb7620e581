// Package classify turns what a log says of a request into the name of a class, and into an outcome.
//
// A name is made in two steps. As each line is read, whatever looks like a value is taken out of
// it, which leaves its shape. Once all are read, shapes that differ only in a value are grouped.
package classify

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Subject is what a log says was asked for.
type Subject struct {
	Method []byte // of HTTP, unless Text starts with it
	Text   []byte // a request line, a URL, a path, a query or any name
	Origin Origin
}

// An Origin says who wrote a subject, and so how far its words can be trusted.
type Origin uint8

// The origins, the least trusted first.
const (
	Client   Origin = iota // it is junk unless it has a path
	Anyone                 // it is kept only if it recurs
	Program                // a name is kept however rare, and a path is grouped as a client's is
	Declared               // it is a class already, such as a framework's route
)

// The numbers that [Finder.Add] gives to requests with no shape.
const (
	None     = 0
	Excluded = 1
)

// The first byte of a shape's key says how it is grouped.
const (
	foundPath    = 'p'
	declaredPath = 'd'
	anyonesName  = 'a'
	programsName = 'n'
	hiddenName   = 'h' // a placeholder, and then the value for which it stands
	finalName    = 'f'
	ruledName    = 'r' // the user's own
)

const rareKey = string(finalName) + trace.RareClass

// mostShapes bounds the memory of a [Finder], at some 20 MB. A site's own routes are far fewer.
const mostShapes = 1 << 15

// A Count is a number of requests.
type Count struct {
	Requests int32
	Known    int32 // those for which the server had such a thing, as it has not for a scanner
}

// Add counts more.
func (c *Count) Add(more Count) {
	c.Requests += more.Requests
	c.Known += more.Known
}

// A shape is the requests whose subjects are the same but for what looked like values.
type shape struct {
	key    string
	number int32
	Count
}

// A Finder finds the classes of requests. Its zero value has no rules.
type Finder struct {
	Rules Rules

	shapes  []shape
	places  map[string]int32 // in shapes, by key
	movedTo []int32          // by number: that of the shape into which it was merged, or itself
	key     []byte
}

// Add returns a request's number for [Finder.Settle].
func (f *Finder) Add(s Subject, count Count) int32 {
	text := bytes.TrimSpace(s.Text)
	if len(text) == 0 {
		return None
	}
	method, path, rest := cutRequest(s.Method, text)
	switch {
	case path != nil && (s.Origin == Client || isProtocol(rest)):
		if f.Rules.excludesRequest(method, path) {
			return Excluded
		}
		f.shapeRequest(method, path, s.Origin == Declared || s.Origin == Program && HasPlaceholder(path))
	case s.Origin == Client:
		f.key = append(f.key[:0], rareKey...)
	case f.Rules.excludesName(text):
		return Excluded
	default:
		f.shapeName(text, s.Origin)
	}
	if len(f.shapes) == mostShapes {
		f.compact()
	}
	return f.count(f.key, count)
}

// isProtocol tells the end of a request line from the rest of a label such as "GET /login as guest".
func isProtocol(rest []byte) bool {
	return len(rest) == 0 || rest[0] != ' ' || bytes.Contains(rest, []byte(" HTTP/"))
}

func (f *Finder) shapeRequest(method, path []byte, declared bool) {
	rule := f.Rules.classOfRequest(method, path)
	if rule == nil && isStatic(method, path) {
		f.key = append(append(f.key[:0], finalName), trace.StaticClass...)
		return
	}
	f.key = append(f.key[:0], foundPath)
	if len(method) > 0 {
		f.key = append(append(f.key, method...), ' ')
	}
	if rule != nil {
		f.key[0] = ruledName
		f.key = append(f.key, rule.text...)
		return
	}
	if declared {
		f.key[0] = declaredPath
	}
	f.key = appendShape(f.key, path)
}

func (f *Finder) shapeName(text []byte, origin Origin) {
	if rule := f.Rules.classOfName(text); rule != nil {
		f.key = append(append(f.key[:0], ruledName), rule.text...)
		return
	}
	f.key = append(f.key[:0], finalName)
	if IsQuery(text) {
		f.key = appendQueryShape(f.key, text)
		return
	}
	f.key = appendName(f.key, text)
	switch name := f.key[1:]; {
	case len(name) == 0:
		f.key = append(f.key[:0], rareKey...)
	case isOwnMark(name) && !isOwnMark(text):
		f.key[0] = hiddenName
		f.key = append(f.key, text[:min(len(text), longestName)]...)
	case origin == Anyone:
		f.key[0] = anyonesName
	case origin == Program:
		f.key[0] = programsName
	}
}

// count adds requests to the shape with a key, and returns its number.
func (f *Finder) count(key []byte, count Count) int32 {
	place, ok := f.places[string(key)]
	if !ok {
		if f.places == nil {
			f.places = map[string]int32{}
			f.movedTo = []int32{None, Excluded}
		}
		place = int32(len(f.shapes))
		number := int32(len(f.movedTo))
		f.movedTo = append(f.movedTo, number)
		f.shapes = append(f.shapes, shape{key: string(key), number: number})
		f.places[f.shapes[place].key] = place
	}
	s := &f.shapes[place]
	s.Add(count)
	return s.number
}

// Numbers returns how many numbers there are, [None] and [Excluded] included.
func (f *Finder) Numbers() int { return max(len(f.movedTo), Excluded+1) }

func boolCount(b bool) int {
	if b {
		return 1
	}
	return 0
}
