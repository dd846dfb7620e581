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
	// IsTarget says that Text came from a client, and so is junk unless it has a path.
	IsTarget bool
	// Declared says that Text is a class already, such as a framework's route, and so is kept however rare.
	Declared bool
	// Unknown says that the server has no such thing, as it tells a scanner.
	Unknown bool
}

// The numbers that [Finder.Add] gives to requests with no shape.
const (
	None     = 0
	Excluded = 1
)

// The first byte of a shape's key says how it is grouped.
const (
	foundPath    = 'p'
	declaredPath = 'd'
	foundName    = 'n'
	finalName    = 'f'
)

// mostShapes bounds the memory of a [Finder], at some 20 MB. A site's own routes are far fewer.
const mostShapes = 1 << 15

// A shape is the requests whose subjects are the same but for what looked like values.
type shape struct {
	key      string
	number   int32
	requests int
	known    int // requests that were not [Subject.Unknown]
}

// A Finder finds the classes of requests. Its zero value has no rules.
type Finder struct {
	Rules Rules

	shapes  []shape
	places  map[string]int32 // in shapes, by key
	movedTo []int32          // by number: that of the shape into which it was merged, or itself
	key     []byte
}

// Add counts a request, and returns a number for [Finder.Settle].
func (f *Finder) Add(s Subject) int32 {
	if len(s.Text) == 0 {
		return None
	}
	method, path, isRequest := cutRequest(s.Method, s.Text)
	switch {
	case isRequest:
		if f.Rules.excludesRequest(method, path) {
			return Excluded
		}
		f.shapeRequest(method, path, s.Declared)
	case s.IsTarget:
		f.key = append(append(f.key[:0], finalName), trace.RareClass...)
	default:
		f.shapeName(bytes.TrimSpace(s.Text), s.Declared)
	}
	if len(f.shapes) == mostShapes {
		f.compact()
	}
	return f.count(f.key, 1, boolCount(!s.Unknown))
}

func boolCount(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (f *Finder) shapeRequest(method, path []byte, declared bool) {
	f.key = append(f.key[:0], finalName)
	rule := f.Rules.classOfRequest(method, path)
	if rule == nil && isStatic(method, path) {
		f.key = append(f.key, trace.StaticClass...)
		return
	}
	if len(method) > 0 {
		f.key = append(append(f.key, method...), ' ')
	}
	if rule != nil {
		f.key = append(f.key, rule.text...)
		return
	}
	f.key[0] = foundPath
	if declared {
		f.key[0] = declaredPath
	}
	f.key = appendShape(f.key, path)
}

func (f *Finder) shapeName(text []byte, declared bool) {
	f.key = append(f.key[:0], finalName)
	switch rule := f.Rules.classOfName(text); {
	case rule != nil:
		f.key = append(f.key, rule.text...)
	case isQuery(text):
		f.key = appendQueryShape(f.key, text)
	default:
		if !declared {
			f.key[0] = foundName
		}
		f.key = appendName(f.key, text)
	}
}

// count adds requests to the shape with a key, and returns its number.
func (f *Finder) count(key []byte, requests, known int) int32 {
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
	s.requests += requests
	s.known += known
	return s.number
}

// Settle returns the class for each number that Add gave. It is empty for [None] and [Excluded].
func (f *Finder) Settle() []string {
	names := make([]string, max(len(f.movedTo), Excluded+1))
	for i, key := range group(f.shapes) {
		names[f.shapes[i].number] = key[1:]
	}
	for number := len(f.movedTo) - 1; number > Excluded; number-- { // a shape moves to a later number
		names[number] = names[f.movedTo[number]]
	}
	return names
}
