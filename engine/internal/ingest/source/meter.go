package source

import (
	"io"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

// A meter ends a stream that passes its limit, or that unpacks as only a bomb does.
type meter struct {
	io.Reader
	limit  *limit.Limit
	packed func() int64 // the bytes that it was unpacked from; nil if it was not
	read   int64
	padded int64 // of those read, the NULs before the first line, which have a limit of their own
}

func (m *meter) Read(p []byte) (int, error) {
	switch text := m.read - m.padded; {
	case m.read > m.limit.Most():
		return 0, m.limit.Refusal(float64(m.read))
	case m.packed != nil && text > limit.RatioFrom && text/limit.Ratio.Most() > m.packed():
		return 0, limit.Ratio.Refusal(float64(text) / float64(m.packed()))
	}
	n, err := m.Reader.Read(p)
	m.read += int64(n)
	return n, err
}

// checkSize refuses a stream unread if it can tell that it is too large.
func checkSize(r io.Reader, l *limit.Limit) error {
	if sized, ok := r.(interface{ Size() int64 }); ok && sized.Size() > l.Most() {
		return l.Refusal(float64(sized.Size()))
	}
	return nil
}
