package source

import (
	"bytes"

	"golang.org/x/text/encoding/unicode"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

// utf16Order recognises UTF-16 by its mark, or by the zero bytes of ASCII.
func utf16Order(b []byte) (unicode.Endianness, bool) {
	switch {
	case len(b) < 4:
	case b[0] == 0xff && b[1] == 0xfe, b[0] != 0 && b[1] == 0 && b[2] != 0 && b[3] == 0:
		return unicode.LittleEndian, true
	case b[0] == 0xfe && b[1] == 0xff, b[0] == 0 && b[1] != 0 && b[2] == 0 && b[3] != 0:
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, false
}

// binaryKind describes a file that is not text, and is empty for one that is.
func binaryKind(head []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\xd0\xcf\x11\xe0"):
		return "an xls spreadsheet, or one with a password: save it as xlsx or CSV"
	case starts("\x28\xb5\x2f\xfd"), starts("\xfd7zXZ"), starts("BZh91AY"):
		return "compressed with something other than gzip: unpack it first"
	case len(head) > 262 && string(head[257:262]) == "ustar":
		return "a tar archive: unpack it first"
	case bytes.IndexByte(head[:min(len(head), 1024)], 0) >= 0:
		return "binary data (it has NUL bytes), not a log or a table"
	}
	return ""
}

// skipNULs passes the run with which a log starts that was truncated under its writer.
func (s *Source) skipNULs() {
	var nuls [4096]byte
	for s.Err == nil && bytes.HasPrefix(s.peek(1), nuls[:1]) {
		n := 1
		if bytes.Equal(s.peek(len(nuls)), nuls[:]) {
			n = len(nuls)
		}
		_, _ = s.text.Discard(n) // cannot fail: the bytes are buffered
		s.meter.padded += int64(n)
		if s.meter.padded > limit.LeadingNULs.Most() {
			s.Err = s.ReadError(limit.LeadingNULs.Refusal(float64(s.meter.padded)))
		}
	}
}
