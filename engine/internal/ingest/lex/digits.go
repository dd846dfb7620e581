// Package lex reads digits, words and names in the raw bytes of a file.
package lex

import "bytes"

// IsDigit reports whether c is one of 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// LeadingDigits returns how many digits b starts with.
func LeadingDigits(b []byte) int {
	n := 0
	for n < len(b) && IsDigit(b[n]) {
		n++
	}
	return n
}

// ParseDigits reads a whole number of 1 to 18 digits, or returns -1.
func ParseDigits(b []byte) int64 {
	if len(b) == 0 || len(b) > 18 {
		return -1
	}
	var n int64
	for _, c := range b {
		if !IsDigit(c) {
			return -1
		}
		n = n*10 + int64(c-'0')
	}
	return n
}

// CutSign takes a plus or a minus off the start of b.
func CutSign(b []byte) (negative bool, rest []byte) {
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		return b[0] == '-', b[1:]
	}
	return false, b
}

// HasDigit reports whether any byte is a digit.
func HasDigit(cell []byte) bool { return bytes.ContainsAny(cell, "0123456789") }
