package table

import (
	"bytes"
	"errors"
	"io"

	"github.com/buger/jsonparser"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

const (
	maxKeys     = 500
	maxKeyDepth = 6
)

// An objectReader makes rows of JSON objects: one a line, or spread over lines,
// or in an array. A nested key is the column a.b.
type objectReader struct {
	*source.Source
	byLine   bool
	learning bool // new keys become columns
	columns  map[string]int
	names    []string
	cells    [][]byte
	path     []byte
	object   []byte
}

func newObjectReader(s *source.Source) *objectReader {
	// One broken line says little: a log may start in the middle of one.
	first := s.Head[:min(len(s.Head), 2)]
	byLine := bytes.HasPrefix(bytes.TrimSpace(first[0]), []byte("{")) &&
		(bytes.HasSuffix(first[0], []byte("}")) || len(first) > 1 && first[1][0] == '{')
	return &objectReader{Source: s, byLine: byLine, columns: map[string]int{}}
}

// learn takes the columns from the keys in the head, and returns the first rows.
func (r *objectReader) learn() (names []string, sample [][][]byte) {
	file := r.Source
	r.Source = file.Replay(0)
	r.learning = true
	for row, ok := r.nextRecord(); ok; row, ok = r.nextRecord() {
		if len(sample) < sampleRows && len(row.cells) > 0 {
			sample = append(sample, cloneCells(row.cells))
		}
	}
	r.Source = file
	r.learning = false
	return r.names, sample
}

func (r *objectReader) nextRecord() (row record, ok bool) {
	var object []byte
	if r.byLine {
		ok = r.Next()
		object = r.Line
		row.line = r.Number
		row.open = r.Unfinished
	} else {
		row.line, row.open, ok = r.nextObject()
		object = r.object
	}
	clear(r.cells)
	r.path = r.path[:0]
	if ok && bytes.HasSuffix(object, []byte("}")) && r.flatten(object, 1) == nil {
		row.cells = r.cells
		row.open = false
	}
	return row, ok
}

// nextObject gathers the next outermost object, however long its line is.
func (r *objectReader) nextObject() (line int, open, ok bool) {
	r.object = r.object[:0]
	r.Number = max(r.Number, 1)
	depth := 0
	quoted := false
	escaped := false
	for !limit.Line.Passed(len(r.object)) {
		c, err := r.ReadByte()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				r.Err = r.ReadError(err)
			}
			r.object = r.object[:0]
			return line, true, depth > 0 && r.Err == nil
		}
		if c == r.Newline {
			r.Number++
		}
		switch {
		case depth == 0 && c != '{':
			continue
		case quoted:
			quoted = escaped || c != '"'
			escaped = !escaped && c == '\\'
		case c == '"':
			quoted = true
		case c == '{':
			depth++
			if depth == 1 {
				line = r.Number
			}
		case c == '}':
			depth--
		}
		r.object = append(r.object, c)
		if depth == 0 {
			return line, false, true
		}
	}
	r.Err = r.ErrorAt(line, fault.Limit, "%w", limit.Line.Check(len(r.object)))
	return line, false, false
}

func (r *objectReader) flatten(object []byte, depth int) error {
	prefix := len(r.path)
	return jsonparser.ObjectEach(object, func(key, value []byte, kind jsonparser.ValueType, _ int) error {
		r.path = append(r.path[:prefix], key...)
		if kind == jsonparser.Object && depth < maxKeyDepth {
			r.path = append(r.path, '.')
			return r.flatten(value, depth+1)
		}
		column, known := r.columns[string(r.path)]
		if !known {
			if !r.learning || len(r.names) == maxKeys {
				return nil
			}
			name, _ := lex.DecodeName(r.path)
			column = len(r.names)
			r.columns[string(r.path)] = column
			r.names = append(r.names, string(name))
			r.cells = append(r.cells, nil)
		}
		if kind == jsonparser.String && bytes.IndexByte(value, '\\') >= 0 {
			if plain, err := jsonparser.Unescape(value, nil); err == nil {
				value = plain
			}
		}
		r.cells[column] = bytes.TrimSpace(value)
		if kind == jsonparser.Null || r.cells[column] == nil {
			r.cells[column] = []byte{}
		}
		return nil
	})
}

// expect makes columns of keys that the head may lack, and returns all names.
func (r *objectReader) expect(keys ...string) []string {
	for _, key := range keys {
		if _, known := r.columns[key]; !known {
			r.columns[key] = len(r.names)
			r.names = append(r.names, key)
			r.cells = append(r.cells, nil)
		}
	}
	return r.names
}
