package model

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// Parse reads a model file. Its errors are of type [fault.Input].
func Parse(name string, data []byte) (*Model, error) {
	refuse := func(line int, e *fault.Input) error { return fault.At(name, line, fault.About("model", e)) }
	if err := limit.ModelFile.Check(len(data)); err != nil {
		return nil, refuse(0, fault.AsInput(fault.BadModel, err))
	}
	data = bytes.TrimPrefix(data, byteOrderMark)
	f, problem := decode(data)
	if problem != nil {
		return nil, refuse(problem.Line, problem)
	}
	return FromFile(name, f)
}

func decode(data []byte) (*File, *fault.Input) {
	lineAt := func(offset int64) int {
		return 1 + bytes.Count(data[:min(max(offset, 0), int64(len(data)))], []byte("\n"))
	}
	// The version is read first: a later one may have fields that this one rejects.
	var head struct{ Version int }
	if json.Unmarshal(data, &head) == nil && head.Version > fileVersion {
		return nil, laterVersion(head.Version)
	}
	if err := limit.Objects.Check(bytes.Count(data, []byte("{"))); err != nil {
		return nil, fault.AsInput(fault.BadModel, err)
	}
	if err := checkWritten(data); err != nil {
		return nil, fault.AsInput(fault.BadModel, err)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	var f File
	err := limit.OfJSON(decoder.Decode(&f))
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		rest := bytes.TrimLeft(data[decoder.InputOffset():], " \t\r\n")
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(int64(len(data) - len(rest))), Cause: "more text follows the model"}
	case err == nil:
		return &f, nil
	case errors.As(err, &syntax):
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(syntax.Offset - 1), Cause: "the model is not valid JSON: " + syntax.Error()}
	case errors.As(err, &mistyped):
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(mistyped.Offset), Cause: fmt.Sprintf("%s cannot be a JSON %s", cmp.Or(mistyped.Field, "a model"), mistyped.Value)}
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(int64(len(data))), Cause: "the model file ends too early"}
	}
	if refusal, ok := errors.AsType[*fault.Input](err); ok {
		return nil, refusal
	}
	cause := strings.TrimPrefix(err.Error(), "json: ")
	key := strings.TrimPrefix(cause, "unknown field ")
	return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(int64(bytes.Index(data, []byte(key)))), Cause: cause}
}

// checkWritten finds what a [File] cannot hold or cannot place: a zero that is written out, and
// servers, priorities or routes of the wrong form. It leaves broken JSON to the decoder, which knows the line.
func checkWritten(data []byte) error {
	var written struct {
		Queues []struct {
			Name     string
			Servers  json.RawMessage
			Priority json.RawMessage
			Classes  map[string]writtenParameters
			writtenParameters
		}
		Routes  writtenRoutes
		Classes []struct {
			Name   string
			Routes writtenRoutes
		}
	}
	if json.Unmarshal(data, &written) != nil {
		return nil //nolint:nilerr // see above
	}
	for _, q := range written.Queues {
		err := cmp.Or(q.check(), new(FilePriority).UnmarshalJSON(q.Priority))
		if cause := new(Queue).set("servers", cmp.Or(readFact(q.Servers), autoName)); cause != "" {
			err = errors.New(cause)
		}
		if err != nil {
			return fmt.Errorf("queue %q: %w", q.Name, err)
		}
		for _, class := range slices.Sorted(maps.Keys(q.Classes)) {
			if err := q.Classes[class].check(); err != nil {
				return fmt.Errorf("queue %q: class %q: %w", q.Name, class, err)
			}
		}
	}
	for _, c := range written.Classes {
		if err := c.Routes.check(); err != nil {
			return fmt.Errorf("class %q: %w", c.Name, err)
		}
	}
	return written.Routes.check()
}

type writtenParameters struct{ Mean, CV *float64 }

func (p writtenParameters) check() error {
	switch {
	case p.Mean != nil && *p.Mean == 0:
		return notPositive("mean", 0)
	case p.CV != nil && *p.CV == 0:
		return notPositive("cv", 0)
	}
	return nil
}

type writtenRoutes map[string]json.RawMessage

func (r writtenRoutes) check() error {
	for _, from := range slices.Sorted(maps.Keys(r)) {
		if err := new(Ways).UnmarshalJSON(r[from]); err != nil {
			return fmt.Errorf("routes from %q: %w", from, err)
		}
	}
	return nil
}
