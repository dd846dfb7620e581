package collect

import "io"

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
	SampleRate        float64
	Counts            *File
}
