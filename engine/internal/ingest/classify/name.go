package classify

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// longestName is in bytes. It leaves room for a query.
const longestName = 160

// nameJoints stand between the words of a name, as in Mailer::Welcome#perform and shop.Cart/Add.
const nameJoints = " \t\r\n:/#,;()[]<>|+*!&"

// appendName appends a label, a span's name or a job's type, with placeholders for what looks like a value.
func appendName(dst, text []byte) []byte {
	start := len(dst)
	for len(text) > 0 && len(dst)-start <= longestName {
		field := text
		if end := bytes.IndexAny(text, " \t\r\n"); end >= 0 {
			field = text[:end]
		}
		text = bytes.TrimLeft(text[len(field):], " \t\r\n")
		if quote := bytes.IndexAny(field, `'"`); quote >= 0 && (quote == 0 || byteKinds[field[quote-1]] == otherByte) {
			dst = append(appendField(dst, field[:quote]), nameMark...) // where a quotation ends is not certain
			break
		}
		dst = appendField(dst, field)
		if bytes.IndexByte(unescaped(field), '?') >= 0 {
			break
		}
		if len(text) > 0 {
			dst = append(dst, ' ')
		}
	}
	return shortened(dst, start)
}

// appendField appends a run of text with no blank in it.
func appendField(dst, field []byte) []byte {
	if _, path, _ := cutRequest(nil, field); path != nil {
		return appendLonePath(dst, path)
	}
	field, _, _ = bytes.Cut(unescaped(field), []byte("?"))
	if key, _, assigned := bytes.Cut(field, []byte("=")); assigned {
		return append(append(appendWords(dst, key), '='), idMark...)
	}
	if bytes.IndexByte(field, '@') >= 0 || hasPort(field) {
		return append(dst, nameMark...)
	}
	return appendWords(dst, field)
}

// appendLonePath appends a path that is part of a name, and so is never compared with others.
func appendLonePath(dst, path []byte) []byte {
	segments := strings.Split(string(appendShape(nil, path)), "/")
	for i := 1; i < len(segments); i++ {
		if isPersonal(segments[i-1]) && !isFixed(segments[i]) {
			segments[i] = nameMark
		}
	}
	return append(dst, strings.Join(segments, "/")...)
}

// hasPort recognises db:5432, and IPv6 addresses with it.
func hasPort(field []byte) bool {
	field, _, _ = bytes.Cut(field, []byte("/"))
	colon := bytes.LastIndexByte(field, ':')
	port := field[colon+1:]
	return colon > 0 && len(port) >= 2 && digitsIn(port) == len(port) || bytes.Count(field, []byte(":")) >= 2 && len(bytes.Trim(field, "0123456789abcdef:[]")) == 0
}

func appendWords(dst, text []byte) []byte {
	for len(text) > 0 {
		end := bytes.IndexAny(text, nameJoints)
		if end == 0 {
			dst = append(dst, max(text[0], ' ')) // a line end may have been escaped
			text = text[1:]
			continue
		}
		if end < 0 {
			end = len(text)
		}
		word := text[:end]
		text = text[end:]
		mark := markOfWord(bareWord(word))
		if mark == "" || isShortNumber(word) || mark == idMark && isNumberedName(word) {
			dst = append(dst, word...)
		} else {
			dst = append(dst, mark...)
		}
	}
	return dst
}

// bareWord takes off what is no part of a word itself: apostrophes, the braces of a variable, and our own placeholder.
func bareWord(word []byte) []byte {
	if !bytes.ContainsAny(word, "{}$'") {
		return word
	}
	word = bytes.ReplaceAll(word, []byte(idMark), []byte("_"))
	return bytes.ReplaceAll(bytes.Trim(word, "{}$"), []byte("'"), nil)
}

// isShortNumber recognises one as in "Step 2", or a status.
func isShortNumber(word []byte) bool { return len(word) <= 3 && digitsIn(word) == len(word) }

// isNumberedName recognises a label such as S01_T02_Login: each part may be a programmer's, and one is a word.
func isNumberedName(word []byte) bool {
	const shortestWord, mostParts = 4, 6
	parts := bytes.FieldsFunc(word, func(r rune) bool { return r == '_' || r == '-' })
	hasWord := false
	for _, part := range parts {
		if !isShortNumber(part) && markOfWord(part) != "" {
			return false
		}
		hasWord = hasWord || len(part) >= shortestWord && digitsIn(part) <= 1 && !isHex(part) && vowelsIn(part) > 0
	}
	return hasWord && len(parts) <= mostParts && digitsIn(word) <= mostParts && len(word) <= longestWord
}

// shortened cuts the name that starts at dst[start] to the longest, between words.
func shortened(dst []byte, start int) []byte {
	const more = " ..."
	if len(dst)-start <= longestName {
		return dst
	}
	end := start + longestName - len(more)
	if space := bytes.LastIndexByte(dst[start:end+1], ' '); space > 0 {
		end = start + space
	}
	for !utf8.RuneStart(dst[end]) {
		end--
	}
	return append(dst[:end], more...)
}
