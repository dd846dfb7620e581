// Package saved reads and writes the file of a saved analysis, which docs/files.md describes.
// Every later release must read it, so its types share nothing with the rest of the engine.
package saved

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	formatName = "sojourn-analysis"
	version    = 2 // see [Analysis.version]
)

// An Analysis is a trace, how it was fitted, and what came out.
type Analysis struct {
	Trace    *trace.Trace    `json:"-"`
	Result   json.RawMessage `json:"-"`
	Input    Input           `json:"input"`
	Fit      Fit             `json:"fit"`
	Forecast Forecast        `json:"forecast"`
}

// Input is what reading the logs found, beside the trace.
type Input struct {
	Format   string         `json:"format"`
	Skipped  map[string]int `json:"skipped,omitempty"`
	Warnings []string       `json:"warnings,omitempty"`
	Notes    []Note         `json:"notes,omitempty"` // the warnings again, with their codes
	Zone     int64          `json:"zone,omitempty"`  // of the log's dates, in nanoseconds east of UTC
}

// Fit is the options of a fit.
type Fit struct {
	Model   json.RawMessage `json:"model,omitempty"`
	Set     []string        `json:"set,omitempty"`
	Method  string          `json:"method,omitempty"`
	Sampler string          `json:"sampler,omitempty"`
	Chains  int             `json:"chains,omitempty"`
	Sweeps  int             `json:"sweeps,omitempty"`
	Seed    uint64          `json:"seed,string"`
}

// Forecast is the question that was last asked.
type Forecast struct {
	Load   float64  `json:"load,omitempty"`
	Rate   float64  `json:"rate,omitempty"`
	Change []string `json:"change,omitempty"`
	Target string   `json:"target,omitempty"`
}

// A header is the first line. The result is the second, and blocks of tasks follow.
type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	*Analysis
	Trace outline `json:"trace"`
}

// IsHead reports whether unpacked text starts as a saved analysis does.
func IsHead(text []byte) bool {
	return bytes.Contains(text[:min(len(text), 64)], []byte(`"`+formatName+`"`)) && bytes.HasPrefix(text, []byte("{"))
}

// Write writes the file, packed.
func (a *Analysis) Write(w io.Writer) error {
	packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // fails only for an unknown level
	out := json.NewEncoder(packed)
	if err := out.Encode(header{formatName, a.version(), a, outlineOf(a.Trace)}); err != nil {
		return err
	}
	if err := out.Encode(a.Result); err != nil {
		return err
	}
	for first := 0; first < a.Trace.Tasks(); {
		b := blockOf(a.Trace, first)
		if err := out.Encode(b); err != nil {
			return err
		}
		first += len(b.Jobs)
	}
	return packed.Close()
}

// version returns 1 unless there are classes, which the first release would fit as one kind of request.
func (a *Analysis) version() int {
	var model struct{ Version int }
	_ = json.Unmarshal(a.Fit.Model, &model) // there may be none
	if a.Trace.Label(trace.ClassLabel) != nil || model.Version > 1 {
		return version
	}
	return 1
}

// Read reads an unpacked file. Its errors say what is wrong, but not with which file.
func Read(r io.Reader) (*Analysis, error) {
	in := lines{in: bufio.NewReader(r)}
	var written struct{ Version int }
	if err := in.next(&written); err != nil {
		return nil, damaged(err)
	}
	if written.Version > version {
		return nil, fmt.Errorf("this analysis has format version %d, from a later release of Sojourn; this one reads up to %d", written.Version, version)
	}
	h := header{Analysis: &Analysis{}}
	if err := json.Unmarshal(in.line, &h); err != nil {
		return nil, damaged(err)
	}
	if err := h.checkLists(); err != nil {
		return nil, damaged(err)
	}
	if err := in.next(&h.Result); err != nil {
		return nil, damaged(err)
	}
	t, err := readTrace(&in, &h.Trace)
	if err != nil {
		return nil, damaged(err)
	}
	h.Analysis.Trace = withoutUnvisited(t)
	return h.Analysis, nil
}

// withoutUnvisited leaves the queues of a file as [Analysis.Write] wrote it in their order, on which a repeated fit depends.
func withoutUnvisited(t *trace.Trace) *trace.Trace {
	visited := make([]bool, len(t.Queues))
	for _, j := range t.Jobs {
		visited[j.Queue] = true
	}
	if t.Tasks() > 0 && !slices.Contains(visited, false) {
		return t
	}
	return t.Window(math.Inf(-1), math.Inf(1))
}

// readTrace reads the blocks, which are the rest of the file.
func readTrace(in *lines, o *outline) (*trace.Trace, error) {
	t, err := o.start()
	if err != nil {
		return nil, err
	}
	idBytes := 0
	for t.Tasks() < o.Tasks {
		var b block
		if err := in.next(&b); err != nil {
			return nil, err
		}
		idBytes += b.idBytes()
		if err := b.checkRoom(t, idBytes); err != nil {
			return nil, err
		}
		if err := b.addTo(t); err != nil {
			return nil, err
		}
	}
	err = in.next(new(json.RawMessage)) // reading to the end checks gzip's sum
	switch {
	case err == nil || t.Tasks() > o.Tasks:
		return nil, errors.New("it goes on after its last request")
	case !errors.Is(err, io.EOF):
		return nil, err
	}
	return t, t.Check()
}

// checkLists bounds what a page would show, or a fit go through, item by item.
func (a *Analysis) checkLists() error {
	const plenty = 100_000
	if len(a.Input.Skipped)+max(len(a.Input.Warnings), len(a.Input.Notes))+len(a.Fit.Set)+len(a.Forecast.Change) > plenty {
		return errors.New("it has more warnings, facts and changes than any analysis makes")
	}
	return nil
}

func damaged(err error) error {
	if _, refused := errors.AsType[*fault.Input](err); refused {
		return err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("this saved analysis is cut short")
	}
	return fmt.Errorf("this saved analysis is damaged: %w", err)
}
