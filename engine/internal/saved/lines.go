package saved

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

// lines reads JSON Lines, none of which may take too much memory to decode.
type lines struct {
	in   *bufio.Reader
	line []byte
}

// next decodes the next line that is not blank. It returns io.EOF if there is none.
func (l *lines) next(into any) error {
	l.line = l.line[:0]
	for objects := 0; ; {
		part, err := l.in.ReadSlice('\n')
		l.line = append(l.line, part...)
		objects += bytes.Count(part, []byte("{"))
		if err := cmp.Or(limit.SavedLine.Check(len(l.line)), limit.Objects.Check(objects)); err != nil {
			return err
		}
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case len(bytes.TrimSpace(l.line)) == 0:
			l.line = l.line[:0]
			if err != nil {
				return err
			}
		default:
			return l.decode(into, err != nil)
		}
	}
}

func (l *lines) decode(into any, unfinished bool) error {
	err := limit.OfJSON(json.Unmarshal(l.line, into))
	if _, broken := errors.AsType[*json.SyntaxError](err); broken && unfinished {
		return io.ErrUnexpectedEOF
	}
	return err
}
