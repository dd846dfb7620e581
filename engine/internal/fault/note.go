package fault

import "fmt"

// A Note is a warning: something that limits trust in a result, or that was
// repaired or assumed to get one.
type Note struct {
	Code   string `json:"code"` // of an open set: expect others than those documented
	Text   string `json:"text"`
	Option string `json:"option"` // the flag that it concerns, without dashes; or empty
}

// Notef returns a note whose text is one or more whole sentences.
func Notef(code, option, format string, args ...any) Note {
	return Note{Code: code, Text: fmt.Sprintf(format, args...), Option: option}
}

// WithoutCodes returns notes for warnings of which only the texts were saved.
func WithoutCodes(texts []string) []Note {
	var notes []Note
	for _, text := range texts {
		notes = append(notes, Note{Code: Uncoded, Text: text})
	}
	return notes
}
