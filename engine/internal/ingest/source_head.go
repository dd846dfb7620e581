package ingest

import (
	"bufio"
	"bytes"
)

// replay returns the head as a file of its own, less its first lines.
func (s *source) replay(skip int) *source {
	head := s.head[skip:]
	text := append(bytes.Join(head, []byte("\n")), '\n')
	return &source{name: s.name, text: bufio.NewReader(bytes.NewReader(text)), head: head, newline: '\n'}
}

// isJSON reports whether the head, which must have a line, starts like JSON.
func (s *source) isJSON() bool {
	first := bytes.TrimSpace(s.head[0])
	rest := bytes.TrimLeft(first, "[ \t")
	return len(first) > 0 && len(rest) == 0 || bytes.HasPrefix(rest, []byte("{"))
}

// maxTitleLines is how many lines may stand above a table's header.
const maxTitleLines = 20

// headerLines returns the lines of the head that may be a table's header.
func (s *source) headerLines() [][]byte { return s.head[:min(len(s.head), maxTitleLines+1)] }

// rawHead returns the head as it is in the file, with its line ends. No line may have been read.
func (s *source) rawHead() []byte { return s.peek(headSize) }
