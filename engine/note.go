package engine

import "github.com/sojourn/sojourn/engine/internal/fault"

// A Note is a warning, for programs as well as people. Its Text is the warning. Its Code says
// which kind it is, and is of an open set: a later release may add others. Its Option is the
// command's flag that it concerns, without dashes, such as "sample-rate"; or empty.
type Note = fault.Note

// publish returns the Warnings and the Notes of any result. Neither is nil, or shares memory with notes.
func publish(notes []Note) ([]string, []Note) {
	warnings := make([]string, len(notes))
	for i, note := range notes {
		warnings[i] = note.Text
	}
	return warnings, append([]Note{}, notes...)
}
