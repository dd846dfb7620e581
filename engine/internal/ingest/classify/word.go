package classify

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// The kinds of bytes.
const (
	lowerByte = 1 << iota
	upperByte
	digitByte
	jointByte // between the parts of a word
	wideByte  // of a rune beyond ASCII
	otherByte
)

var byteKinds = func() (kinds [256]uint8) {
	for c := range kinds {
		switch {
		case c >= 'a' && c <= 'z':
			kinds[c] = lowerByte
		case c >= 'A' && c <= 'Z':
			kinds[c] = upperByte
		case isDigit(byte(c)):
			kinds[c] = digitByte
		case c == '-' || c == '_' || c == '.':
			kinds[c] = jointByte
		case c >= utf8.RuneSelf:
			kinds[c] = wideByte
		default:
			kinds[c] = otherByte
		}
	}
	return kinds
}()

func isDigit(c byte) bool { return c-'0' <= 9 }

func digitsIn[T string | []byte](text T) (n int) {
	for i := range len(text) {
		n += boolCount(isDigit(text[i]))
	}
	return n
}

func hasUpper(word []byte) bool { return bytes.ContainsFunc(word, unicode.IsUpper) }

// longestWord is in bytes. Only a token is longer.
const longestWord = 64

// markOfWord returns the placeholder for a word, or nothing if a programmer may have chosen it.
// A word may have parts, as send_email, SendEmail and mail.send have.
func markOfWord(word []byte) string {
	const mostDigits = 3
	var kinds uint8
	var digits, numbers int
	for i, c := range word {
		kinds |= byteKinds[c]
		if isDigit(c) {
			digits++
			numbers += boolCount(i == 0 || !isDigit(word[i-1]))
		}
	}
	switch {
	case kinds == lowerByte && isPronounceable(word) && string(word) != "localhost": // the usual case
		return ""
	case isDate(word):
		return dateMark
	case bytes.IndexByte(word, '@') >= 0 || isHost(word):
		return nameMark
	case kinds&otherByte != 0 || len(word) > longestWord || digits > mostDigits || numbers > 1 || digits > 0 && kinds&^(digitByte|jointByte) == 0:
		return idMark
	case kinds&wideByte != 0:
		if bytes.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf && !unicode.IsLetter(r) && !unicode.IsMark(r) }) {
			return idMark
		}
	case !readsAsWords(word), isJumbled(word):
		return idMark
	}
	return ""
}

// isDate recognises what starts like 2026-01.
func isDate(word []byte) bool {
	return len(word) >= len("2026-01") && (word[0] == '1' || word[0] == '2') && digitsIn(word[:7]) == 6 && word[4] == '-' &&
		(len(word) == 7 || len(word) >= 10 && word[7] == '-' && digitsIn(word[8:10]) == 2 && (len(word) == 10 || word[10] == 'T'))
}

func isHost(word []byte) bool {
	word = bytes.TrimSuffix(word, []byte("."))
	dot := bytes.LastIndexByte(word, '.')
	if dot <= 0 {
		return string(word) == "localhost"
	}
	ending := bytes.ToLower(word[dot+1:])
	return len(ending) == 2 && digitsIn(ending) == 0 || domainEndings[string(ending)]
}

// readsAsWords tells names from random letters, by the parts between joints, digits and changes of case.
func readsAsWords(word []byte) bool {
	var parts, stubs, hex int
	for start := 0; start < len(word); {
		kind := byteKinds[word[start]]
		if kind&(lowerByte|upperByte) == 0 {
			hex += boolCount(kind == digitByte)
			start++
			continue
		}
		end := endOfPart(word, start)
		part := word[start:end]
		if !isPronounceable(part) {
			return false
		}
		// What follows a joint was set apart on purpose.
		if start > 0 && byteKinds[word[start-1]] != jointByte || end < len(word) && byteKinds[word[end]] != jointByte {
			parts++
			stubs += boolCount(len(part) < 2 || vowelsIn(part) == 0 && (len(part) == 2 || byteKinds[part[1]] == lowerByte))
			stubs += boolCount(len(part) <= 2)
		}
		hex += len(part) * boolCount(isHex(part))
		start = end
	}
	const shortestHash = 6
	return (parts < 2 || stubs < parts || len(word) < shortestHash-1) && (hex < len(word) || len(word) < shortestHash || digitsIn(word) == 0)
}

// endOfPart finds the end of get, HTTP and Status in getHTTPStatus.
func endOfPart(word []byte, start int) int {
	end := start
	for end < len(word) && byteKinds[word[end]] == upperByte {
		end++
	}
	if end-start > 1 {
		return end - boolCount(end < len(word) && byteKinds[word[end]] == lowerByte)
	}
	for end < len(word) && byteKinds[word[end]] == lowerByte {
		end++
	}
	return end
}

func isHex(letters []byte) bool {
	for _, c := range letters {
		if c|0x20 > 'f' {
			return false
		}
	}
	return true
}

func isVowel(letter byte) bool {
	const vowels = 1 | 1<<('e'-'a') | 1<<('i'-'a') | 1<<('o'-'a') | 1<<('u'-'a') | 1<<('y'-'a') // a bit for each, from a
	return uint32(vowels)>>(letter|0x20-'a')&1 != 0
}

func vowelsIn(letters []byte) (n int) {
	for _, c := range letters {
		n += boolCount(isVowel(c))
	}
	return n
}

// isPronounceable passes any few letters, which may be an abbreviation. Of longer runs, healthchecks just passes.
func isPronounceable(letters []byte) bool {
	const few, longest, mostConsonants, lettersPerVowel = 7, 24, 5, 5
	if len(letters) <= few {
		return true
	}
	var run, vowels int
	for _, c := range letters {
		run++
		if isVowel(c) {
			run = 0
			vowels++
		}
		if run > mostConsonants {
			return false
		}
	}
	return len(letters) <= longest && len(letters) < (vowels+1)*lettersPerVowel && !isHex(letters) &&
		oddPairs(letters) < max(fewestOddities, len(letters)/lettersPerVowel)
}
