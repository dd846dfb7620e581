package collect

import (
	"io"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

// A File is a named stream.
type File struct {
	Name   string
	Reader io.Reader
}

// Options are the user's choices, as engine.ReadOptions documents them.
type Options struct {
	Format, LogFormat string
	DateOrder         string
	Columns           map[string]string
	Unit, From, Until string
	ClassBy           string
	Class, Exclude    []string
	SampleRate        float64
	Counts            *File
}

// NoClasses is the [Options.ClassBy] that keeps none.
const NoClasses = "none"

// ClassField returns the field that is to be the class, or nothing if a format is to choose.
func (o *Options) ClassField() string {
	if o.ClassBy == NoClasses {
		return ""
	}
	return o.ClassBy
}

// ClassFieldIsCommon reports whether that field is one that [Collector.Tag] finds in any [Request].
func (o *Options) ClassFieldIsCommon() bool {
	return lex.HasWord("method status outcome path route endpoint", lex.NameKey(o.ClassBy))
}
