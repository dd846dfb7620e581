package saved

import "github.com/sojourn/sojourn/engine/internal/fault"

// A Note is a warning with its code and option.
type Note struct {
	Code   string `json:"code"`
	Text   string `json:"text"`
	Option string `json:"option,omitempty"`
}

// SetNotes also stores their texts as warnings, which is all that the first release reads.
func (in *Input) SetNotes(notes []fault.Note) {
	for _, note := range notes {
		in.Notes = append(in.Notes, Note(note))
		in.Warnings = append(in.Warnings, note.Text)
	}
}

// AllNotes returns the notes, or of a file that has none, the warnings.
func (in *Input) AllNotes() []fault.Note {
	if len(in.Notes) == 0 {
		return fault.WithoutCodes(in.Warnings)
	}
	notes := make([]fault.Note, len(in.Notes))
	for i, note := range in.Notes {
		notes[i] = fault.Note(note)
	}
	return notes
}
