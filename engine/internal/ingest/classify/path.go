package classify

import (
	"bytes"
	"net/url"
	"strings"
)

// The placeholders.
const (
	idMark   = "{id}"   // a number, a hash or a token
	dateMark = "{date}" // a day or a month
	nameMark = "{name}" // a slug, an address, a host, or one of many words
	restMark = "*"      // all further segments
)

// deepest is how many segments of a path are told apart.
const deepest = 10

// isMark recognises placeholders, those of frameworks too: {id}, :id, <int:id>, [id] and *.
func isMark[T string | []byte](segment T) bool {
	if len(segment) == 0 {
		return false
	}
	c := segment[0]
	return c == '{' || c == ':' || c == '<' || c == '[' || c == '*'
}

func isOwnMark[T string | []byte](text T) bool {
	return string(text) == idMark || string(text) == nameMark || string(text) == dateMark
}

// startsWithOwnMark allows for an ending, as in {id}.json.
func startsWithOwnMark(segment string) bool {
	stem, ending, _ := strings.Cut(segment, ".")
	return segment == restMark || isOwnMark(stem) && (ending == "" || keptEndings[ending])
}

// HasPlaceholder reports whether text has a path with a placeholder, and so is a route.
func HasPlaceholder(text []byte) bool {
	_, path, _ := cutRequest(nil, text)
	for segment := range bytes.SplitSeq(path, []byte("/")) {
		if isMark(segment) {
			return true
		}
	}
	return false
}

// IsMethod reports whether a word is a method of HTTP.
func IsMethod(word []byte) bool {
	return string(word) == "GET" || string(word) == "POST" || httpMethods[string(word)]
}

// MethodOf returns the method of a request, or nothing.
func MethodOf(s Subject) []byte {
	method, _ := cutMethod(s.Method, s.Text)
	return method
}

func cutMethod(given, text []byte) (method, rest []byte) {
	if space := bytes.IndexByte(text, ' '); space > 0 && text[0] != '/' && IsMethod(text[:space]) {
		return text[:space], text[space+1:]
	}
	if space := bytes.Index(text[:min(len(text), len("proppatch /"))], []byte(" /")); space > 0 && text[0] != '/' { // Zipkin lowers names
		if upper := bytes.ToUpper(text[:space]); IsMethod(upper) {
			return upper, text[space+1:]
		}
	}
	if len(given) == 0 || IsMethod(given) {
		return given, text
	}
	if upper := bytes.ToUpper(given); IsMethod(upper) {
		return upper, text
	}
	return nil, text
}

// cutRequest finds the method and the path in a request line, a URL or a path. The path is nil if
// there is none. What follows it starts with its query, or with a space.
func cutRequest(given, text []byte) (method, path, rest []byte) {
	method, text = cutMethod(given, text)
	if len(text) == 0 {
		return nil, nil, nil
	}
	if text[0] != '/' {
		scheme, address, isURL := bytes.Cut(text, []byte("://"))
		if !isURL || bytes.ContainsAny(scheme, " /?") {
			address = text
			isURL = false
		}
		end := bytes.IndexAny(address, "/?# ")
		switch {
		case end > 0 && address[end] == '/' && (isURL || isAuthority(address[:end])):
			text = address[end:]
		case isURL:
			return method, []byte("/"), nil
		default:
			return nil, nil, nil
		}
	}
	for end, c := range text {
		if c == '?' || c == '#' || c == ' ' {
			return method, text[:end], text[end:]
		}
	}
	return method, text, nil
}

// isAuthority recognises a host before a path with no scheme, and what k6 writes for a variable there.
func isAuthority(text []byte) bool {
	return isHost(text) && !hasUpper(text) || hasPort(text) || string(text) == "${}"
}

