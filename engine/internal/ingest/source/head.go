package source

import (
	"bufio"
	"bytes"
)

// Replay returns the head as a file of its own, less its first lines.
func (s *Source) Replay(skip int) *Source {
	head := s.Head[skip:]
	text := append(bytes.Join(head, []byte("\n")), '\n')
	return &Source{Name: s.Name, text: bufio.NewReader(bytes.NewReader(text)), Head: head, Newline: '\n'}
}

// IsJSON reports whether the head, which must have a line, starts like JSON.
func (s *Source) IsJSON() bool {
	first := bytes.TrimSpace(s.Head[0])
	rest := bytes.TrimLeft(first, "[ \t")
	return len(first) > 0 && len(rest) == 0 || bytes.HasPrefix(rest, []byte("{"))
}

// MaxTitleLines is how many lines may stand above a table's header.
const MaxTitleLines = 20

// HeaderLines returns the lines of the head that may be a table's header.
func (s *Source) HeaderLines() [][]byte { return s.Head[:min(len(s.Head), MaxTitleLines+1)] }

// RawHead returns the head as it is in the file, with its line ends. No line may have been read.
func (s *Source) RawHead() []byte { return s.peek(HeadSize) }
