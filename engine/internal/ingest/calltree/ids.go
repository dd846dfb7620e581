package calltree

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"strings"
)

// An ID names a span within its trace. It is 0 for no span.
type ID uint64

// zeroID stands for an id that is written as zeros. As a parent it means that
// there is none, unless a span bears it, as in a table that counts from 0.
const zeroID = ^ID(0)

// ParseID reads hex in either case, or base64. Any other text is hashed.
func ParseID(text []byte) ID {
	var id ID
	var raw [18]byte
	switch {
	case len(text) == 0:
		return 0
	case isHex(text):
		for _, c := range text { // rotating folds in the digits beyond the sixteenth
			id = id<<4 | id>>60
			id ^= ID(strings.IndexByte(hexDigits, c|0x20))
		}
	case decodeBase64(raw[:], text, 8):
		id = ID(binary.BigEndian.Uint64(raw[:]))
	default:
		id = 14695981039346656037 // FNV-1a
		for _, c := range text {
			id = (id ^ ID(c)) * 1099511628211
		}
	}
	if id == 0 {
		return zeroID
	}
	return id
}

const hexDigits = "0123456789abcdef"

func isHex(text []byte) bool {
	for _, c := range text {
		if c-'0' > 9 && (c|0x20)-'a' > 5 {
			return false
		}
	}
	return true
}

// decodeBase64 reports whether text is the padded base64 of size bytes.
func decodeBase64(dst, text []byte, size int) bool {
	if len(text) != base64.StdEncoding.EncodedLen(size) {
		return false
	}
	n, err := base64.StdEncoding.Decode(dst, text)
	return err == nil && n == size
}

// Trace returns the number of the trace with this id. One id may be spelled in
// base64, or in hex of either case with or without leading zeros.
func (s *Set) Trace(id []byte) int32 {
	var raw [18]byte
	key := id
	if decodeBase64(raw[:], id, 16) {
		s.scratch = hex.AppendEncode(s.scratch[:0], raw[:16])
		id = s.scratch
	}
	if isHex(id) {
		s.scratch = append(s.scratch[:0], id...)
		for i := range s.scratch {
			s.scratch[i] |= 0x20
		}
		id = s.scratch
		key = bytes.TrimLeft(s.scratch, "0")
	}
	n, ok := s.traceIndex[string(key)]
	if !ok {
		if s.traceIndex == nil {
			s.traceIndex = map[string]int32{}
		}
		name := string(id)
		n = int32(len(s.traces))
		s.TextBytes += len(name)
		s.traces = append(s.traces, traceInfo{id: name})
		s.traceIndex[name[len(id)-len(key):]] = n
	}
	return n
}
