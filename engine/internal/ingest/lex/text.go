package lex

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// DecodeName reads text that is not UTF-8 as Windows-1252. That may be the wrong
// code page, but unlike replacement characters it keeps names apart.
func DecodeName(b []byte) (name []byte, legacy bool) {
	if utf8.Valid(b) {
		return b, false
	}
	for _, c := range b {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError {
			r = rune(c)
		}
		name = utf8.AppendRune(name, r)
	}
	return name, true
}

// Excerpt quotes the start of text from a file, for a message.
func Excerpt(text []byte) string {
	const limit = 60
	if len(text) > limit {
		return fmt.Sprintf("%q...", text[:limit])
	}
	return fmt.Sprintf("%q", text)
}

// IsFilled reports whether a cell is not empty.
func IsFilled(cell []byte) bool { return len(cell) > 0 }

// HostOfURL returns the host and port of a URL, without any user and password.
func HostOfURL(url []byte) []byte {
	_, host, _ := bytes.Cut(url, []byte("://"))
	if end := bytes.IndexAny(host, "/?#"); end >= 0 {
		host = host[:end]
	}
	host, _ = DecodeName(host[bytes.LastIndexByte(host, '@')+1:])
	return host
}
