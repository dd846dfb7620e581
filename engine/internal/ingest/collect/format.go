package collect

import "github.com/sojourn/sojourn/engine/internal/ingest/source"

// A Format is one kind of input.
type Format struct {
	Name string
	// Recognises looks at the head alone, and claims a file that is in this
	// format even if it is broken, so that Read can say what is wrong.
	Recognises func(*source.Source) bool
	// Read tells the collector about every line: a job, a request that is skipped
	// for a reason, or a line that is not a request.
	Read      func(*source.Source, *Collector) error
	TakesUnit bool // it leaves the unit of its numbers open, so that Options.Unit applies
}
