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

// Texts returns the notes' texts, and never nil.
func Texts(notes []Note) []string {
	texts := make([]string, len(notes))
	for i, note := range notes {
		texts[i] = note.Text
	}
	return texts
}
