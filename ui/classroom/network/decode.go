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
	data = withoutMark(data)
	if nesting(data) > maxNesting {
		return fmt.Errorf("its brackets nest deeper than the limit of %d", maxNesting)
	}
	if key := repeatedKey(data); key != "" {
		return fmt.Errorf("the key %.30q is given twice", key)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	lineAt := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not valid JSON: %w", lineAt(syntax.Offset-1), err)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := cmp.Or(strings.TrimPrefix(mistyped.Field, "Setup."), "the whole") // an exercise embeds its setup
		return fmt.Errorf("line %d: %s cannot be a JSON %.40s", lineAt(mistyped.Offset), key, mistyped.Value)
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

func withoutMark(data []byte) []byte { return bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")) }

// repeatedKey looks at the outermost object, where a model that is repeated would be checked each time.
func repeatedKey(data []byte) string {
	tokens := json.NewDecoder(bytes.NewReader(data))
	seen := map[string]bool{}
	if opening, _ := tokens.Token(); opening != json.Delim('{') {
		return ""
	}
	for {
		token, _ := tokens.Token()
		key, isKey := token.(string)
		key = strings.ToLower(key)
		if !isKey || tokens.Decode(new(json.RawMessage)) != nil {
			return ""
		}
		if seen[key] {
			return key
		}
		seen[key] = true
	}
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
