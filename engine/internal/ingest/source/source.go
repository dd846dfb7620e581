// Package source gives a file as UTF-8 lines, or as rows of cells, however it was packed and encoded.
package source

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

// HeadSize is how much of a file detection sees.
const HeadSize = 256 << 10

var byteOrderMark = []byte("\xef\xbb\xbf")

// A Source is one file as UTF-8 text, however it was packed and encoded.
type Source struct {
	Name  string
	IsZip bool // so it is not text: it has no head, and only Read applies
	text  *bufio.Reader
	meter *meter // that text reads from
	// Head holds the first lines that are not blank, for detection.
	Head    [][]byte
	Newline byte

	Line       []byte // the current line; valid until the next is read
	Number     int    // of the current line, from 1
	Unfinished bool   // the current line is the last, and has no line end
	long       []byte // backs a line that outgrows the buffer
	Err        error
}

// Open unpacks and decodes a file, and looks at its head.
func Open(name string, r io.Reader) (*Source, error) {
	s := newSource(name, r)
	if err := checkSize(r, &limit.File); err != nil {
		return nil, s.ReadError(err)
	}
	if bytes.HasPrefix(s.peek(2), []byte("\x1f\x8b")) {
		file := s.meter
		packed := s.text
		unpacked, err := gzip.NewReader(packed)
		if err != nil {
			return nil, s.ReadError(err)
		}
		s.meter = &meter{Reader: unpacked, limit: &limit.Unpacked, packed: func() int64 { return file.read - int64(packed.Buffered()) }}
		s.text = bufio.NewReaderSize(s.meter, HeadSize)
	}
	if bytes.HasPrefix(s.peek(4), []byte("PK\x03\x04")) {
		s.IsZip = true
		return s, nil
	}
	return openText(s)
}

func newSource(name string, r io.Reader) *Source {
	m := &meter{Reader: r, limit: &limit.File}
	return &Source{Name: name, text: bufio.NewReaderSize(m, HeadSize), meter: m, Newline: '\n'}
}

func openText(s *Source) (*Source, error) {
	if order, ok := utf16Order(s.peek(4)); ok {
		s.text = bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(s.text), HeadSize)
	}
	s.skipNULs()
	head := bytes.Clone(s.peek(HeadSize))
	if s.Err != nil {
		return nil, s.Err
	}
	if kind := binaryKind(head); kind != "" {
		return nil, s.ErrorAt(0, fault.UnknownFormat, "this is %s", kind)
	}
	// Where lines end with CR alone, a line break within a cell may still be LF.
	if bytes.Count(head, []byte("\r")) > 3*bytes.Count(head, []byte("\n")) {
		s.Newline = '\r'
	}
	if end := bytes.LastIndexByte(head, s.Newline); len(head) == HeadSize && end > 0 {
		head = head[:end]
	}
	for line := range bytes.SplitSeq(head, []byte{s.Newline}) {
		line = trimLine(line)
		if len(line) > 0 {
			s.Head = append(s.Head, line)
		}
	}
	return s, nil
}

// Read reads what is left of the file, for a format that does not go by lines.
func (s *Source) Read(p []byte) (int, error) { return s.text.Read(p) }

// ReadByte is Read for one byte.
func (s *Source) ReadByte() (byte, error) { return s.text.ReadByte() }

func (s *Source) peek(n int) []byte {
	b, err := s.text.Peek(n)
	if err != nil && !errors.Is(err, io.EOF) && s.Err == nil {
		s.Err = s.ReadError(err)
	}
	return b
}

// Next moves to the next line that is not blank. After it returns false, Err
// says whether the file ended or failed.
func (s *Source) Next() bool {
	for s.nextRaw() {
		s.Line = trimLine(s.Line)
		if len(s.Line) > 0 {
			return true
		}
	}
	return false
}

// nextRaw moves to the next line, and keeps its line end.
func (s *Source) nextRaw() bool {
	if s.Err != nil {
		return false
	}
	s.Number++
	line, err := s.text.ReadSlice(s.Newline)
	if errors.Is(err, bufio.ErrBufferFull) {
		s.long = append(s.long[:0], line...)
		for errors.Is(err, bufio.ErrBufferFull) {
			line, err = s.text.ReadSlice(s.Newline)
			s.long = append(s.long, line...)
			if limit.Line.Passed(len(s.long)) {
				err = limit.Line.Check(len(s.long))
			}
		}
		line = s.long
	}
	if err != nil && !errors.Is(err, io.EOF) {
		s.Err = s.ReadError(err)
		return false
	}
	s.Line = line
	s.Unfinished = err != nil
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

// ReadError returns a failure to read the file as an error about the current line.
func (s *Source) ReadError(err error) error {
	if refusal, ok := errors.AsType[*fault.Input](err); ok {
		return fault.At(s.Name, s.Number, refusal)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return s.Errorf(fault.Damaged, "the file is cut short")
	}
	return s.Errorf(fault.Unreadable, "cannot be read: %v", err)
}

// Errorf is ErrorAt for the current line.
func (s *Source) Errorf(code, format string, args ...any) *fault.Input {
	return s.ErrorAt(s.Number, code, format, args...)
}

// ErrorAt returns an error about a line, or with 0 about the file. A fault that
// it wraps with %w keeps its own code and option.
func (s *Source) ErrorAt(line int, code, format string, args ...any) *fault.Input {
	return fault.At(s.Name, line, fault.AsInput(code, fmt.Errorf(format, args...)))
}
