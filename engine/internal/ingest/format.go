package ingest

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// A format is one kind of input.
type format struct {
	name string
	// recognises looks at the head alone, and claims a file that is in this
	// format even if it is broken, so that read can say what is wrong.
	recognises func(*source) bool
	read       func(*source, *collector) error
}

// formats are tried in this order: the stricter the signature, the earlier.
// A variable would link every importer into the page, which uses none.
func formats() []format { return slices.Concat(traceFormats(), accessFormats(), tableFormats()) }

func formatNamed(name string) *format {
	for _, f := range formats() {
		if strings.EqualFold(f.name, name) {
			return &f
		}
	}
	return nil
}

// Formats returns the name of every format, once.
func Formats() (names []string) {
	for _, f := range formats() {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func chooseFormat(s *source, opts Options) (*format, error) {
	if opts.LogFormat != "" {
		return formatFromDirective(opts)
	}
	if opts.Format != "" {
		return formatNamed(opts.Format), nil
	}
	if len(opts.Columns) > 0 {
		return &tableFormat, nil
	}
	for _, f := range formats() {
		if f.recognises(s) {
			return &f, nil
		}
	}
	if !isJSON(s) && isDelimited(s) {
		return &tableFormat, nil // whose error lists the columns
	}
	if isJSON(s) {
		if err := checkNesting(s); err != nil {
			return nil, err
		}
	}
	if s.next(); s.err != nil {
		return nil, s.err
	}
	return nil, fault.About("format", s.errorf(fault.UnknownFormat, "%s is in no known format; Sojourn reads access logs, traces, load tests and tables (%s)",
		excerpt(s.line), strings.Join(Formats(), ", ")))
}

// checkNesting looks at the head's first value, which detection may have given up on for its depth.
func checkNesting(s *source) error {
	j := jsonStream{source: s, window: s.peek(headSize), line: 1}
	if j.skip(); j.tooDeep {
		return j.err
	}
	return nil
}

func isJSON(s *source) bool {
	first := bytes.TrimSpace(s.head[0])
	rest := bytes.TrimLeft(first, "[ \t")
	return len(first) > 0 && len(rest) == 0 || bytes.HasPrefix(rest, []byte("{"))
}

// isDelimited reports whether the file starts like a table: a header, and under
// it a row of as many cells.
func isDelimited(s *source) bool {
	h, index, delimiter := findHeader(s, nil)
	if slices.ContainsFunc(h.names, hasClockTime) {
		return false // a log line that happens to have a comma
	}
	r := cellReader{delimiter: delimiter}
	return len(h.names) > 1 && index+1 < len(s.head) && r.split(s.head[index+1]) && len(r.cells) == len(h.names)
}

func hasClockTime(text string) bool {
	for i := 1; i+3 < len(text); i++ {
		if isDigit(text[i-1]) && text[i] == ':' && isDigit(text[i+1]) && text[i+3] == ':' {
			return true
		}
	}
	return false
}
