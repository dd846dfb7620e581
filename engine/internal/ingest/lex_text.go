package ingest

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// decodeName reads text that is not UTF-8 as Windows-1252. That may be the wrong
// code page, but unlike replacement characters it keeps names apart.
func decodeName(b []byte) (name []byte, legacy bool) {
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

// excerpt quotes the start of text from a file, for a message.
func excerpt(text []byte) string {
	const limit = 60
	if len(text) > limit {
		return fmt.Sprintf("%q...", text[:limit])
	}
	return fmt.Sprintf("%q", text)
}

func isFilled(cell []byte) bool { return len(cell) > 0 }

func hostOfURL(url []byte) []byte {
	_, host, _ := bytes.Cut(url, []byte("://"))
	if end := bytes.IndexAny(host, "/?#"); end >= 0 {
		host = host[:end]
	}
	host, _ = decodeName(host[bytes.LastIndexByte(host, '@')+1:])
	return host
}
