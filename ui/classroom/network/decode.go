package network

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// MaxBytes bounds a file, and what a link holds. Neither is ever decompressed.
const MaxBytes = 32 << 10

const maxNesting = 10

// Decode reads a classroom file's JSON. Unknown keys are errors, since they are mostly misspellings.
func Decode(data []byte, into any) error {
	if len(data) > MaxBytes {
		return fmt.Errorf("it is over the limit of %d KB", MaxBytes>>10)
	}
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	if nesting(data) > maxNesting {
		return fmt.Errorf("its brackets nest deeper than the limit of %d", maxNesting)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	lineAt := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not valid JSON: %w", lineAt(syntax.Offset-1), err)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %s cannot be a JSON %.40s", lineAt(mistyped.Offset), cmp.Or(mistyped.Field, "the whole"), mistyped.Value)
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("it ends too early")
	case err != nil:
		return fmt.Errorf("%.300s", strings.TrimPrefix(err.Error(), "json: "))
	case len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		return fmt.Errorf("more text follows the JSON that ends on line %d", lineAt(decoder.InputOffset()))
	}
	return nil
}

// nesting is the depth of the brackets, up to the first fault or just past the limit.
func nesting(data []byte) (deepest int) {
	tokens := json.NewDecoder(bytes.NewReader(data))
	for depth := 0; deepest <= maxNesting; deepest = max(deepest, depth) {
		switch token, err := tokens.Token(); {
		case err != nil:
			return deepest
		case token == json.Delim('['), token == json.Delim('{'):
			depth++
		case token == json.Delim(']'), token == json.Delim('}'):
			depth--
		}
	}
	return deepest
}
