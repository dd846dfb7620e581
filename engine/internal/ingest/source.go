package ingest

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

const headSize = 256 << 10 // what detection sees of a file

var byteOrderMark = []byte("\xef\xbb\xbf")

// A source is one file as UTF-8 text, however it was packed and encoded.
type source struct {
	name  string
	isZip bool // so it is not text: it has no head, and only Read applies
	text  *bufio.Reader
	meter *meter // that text reads from
	// head holds the first lines that are not blank, for detection.
	head    [][]byte
	newline byte

	line       []byte // the current line; valid until the next is read
	number     int    // of the current line, from 1
	unfinished bool   // the current line is the last, and has no line end
	long       []byte // backs a line that outgrows the buffer
	err        error
}

// openSource unpacks and decodes a file, and looks at its head.
func openSource(name string, r io.Reader) (*source, error) {
	s := newSource(name, r)
	if err := checkSize(r, &limit.File); err != nil {
		return nil, s.readError(err)
	}
	if bytes.HasPrefix(s.peek(2), []byte("\x1f\x8b")) {
		file := s.meter
		packed := s.text
		unpacked, err := gzip.NewReader(packed)
		if err != nil {
			return nil, s.readError(err)
		}
		s.meter = &meter{Reader: unpacked, limit: &limit.Unpacked, packed: func() int64 { return file.read - int64(packed.Buffered()) }}
		s.text = bufio.NewReaderSize(s.meter, headSize)
	}
	if bytes.HasPrefix(s.peek(4), []byte("PK\x03\x04")) {
		s.isZip = true
		return s, nil
	}
	return openText(s)
}

func newSource(name string, r io.Reader) *source {
	m := &meter{Reader: r, limit: &limit.File}
	return &source{name: name, text: bufio.NewReaderSize(m, headSize), meter: m, newline: '\n'}
}

func openText(s *source) (*source, error) {
	if order, ok := utf16Order(s.peek(4)); ok {
		s.text = bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(s.text), headSize)
	}
	s.skipNULs()
	head := bytes.Clone(s.peek(headSize))
	if s.err != nil {
		return nil, s.err
	}
	if kind := binaryKind(head); kind != "" {
		return nil, s.errorAt(0, fault.UnknownFormat, "this is %s", kind)
	}
	// Where lines end with CR alone, a line break within a cell may still be LF.
	if bytes.Count(head, []byte("\r")) > 3*bytes.Count(head, []byte("\n")) {
		s.newline = '\r'
	}
	if end := bytes.LastIndexByte(head, s.newline); len(head) == headSize && end > 0 {
		head = head[:end]
	}
	for line := range bytes.SplitSeq(head, []byte{s.newline}) {
		line = trimLine(line)
		if len(line) > 0 {
			s.head = append(s.head, line)
		}
	}
	return s, nil
}

// Read reads what is left of the file, for a format that does not go by lines.
func (s *source) Read(p []byte) (int, error) { return s.text.Read(p) }

// ReadByte is Read for one byte.
func (s *source) ReadByte() (byte, error) { return s.text.ReadByte() }

func (s *source) peek(n int) []byte {
	b, err := s.text.Peek(n)
	if err != nil && !errors.Is(err, io.EOF) && s.err == nil {
		s.err = s.readError(err)
	}
	return b
}

// next moves to the next line that is not blank. After it returns false, err
// says whether the file ended or failed.
func (s *source) next() bool {
	for s.nextRaw() {
		s.line = trimLine(s.line)
		if len(s.line) > 0 {
			return true
		}
	}
	return false
}

// nextRaw moves to the next line, and keeps its line end.
func (s *source) nextRaw() bool {
	if s.err != nil {
		return false
	}
	s.number++
	line, err := s.text.ReadSlice(s.newline)
	if errors.Is(err, bufio.ErrBufferFull) {
		s.long = append(s.long[:0], line...)
		for errors.Is(err, bufio.ErrBufferFull) {
			line, err = s.text.ReadSlice(s.newline)
			s.long = append(s.long, line...)
			if limit.Line.Passed(len(s.long)) {
				err = limit.Line.Check(len(s.long))
			}
		}
		line = s.long
	}
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = s.readError(err)
		return false
	}
	s.line = line
	s.unfinished = err != nil
	return len(line) > 0
}

// trimLine keeps tabs, which may separate empty cells. Files joined with cat
// have byte-order marks after the first line too.
func trimLine(line []byte) []byte {
	for n := len(line); n > 0 && line[n-1] <= ' ' && line[n-1] != '\t'; n-- {
		line = line[:n-1]
	}
	return bytes.TrimPrefix(line, byteOrderMark)
}

func (s *source) readError(err error) error {
	if refusal, ok := errors.AsType[*fault.Input](err); ok {
		return fault.At(s.name, s.number, refusal)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return s.errorf(fault.Damaged, "the file is cut short")
	}
	return s.errorf(fault.Unreadable, "cannot be read: %v", err)
}

// errorf is errorAt for the current line.
func (s *source) errorf(code, format string, args ...any) *fault.Input {
	return s.errorAt(s.number, code, format, args...)
}

// errorAt returns an error about a line, or with 0 about the file. A fault that
// it wraps with %w keeps its own code and option.
func (s *source) errorAt(line int, code, format string, args ...any) *fault.Input {
	return fault.At(s.name, line, fault.AsInput(code, fmt.Errorf(format, args...)))
}
