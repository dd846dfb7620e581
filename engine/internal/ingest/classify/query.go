package classify

import (
	"bytes"
	"regexp"
	"strings"
)

var (
	// A verb alone does not make a query: "Update cart" is a label.
	queryStart = regexp.MustCompile(`(?is)^(\s|\(|/\*.*?\*/|--[^\n]*\n)*(` +
		`select\b.*(\bfrom\b|[('"\d$@*])|(insert|replace|merge)\s+(\w+\s+)?into\b|update\b.*\bset\b|delete\s+from\b|with\b.*\bas\s*\(|` +
		`(call|exec|execute|explain|set|show|copy|grant|prepare|declare|values)\b.*[('"=$]|(create|alter|drop|truncate)\s+(\w+\s+)?(table|index|view|user|role|database|schema)\b)`)
	valueList  = regexp.MustCompile(`\?(?: ?, ?\?)+`)
	rowList    = regexp.MustCompile(`\( ?\? ?\)(?: ?, ?\( ?\? ?\))*`)
	columnList = regexp.MustCompile(`(?i)^(select) .{40,}? (from) `)

	// What follows one of tableWords is a name, even in double quotes.
	tableWords = wordSet("from join into update table")
	// After one of secretWords, even a bare word may be a value.
	secretWords  = wordSet("password identified")
	literalWords = wordSet("true false")
)

// IsQuery reports whether text is SQL.
func IsQuery(text []byte) bool { return bytes.ContainsAny(text, " \t\n(") && queryStart.Match(text) }

// appendQueryShape appends SQL without its comments, and with ? for each literal or list of them.
func appendQueryShape(dst, text []byte) []byte {
	start := len(dst)
	shape := withoutLiterals(text)
	shape = valueList.ReplaceAllLiteral(shape, []byte("?"))
	shape = rowList.ReplaceAllLiteral(shape, []byte("(?)"))
	if len(shape) > longestName {
		shape = columnList.ReplaceAll(shape, []byte("$1 ... $2 "))
	}
	return shortened(append(dst, bytes.TrimRight(shape, "; ")...), start)
}

func withoutLiterals(text []byte) (shape []byte) {
	var lastWord string
	for len(text) > 0 {
		if n := addressLength(text); n > 0 {
			shape = append(shape, '?')
			text = text[n:]
			continue
		}
		token := text[:tokenLength(text)]
		text = text[len(token):]
		switch c := token[0]; {
		case c <= ' ' || c == '#' || len(token) > 1 && (c == '/' || c == '-'):
			if len(shape) > 0 && shape[len(shape)-1] != ' ' {
				shape = append(shape, ' ')
			}
			continue
		case c == '"' || c == '`':
			isName := c == '`' || tableWords[lastWord] || bytes.HasSuffix(shape, []byte(".")) || bytes.HasPrefix(text, []byte("."))
			if isName && markOfWord(bytes.Trim(token, "\"`")) == "" {
				shape = append(shape, token...)
			} else {
				shape = append(shape, '?')
			}
		case c == '\'' || c == '$' || isDigit(c) || c == '-' && len(text) > 0 && isDigit(text[0]):
			shape = append(shape, '?')
			if c == '-' {
				text = text[tokenLength(text):]
			}
		case isNameByte(c):
			lastWord = string(bytes.ToLower(token))
			if secretWords[lastWord] && bytes.HasPrefix(bytes.ToLower(text), []byte(" by")) {
				return append(append(shape, token...), " ?"...)
			}
			if bytes.HasPrefix(text, []byte("'")) && len(token) <= 2 { // as in E'', N'' and q'[]'
				if token[len(token)-1]|0x20 == 'q' {
					return append(shape, '?')
				}
				continue
			}
			if literalWords[lastWord] || markOfWord(token) != "" {
				token = []byte("?")
			}
			shape = append(shape, token...)
			continue
		case c == '?' && len(text) > 0 && isNameByte(text[0]) && !isDigit(text[0]): // a URL's query
			return append(shape, c)
		case c < 0x7f:
			shape = append(shape, c)
		}
		lastWord = ""
	}
	return shape
}

// addressLength measures an e-mail address or a host that is not quoted, as in a label that only looks like SQL.
// A column of a table can look like any host, so only the commonest endings count.
func addressLength(text []byte) int {
	n := 0
	for n < min(len(text), 2*longestWord) && (isNameByte(text[n]) || n > 0 && strings.IndexByte(".-+@", text[n]) >= 0) {
		n++
	}
	run := string(text[:n])
	if strings.Contains(run, "@") || strings.HasSuffix(run, ".com") || strings.HasSuffix(run, ".org") || strings.HasSuffix(run, ".net") {
		return n
	}
	return 0
}

func isNameByte(c byte) bool {
	return byteKinds[c]&(lowerByte|upperByte|digitByte|wideByte) != 0 || c == '_'
}

// tokenLength takes all of the text where dialects disagree on the end of a string.
func tokenLength(text []byte) int {
	through := func(from int, end string) int {
		n := bytes.Index(text[from:], []byte(end))
		if n < 0 {
			return len(text)
		}
		return from + n + len(end)
	}
	n := 1
	switch c := text[0]; {
	case c == '\'' || c == '"' || c == '`':
		for n = through(1, string(c)); n < len(text) && text[n] == c; {
			n = through(n+1, string(c))
		}
		if bytes.Contains(text[:n], []byte{'\\', c}) {
			return len(text)
		}
	case bytes.HasPrefix(text, []byte("/*")):
		n = through(2, "*/")
		if bytes.Contains(text[2:n], []byte("/*")) {
			return len(text)
		}
	case c == '#' || bytes.HasPrefix(text, []byte("--")):
		n = through(1, "\n")
		if bytes.ContainsAny(text[:n], `'"$`) {
			return len(text)
		}
	case c == '$' || isNameByte(c):
		for n < len(text) && (isNameByte(text[n]) || isDigit(c) && text[n] == '.') {
			n++
		}
		if c == '$' && n < len(text) && text[n] == '$' {
			n = through(n+1, string(text[:n+1]))
		}
	}
	return n
}