func isStatic(method, path []byte) bool {
	if len(method) > 0 && string(method) != "GET" && string(method) != "HEAD" {
		return false
	}
	var lower [len("webmanifest")]byte
	dot := bytes.LastIndexByte(path, '.')
	if dot < 0 || len(path)-dot-1 > len(lower) {
		return false
	}
	ending := lower[:copy(lower[:], path[dot+1:])]
	for i := range ending {
		ending[i] |= 0x20
	}
	return staticEndings[string(ending)] || string(path) == "/robots.txt"
}

// appendShape appends a path, which starts with a slash, with placeholders for what looks like a value.
func appendShape(dst, path []byte) []byte {
	for depth := 0; len(path) > 0; {
		segment := path[1:]
		path = nil
		if end := bytes.IndexByte(segment, '/'); end >= 0 {
			path = segment[end:]
			segment = segment[:end]
		}
		if len(segment) == 0 && path != nil {
			continue
		}
		dst = append(dst, '/')
		depth++
		if depth > deepest {
			return append(dst, restMark...)
		}
		var last bool
		dst, last = appendSegment(dst, segment)
		if last {
			break
		}
	}
	return dst
}

// appendSegment reports whether what follows the segment is no longer the path.
func appendSegment(dst, segment []byte) (_ []byte, last bool) {
	var kinds uint8
	for _, c := range segment {
		kinds |= byteKinds[c]
	}
	switch kinds {
	case digitByte:
		return append(dst, idMark...), false
	case lowerByte:
		if !isPronounceable(segment) {
			return append(dst, idMark...), false
		}
		return append(dst, segment...), false
	}
	segment = unescaped(segment)
	if end := bytes.IndexAny(segment, "?#&"); end >= 0 { // a query that was escaped, or lacks its mark
		last = true
		segment = segment[:end]
	}
	if bytes.HasSuffix(segment, []byte(":")) { // a URL within the path
		return append(dst, restMark...), true
	}
	segment, _, _ = bytes.Cut(segment, []byte(";"))
	var ending []byte
	if dot := bytes.LastIndexByte(segment, '.'); dot > 0 && keptEndings[string(segment[dot+1:])] {
		ending = segment[dot:]
		segment = segment[:dot]
	}
	if mark := markOfSegment(segment); mark != "" {
		return append(append(dst, mark...), ending...), last
	}
	return append(append(dst, segment...), ending...), last
}

// unescaped undoes percent-encoding, also where that was applied twice. What is left of it makes a placeholder.
func unescaped(segment []byte) []byte {
	for range 2 {
		if bytes.IndexByte(segment, '%') < 0 {
			break
		}
		plain, err := url.PathUnescape(string(segment))
		if err != nil {
			break
		}
		segment = []byte(plain)
	}
	return segment
}

// markOfSegment returns the placeholder for a segment, or nothing if it may be a part of a route.
func markOfSegment(segment []byte) string {
	const mostHyphens = 3 // more make a title
	switch {
	case len(segment) == 0 || isVersion(segment) || string(segment) == "socket.io":
		return ""
	case len(segment) > longestWord:
		return idMark
	case isMark(segment):
		inner := bytes.Trim(segment, "{}:<>[]*.")
		inner = inner[bytes.IndexByte(inner, ':')+1:]
		if len(inner) > 0 && (digitsIn(inner) > 0 || bytes.IndexByte(inner, '.') >= 0 || markOfWord(inner) != "") {
			return idMark
		}
		if kind, _, typed := bytes.Cut(bytes.Trim(segment, "{}:<>[]*."), []byte(":")); typed && markOfWord(kind) != "" {
			return idMark
		}
		return ""
	case len(segment) == len("1.0") && segment[1] == '.' && digitsIn(segment) == 2: // a version
		return ""
	}
	if mark := markOfWord(segment); mark != "" {
		return mark
	}
	dot := bytes.LastIndexByte(segment, '.')
	if bytes.Count(segment, []byte("-")) > mostHyphens || dot > 0 && !hasUpper(segment) && !commonWords[string(segment[dot+1:])] {
		return nameMark
	}
	return ""
}
