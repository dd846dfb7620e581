package access

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// unnamedHost is the queue, for now, of a request in a log that names no server.
const unnamedHost = -1

// A heldRequest is a line of an access log whose meaning depends on the other files.
type heldRequest struct {
	row         trace.Row // its queue may be unnamedHost
	inboundHop  uint64    // see sidecarHops; 0 for none
	wholeSecond bool
}

// heldLines is what access logs keep until every file is read.
type heldLines struct {
	requests []heldRequest // in the order of their files
	hops     sidecarHops
}

func addRequest(out *collect.Collector, row trace.Row, wholeSecond bool) {
	if wholeSecond {
		out.AddCoarse(row)
	} else {
		out.Add(row)
	}
}

// Finish adds the requests whose meaning depended on the other files, once every file is read.
func Finish(out *collect.Collector) {
	held := collect.StateOf[heldLines](out)
	hosts := hostQueues(out, held.requests)
	for i, h := range held.requests {
		file := h.row.Place.File
		if h.row.Queue == unnamedHost {
			h.row.Queue = hosts[file]
		}
		if held.hops.repeats(h.inboundHop) {
			out.SkippedFor(loggedTwice).Add(h.row.Place)
		} else {
			addRequest(out, h.row, h.wholeSecond)
		}
		if i+1 == len(held.requests) || held.requests[i+1].row.Place.File != file {
			out.PlaceCoarse(len(out.Files) + int(file) + 1) // their order is known only among themselves
		}
	}
	*held = heldLines{}
}
