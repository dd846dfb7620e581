package classify

import (
	"bytes"
	"net/url"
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

// cutRequest finds the method and the path, without its query, in a request line, a URL or a path.
func cutRequest(method, text []byte) (_, path []byte, ok bool) {
	if space := bytes.IndexByte(text, ' '); space > 0 && text[0] != '/' && httpMethods[string(text[:space])] {
		method = text[:space]
		text = text[space+1:]
	} else if len(method) > 0 && !httpMethods[string(method)] {
		method = bytes.ToUpper(method)
		if !httpMethods[string(method)] {
			method = nil
		}
	}
	if len(text) > 0 && text[0] != '/' {
		scheme, rest, isURL := bytes.Cut(text, []byte("://"))
		if !isURL || bytes.ContainsAny(scheme, " /?") {
			return nil, nil, false
		}
		text = []byte("/")
		if end := bytes.IndexAny(rest, "/?# "); end >= 0 && rest[end] == '/' {
			text = rest[end:]
		}
	}
	for end, c := range text {
		if c == '?' || c == '#' || c == ' ' {
			return method, text[:end], true
		}
	}
	return method, text, len(text) > 0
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
	case len(segment) == 0 || isVersion(segment):
		return ""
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
	case isDigit(segment[0]) && len(bytes.Trim(segment, "0123456789.")) == 0 && len(segment) == len("1.0") && segment[1] == '.':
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
