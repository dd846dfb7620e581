package ingest

// A format is one kind of input.
type format struct {
	name string
	// recognises looks at the head alone, and claims a file that is in this
	// format even if it is broken, so that read can say what is wrong.
	recognises func(*source) bool
	// read tells the collector about every line: a job, a request that is skipped
	// for a reason, or a line that is not a request.
	read      func(*source, *collector) error
	takesUnit bool // it leaves the unit of its numbers open, so that Options.Unit applies
}
