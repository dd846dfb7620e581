package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

// A field is one value of an access log's line, without its quotes or brackets.
type field struct {
	label []byte // as in label=value; nil if there is none
	value []byte
	mark  byte // the quote or bracket that opened it; 0 if it was bare
}

// What ends a run of ordinary bytes.
const (
	separator = 1 << iota
	labelEnd
)

var byteClass = [256]uint8{' ': separator, '\t': separator, '|': separator, '=': labelEnd, ':': labelEnd}

// splitFields appends a line's fields to dst. A colon ends a label only if
// isLabel knows it, since dates and addresses have colons too. closed is false
// if the line ends inside quotes.
func splitFields(dst []field, line []byte, isLabel func([]byte) bool) (fields []field, closed bool) {
	for i := 0; i < len(line); {
		if byteClass[line[i]] == separator || line[i] == ',' {
			i++
			continue
		}
		var f field
		if c := line[i] | 0x20; c >= 'a' && c <= 'z' {
			end := i
			for end < len(line) && byteClass[line[end]] == 0 {
				end++
			}
			if end < len(line) && (line[end] == '=' || line[end] == ':' && isLabel(line[i:end])) {
				f.label = line[i:end]
				i = end + 1
			}
		}
		start := i
		f.value, i, closed = cutValue(line, i)
		if !closed {
			return dst, false
		}
		if i-start == len(f.value)+2 {
			f.mark = line[start]
		}
		dst = append(dst, f)
	}
	return dst, true
}

// cutValue returns the value that starts at line[i], and where it ends.
func cutValue(line []byte, i int) (value []byte, end int, closed bool) {
	if i < len(line) && line[i] == '"' {
		for end = i + 1; ; end++ {
			n := bytes.IndexByte(line[end:], '"')
			if n < 0 {
				return nil, len(line), false
			}
			end += n
			if !isEscaped(line, end) {
				return line[i+1 : end], end + 1, true
			}
		}
	}
	if i < len(line) && line[i] == '[' {
		// An IPv6 address goes on after its bracket, with a port.
		if n := bytes.IndexByte(line[i:], ']'); n > 0 && (i+n+2 >= len(line) || line[i+n+1] != ':' || !lex.IsDigit(line[i+n+2])) {
			return line[i+1 : i+n], i + n + 1, true
		}
	}
	for end = i; ; {
		for end < len(line) && byteClass[line[end]] != separator {
			end++
		}
		joint := listJoint(line, end)
		if joint == 0 {
			break
		}
		end += joint
	}
	value = line[i:end]
	if n := len(value); n > 1 && (value[n-1] == ',' || value[n-1] == ';' || value[n-1] == ':') {
		value = value[:n-1]
	}
	return value, end, true
}

func isEscaped(line []byte, i int) bool {
	escaped := false
	for ; line[i-1] == '\\'; i-- { // an opening quote stops it
		escaped = !escaped
	}
	return escaped
}

// listJoint returns how far it is from line[i] to the next item of a list that
// nginx wrote unquoted, as in "a, b : c", or 0 if the value ends here.
func listJoint(line []byte, i int) int {
	if i+1 >= len(line) || line[i] != ' ' {
		return 0
	}
	joint := 1
	if line[i+1] == ':' && i+3 < len(line) && line[i+2] == ' ' {
		joint = 3
	} else if line[i-1] != ',' {
		return 0
	}
	if item := line[i+joint:]; lex.IsDigit(item[0]) || item[0] == '-' || item[0] == '[' || bytes.HasPrefix(item, []byte("unix:")) {
		return joint
	}
	return 0
}

// splitWords appends the fields of a line whose layout is fixed: they are separated by
// blanks, and have no labels. A quote closes only before a blank, as some servers escape
// none. closed is false if the line ends inside quotes.
func splitWords(dst []field, line []byte) (fields []field, closed bool) {
	for {
		word, rest := nextWord(line)
		if len(word) == 0 {
			return dst, true
		}
		if word[0] != '"' {
			dst = append(dst, field{value: word})
			line = rest
			continue
		}
		line = line[bytes.IndexByte(line, '"'):]
		end := 1
		for {
			n := bytes.IndexByte(line[end:], '"')
			if n < 0 {
				return dst, false
			}
			end += n + 1
			if end == len(line) || isBlankByte(line[end]) && !isEscaped(line, end-1) {
				break
			}
		}
		dst = append(dst, field{value: line[1 : end-1], mark: '"'})
		line = line[end:]
	}
}

// nextWord returns the first run of bytes that are not blank, and what follows the blank after it.
func nextWord(b []byte) (word, rest []byte) {
	for len(b) > 0 && isBlankByte(b[0]) {
		b = b[1:]
	}
	for end, c := range b {
		if isBlankByte(c) {
			return b[:end], b[end+1:]
		}
	}
	return b, nil
}

func isBlankByte(c byte) bool { return c == ' ' || c == '\t' }
