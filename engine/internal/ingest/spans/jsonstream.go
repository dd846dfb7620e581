package spans

import (
	"bytes"
	"errors"
	"io"

	"github.com/buger/jsonparser"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// A jsonStream reads JSON values one after another, in constant memory however
// long the lines are. After an error every method does nothing.
type jsonStream struct {
	source *source.Source
	from   io.Reader // nil if the window is all there is
	window []byte    // read but not yet consumed
	buffer []byte
	line   int
	key    []byte
	value  []byte
	err    error

	tooDeep bool // which is then the error
}

// errJSONEnds is the error of a stream that ends inside a value.
var errJSONEnds = errors.New("the JSON ends early")

func newJSONStream(s *source.Source) *jsonStream {
	return &jsonStream{source: s, from: s, buffer: make([]byte, 64<<10), line: 1}
}

func (j *jsonStream) fail(err error) {
	if j.err == nil {
		j.err = err
		j.window = nil
		j.from = nil
	}
}

func (j *jsonStream) failf(code, format string, args ...any) {
	if j.err == nil {
		j.fail(j.source.ErrorAt(j.line, code, format, args...))
	}
}

func (j *jsonStream) unexpected(wanted string) {
	if len(j.window) == 0 {
		j.fail(errJSONEnds)
		return
	}
	found, _, _ := bytes.Cut(j.window, []byte{j.source.Newline})
	j.failf(fault.Damaged, "the JSON is broken: %s should come before %s", wanted, lex.Excerpt(found))
}

// fill reports whether there is more to read.
func (j *jsonStream) fill() bool {
	for len(j.window) == 0 && j.from != nil {
		n, err := j.from.Read(j.buffer)
		j.window = j.buffer[:n]
		if errors.Is(err, io.EOF) {
			j.from = nil
		} else if err != nil {
			j.source.Number = j.line
			j.fail(j.source.ReadError(err))
		}
	}
	return len(j.window) > 0
}

// peek returns the first byte of the next token, or 0 at the end. Files joined with
// cat have byte-order marks between their values, which count as space.
func (j *jsonStream) peek() byte {
	for j.fill() {
		switch c := j.window[0]; {
		case c == j.source.Newline:
			j.line++
		case c > ' ' && c != 0xef && c != 0xbb && c != 0xbf:
			return c
		}
		j.window = j.window[1:]
	}
	return 0
}

func (j *jsonStream) take(c byte) bool {
	if j.peek() != c {
		return false
	}
	j.window = j.window[1:]
	return true
}

// items calls read for each item of an array, which must consume it. Any other
// value has no items.
func (j *jsonStream) items(read func()) { j.sequence('[', ']', read) }

// members is items for an object. The key is valid until the value is read.
func (j *jsonStream) members(read func(key []byte)) {
	j.sequence('{', '}', func() {
		if !j.take('"') {
			j.unexpected("a quoted key")
		}
		j.key = j.quoted(j.key[:0], true)
		if !j.take(':') {
			j.unexpected("a colon")
			return
		}
		read(j.key)
	})
}

// fields is members with keys in lower case and without underscores, which makes
// traceId, traceID and trace_id one.
func (j *jsonStream) fields(read func(key []byte)) {
	j.members(func(key []byte) {
		folded := key[:0]
		for _, c := range key {
			if c != '_' {
				folded = append(folded, c|0x20)
			}
		}
		read(folded)
	})
}

func (j *jsonStream) sequence(opening, closing byte, read func()) {
	if !j.take(opening) {
		j.skip()
		return
	}
	for more := !j.take(closing); more && j.err == nil; {
		read()
		more = j.take(',')
		if !more && !j.take(closing) {
			j.unexpected("a comma or " + string(closing))
		}
	}
}

// scalar returns a string, number or boolean as text that is valid until the next
// call. Null, an array and an object are empty.
func (j *jsonStream) scalar() []byte {
	switch j.peek() {
	case '{', '[':
		j.skip()
		return nil
	case '"':
		j.window = j.window[1:]
		j.value = j.quoted(j.value[:0], true)
		return j.value
	}
	j.value = j.value[:0]
	for j.fill() && isLiteralByte(j.window[0]) && len(j.value) < maxJSONText {
		j.value = append(j.value, j.window[0])
		j.window = j.window[1:]
	}
	if len(j.value) == 0 || len(j.window) == 0 {
		j.unexpected("a value")
	}
	if j.err != nil || string(j.value) == "null" {
		return nil
	}
	return j.value
}

func isLiteralByte(c byte) bool {
	return lex.IsDigit(c) || (c|0x20)-'a' < 26 || c == '.' || c == '-' || c == '+'
}

// maxJSONText is how much of a string is kept: names and ids are far shorter.
const maxJSONText = 1024

// quoted consumes the rest of a string, and appends it to dst if keep is set.
func (j *jsonStream) quoted(dst []byte, keep bool) []byte {
	escapes := false
	escaped := false
	for j.fill() {
		n := 0
		for ; n < len(j.window); n++ {
			c := j.window[n]
			if c == j.source.Newline {
				j.failf(fault.Damaged, "the JSON is broken: the line ends inside a string")
				return dst[:0]
			}
			if c == '"' && !escaped {
				break
			}
			escaped = c == '\\' && !escaped
			if escaped {
				escapes = true
			}
		}
		if keep {
			dst = append(dst, j.window[:min(n, maxJSONText-len(dst))]...)
		}
		j.window = j.window[n:]
		if len(j.window) == 0 {
			continue
		}
		j.window = j.window[1:]
		if escapes && keep {
			if plain, err := jsonparser.Unescape(dst, nil); err == nil {
				return append(dst[:0], plain...)
			}
		}
		return dst
	}
	j.fail(errJSONEnds)
	return dst[:0]
}

// skip consumes a value. It counts brackets, and does not recurse.
func (j *jsonStream) skip() {
	for depth := 0; j.err == nil; {
		switch c := j.peek(); {
		case c == '"':
			j.window = j.window[1:]
			j.quoted(nil, false)
		case c == '{' || c == '[':
			j.window = j.window[1:]
			depth++
			if limit.Nesting.Passed(depth) {
				j.tooDeep = true
				j.failf(fault.Limit, "%w", limit.Nesting.Check(depth))
			}
		case depth > 0 && (c == '}' || c == ']'):
			j.window = j.window[1:]
			depth--
		case depth > 0 && c != 0:
			j.window = j.window[1:]
		default:
			j.scalar()
		}
		if depth == 0 {
			return
		}
	}
}

// CheckNesting looks at the head's first value, which detection may have given up on for its depth.
func CheckNesting(s *source.Source) error {
	j := jsonStream{source: s, window: s.RawHead(), line: 1}
	j.skip()
	if j.tooDeep {
		return j.err
	}
	return nil
}
