package spans

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// Jaeger is the JSON of Jaeger's query API and of its UI's downloads.
var Jaeger = collect.Format{
	Name:       "jaeger",
	Recognises: func(s *source.Source) bool { return sniff(s) == "jaeger" },
	Read: func(s *source.Source, out *collect.Collector) error {
		return readJSON(s, out, "Jaeger", func(r *jsonReader) {
			j := jaegerReader{jsonReader: r}
			r.eachObject(0, j.readObject)
			j.warnIfCut()
		})
	},
}

// A jaegerReader reads one document: a trace, a list of them, or the query API's answer.
type jaegerReader struct {
	*jsonReader
	processIDs    []calltree.ID // of the pending spans
	processTags   spanTags
	traces, limit int64
	searched      bool // the document is the query API's
}

func (r *jaegerReader) readObject(depth int) {
	processes := map[calltree.ID]int32{}
	r.fields(func(key []byte) {
		switch {
		case string(key) == "spans":
			r.traces++
			r.items(r.readSpan)
		case string(key) == "processes":
			r.members(func(id []byte) {
				name := calltree.ParseID(id)
				processes[name] = r.readProcess()
				if limit.Spans.Passed(len(processes)) { // each stands for a span at least
					r.failf(fault.Limit, "%w", limit.Spans.Check(len(processes)))
				}
			})
		case string(key) == "limit":
			r.limit = lex.ParseDigits(r.scalar())
		case isOTLPBatches(key) && len(r.pending) == 0: // version 3 of the API
			r.items(r.readOTLPResource)
		case isEnvelope(key) && len(r.pending) == 0:
			r.searched = true
			r.eachObject(depth, r.readObject)
		default:
			r.skip()
		}
	})
	if r.err != nil {
		return
	}
	for i, s := range r.pending {
		if process, listed := processes[r.processIDs[i]]; listed {
			s.Process = process
		}
		r.add(s, s.Process)
	}
	r.pending = r.pending[:0]
	r.processIDs = r.processIDs[:0]
}

func (r *jaegerReader) readProcess() int32 {
	tags := &r.processTags
	tags.reset()
	r.fields(func(key []byte) {
		switch string(key) {
		case "servicename":
			tags.set(serviceTag, r.scalar())
		case "tags":
			r.readTags(tags)
		default:
			r.skip()
		}
	})
	return r.process(tags)
}

func (r *jaegerReader) readSpan() {
	var processID calltree.ID
	r.beginSpan()
	r.fields(func(key []byte) {
		switch string(key) {
		case "starttime":
			r.span.Start = r.instant("start", times.Microseconds)
		case "duration":
			r.duration = r.amount("duration", times.Microseconds)
		case "references":
			r.items(r.readReference)
		case "processid":
			processID = calltree.ParseID(r.scalar())
		case "process":
			r.span.Process = r.readProcess()
		case "warnings":
			r.tags.set(warningTag, r.readTagValue(0))
		default:
			r.spanField(key)
		}
	})
	if r.endSpan() {
		r.pending = append(r.pending, r.span)
		r.processIDs = append(r.processIDs, processID)
	}
}

// readReference takes the first CHILD_OF as the parent, or else the first
// FOLLOWS_FROM. A reference into another trace is a link, not a parent.
func (r *jaegerReader) readReference() {
	var parent calltree.ID
	follows := false
	foreign := false
	r.fields(func(key []byte) {
		switch string(key) {
		case "reftype":
			follows = bytes.EqualFold(r.scalar(), []byte("FOLLOWS_FROM"))
		case "spanid":
			parent = calltree.ParseID(r.scalar())
		case "traceid":
			id := r.scalar()
			foreign = len(id) > 0 && len(r.traceID) > 0 && calltree.ParseID(id) != calltree.ParseID(r.traceID)
		default:
			r.skip()
		}
	})
	if !foreign && (r.span.Parent == 0 || r.span.Follows && !follows) {
		r.span.Parent = parent
		r.span.Follows = follows
	}
}

// warnIfCut goes by the number of traces, since Jaeger does not say that a search
// reached its limit: people leave that at 20 or set a round number.
func (r *jaegerReader) warnIfCut() {
	n := r.traces
	if r.searched && (n > 1 && n == r.limit || n == 20 || n == 50 || n == 250 || n > 0 && n%100 == 0) {
		r.out.Warnf("search_limit", "counts", "%s holds exactly %d traces, so the search probably stopped at its limit. The traces that Jaeger then returns need not be consecutive, "+
			"which makes the load and the waiting look too low. Search a shorter time with a higher limit, or give --counts.", r.source.Name, n)
	}
}
