package ingest

import "bytes"

func isDigit(c byte) bool { return c-'0' <= 9 }

// leadingDigits returns how many digits b starts with.
func leadingDigits(b []byte) int {
	n := 0
	for n < len(b) && isDigit(b[n]) {
		n++
	}
	return n
}

// parseDigits reads a whole number of 1 to 18 digits, or returns -1.
func parseDigits(b []byte) int64 {
	if len(b) == 0 || len(b) > 18 {
		return -1
	}
	var n int64
	for _, c := range b {
		if !isDigit(c) {
			return -1
		}
		n = n*10 + int64(c-'0')
	}
	return n
}

func cutSign(b []byte) (negative bool, rest []byte) {
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		return b[0] == '-', b[1:]
	}
	return false, b
}

func hasDigit(cell []byte) bool { return bytes.ContainsAny(cell, "0123456789") }
