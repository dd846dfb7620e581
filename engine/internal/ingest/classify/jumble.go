package classify

import (
	"bytes"
	"strings"
)

// fewestOddities is more than two or three words have that are run together.
const fewestOddities = 3

// usualPairs are the consonants that follow each other within English words.
var usualPairs = pairSet(`bb bj bl br bs bt cc ch ck cl cr cs ct dd dg dj dl dm dr ds dv dw ff fl fr fs ft gg gh gl gm gn gr gs hb hl hm hn hr ht
	kf kg kl kn ks lb lc ld lf lk ll lm lp ls lt lv mb ml mm mp ms nb nc nd nf ng nk nl nm nn np nr ns nt nv ph pd pl pp pr ps pt
	rb rc rd rf rg rk rl rm rn rp rr rs rt rv rw sb sc sf sh sk sl sm sn sp ss st sw tc tf th tl tm tn tp tr ts tt tw wh wl wn wr ws xc xp xt zz`)

func pairSet(pairs string) (set [26][26]bool) {
	for pair := range strings.FieldsSeq(pairs) {
		set[pair[0]-'a'][pair[1]-'a'] = true
	}
	return set
}

// isJumbled tells a long token from words run together, by counting what words seldom have: parts of
// one or two letters, abbreviations, and odd pairs of letters. A random letter brings one about every third time.
func isJumbled(word []byte) bool {
	const shortest, lettersPerOddity = 12, 6
	if len(word) < shortest {
		return false
	}
	oddities := 0
	for start := 0; start < len(word); {
		if byteKinds[word[start]]&(lowerByte|upperByte) == 0 {
			start++
			continue
		}
		part := word[start:endOfPart(word, start)]
		isApart := (start == 0 || byteKinds[word[start-1]] == jointByte) && (start+len(part) == len(word) || byteKinds[word[start+len(part)]] == jointByte)
		start += len(part)
		switch {
		case isApart:
		case len(part) <= 2:
			oddities += boolCount(!shortWords[string(bytes.ToLower(part))])
		case byteKinds[part[1]] == upperByte:
			oddities += 1 + len(part)/5
		default:
			oddities += oddPairs(part)
		}
	}
	return oddities >= max(fewestOddities, len(word)/lettersPerOddity-1)
}

var shortWords = wordSet(`as at by db do id if in is me my no of on or to up`)

func oddPairs(letters []byte) (n int) {
	for i := 1; i < len(letters); i++ {
		a := letters[i-1] | 0x20
		b := letters[i] | 0x20
		n += boolCount(a == 'q' && b != 'u' || !isVowel(a) && !isVowel(b) && !usualPairs[a-'a'][b-'a'])
	}
	return n + boolCount(vowelsIn(letters) == 0)
}
