package spans

import (
	"bytes"
	"errors"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// maxNesting is how deep lists and envelopes may be around the spans.
const maxNesting = 6

// isEnvelope reports whether a key is one in which a query API wraps its answer.
func isEnvelope(key []byte) bool {
	switch string(key) {
	case "data", "result", "trace", "traces":
		return true
	}
	return false
}

// A jsonReader has what the JSON formats of spans share.
type jsonReader struct {
	*jsonStream
	out   *collect.Collector
	set   *spanSet
	found int    // spans added
	field string // the attribute that is to be the class, if one

	// The span that is being read.
	span            calltree.Span
	duration        int64
	traceID, spanID []byte
	fault           string // completes a sentence about it
	tags            spanTags

	tagValue []byte
	// pending holds spans until their process, which may follow them, is known.
	pending []calltree.Span
}

// readJSON calls document for each value at the top of the file.
func readJSON(s *source.Source, out *collect.Collector, formatName string, document func(*jsonReader)) error {
	r := &jsonReader{jsonStream: newJSONStream(s), out: out, set: collect.StateOf[spanSet](out), field: out.Options.ClassField()}
	for c := r.peek(); c != 0; c = r.peek() {
		if c != '{' && c != '[' {
			r.unexpected("{ or [")
		}
		document(r)
		r.take(',')
	}
	switch {
	case errors.Is(r.err, errJSONEnds) && r.found == 0:
		return s.ErrorAt(r.line, fault.Damaged, "the file is cut short before its first whole span or trace")
	case errors.Is(r.err, errJSONEnds):
		r.set.cutShort(out, r.pending, r.line)
	case r.err != nil:
		return r.err
	case r.found == 0:
		r.set.noteEmpty(s, formatName)
	}
	return nil
}

// eachObject calls read for an object, or for each object in lists of any usual depth.
func (r *jsonReader) eachObject(depth int, read func(depth int)) {
	switch c := r.peek(); {
	case depth < maxNesting && c == '[':
		r.items(func() { r.eachObject(depth+1, read) })
	case depth < maxNesting && c == '{':
		read(depth + 1)
	default:
		r.skip()
	}
}

func (r *jsonReader) beginSpan() {
	r.peek()
	r.span = calltree.Span{Start: trace.Unobserved, End: trace.Unobserved, Place: r.out.Place(r.line)}
	r.duration = trace.Unobserved
	r.traceID = r.traceID[:0]
	r.spanID = r.spanID[:0]
	r.fault = ""
	r.tags.reset()
}

// spanField reads a field that means the same in every format, and skips any other.
func (r *jsonReader) spanField(key []byte) {
	switch string(key) {
	case "traceid":
		r.traceID = append(r.traceID[:0], r.scalar()...)
	case "spanid", "id":
		r.spanID = append(r.spanID[:0], r.scalar()...)
	case "parentspanid", "parentid":
		if parent := calltree.ParseID(r.scalar()); parent != 0 {
			r.span.Parent = parent
		}
	case "kind":
		r.tags.set(kindTag, r.scalar())
	case "tracestate":
		r.tags.set(traceStateTag, r.scalar())
	case "name", "operationname":
		r.tags.set(nameTag, r.scalar())
	case "status":
		r.fields(r.statusField)
	case "attributes", "tags":
		r.readTags(&r.tags)
	default:
		r.skip()
	}
}

func (r *jsonReader) statusField(key []byte) {
	switch string(key) {
	case "code", "statuscode":
		r.tags.set(statusTag, r.scalar())
	case "message":
		r.tags.set(messageTag, r.scalar())
	default:
		r.skip()
	}
}

// instant reads a time since 1970, for which 0 means that there is none.
func (r *jsonReader) instant(name string, u times.Unit) int64 {
	if ns := r.amount(name, u); ns != 0 {
		return ns
	}
	return trace.Unobserved
}

func (r *jsonReader) amount(name string, u times.Unit) int64 {
	text := r.scalar()
	if len(text) == 0 {
		return trace.Unobserved
	}
	ns, err := times.ParseDecimal(text, u, false)
	if errors.Is(err, times.ErrNotNumber) {
		r.fault = "has the " + name + " " + lex.Excerpt(text) + ", which is not a number of " + u.String()
	}
	if err != nil { // a tracer that subtracts unsigned times writes a huge one for a negative
		return trace.Unobserved
	}
	return ns
}

// endSpan completes the span but for its process, and reports whether it is whole.
func (r *jsonReader) endSpan() bool {
	switch {
	case r.err != nil:
		return false
	case len(r.spanID) == 0:
		r.fail(r.source.ErrorAt(int(r.span.Place.Line), fault.BadSpan, "span number %d has no id", r.found+len(r.pending)+1))
		return false
	case len(r.traceID) == 0:
		r.fault = "has no trace id"
	}
	if r.fault != "" {
		r.fail(r.source.ErrorAt(int(r.span.Place.Line), fault.BadSpan, "span %s %s", lex.Excerpt(r.spanID), r.fault))
		return false
	}
	s := &r.span
	s.Trace = r.set.Trace(r.traceID)
	s.ID = calltree.ParseID(r.spanID)
	if s.Start >= 0 && r.duration >= 0 {
		s.End = s.Start + r.duration
	}
	r.tags.noteLegacy(r.out, r.line)
	r.set.describe(s, &r.tags)
	if r.field == "name" && len(r.tags[chosenTag]) == 0 {
		r.tags.set(chosenTag, r.tags[nameTag])
	}
	r.set.roots.offer(s, &r.tags, true)
	r.failIf(r.set.admit(r.out, r.source, r.line))
	return r.err == nil
}

func (r *jsonReader) failIf(err error) {
	if err != nil {
		r.fail(err)
	}
}

// process returns the number of a process, which takes room even if it has no span.
func (r *jsonReader) process(tags *spanTags) int32 {
	tags.noteLegacy(r.out, r.line)
	n := r.set.Process(tags.process())
	r.failIf(r.set.checkRoom(r.out, r.source, r.line))
	return n
}

func (r *jsonReader) add(s calltree.Span, process int32) {
	s.Process = process
	r.set.Add(s)
	r.found++
}

// A tagUse says where an attribute's value is kept.
type tagUse struct {
	tag           spanTag
	known, chosen bool
}

func (r *jsonReader) useOf(key []byte) tagUse {
	tag, known := tagByKey[string(key)]
	return tagUse{tag, known, r.field != "" && string(key) == r.field}
}

func (u tagUse) wanted() bool { return u.known || u.chosen }

func (u tagUse) keep(tags *spanTags, value []byte) {
	if u.known {
		tags.set(u.tag, value)
	}
	if u.chosen {
		tags.set(chosenTag, value)
	}
}

// readTags reads attributes as a list of keys and values, or as an object.
func (r *jsonReader) readTags(tags *spanTags) {
	if r.peek() == '{' {
		r.members(func(key []byte) {
			if use := r.useOf(key); use.wanted() {
				use.keep(tags, r.readTagValue(0))
			} else {
				r.skip()
			}
		})
		return
	}
	r.items(func() {
		var use tagUse
		var value []byte
		named := false
		r.members(func(key []byte) {
			switch {
			case string(key) == "key":
				use = r.useOf(r.scalar())
				named = true
			case string(key) == "value" && (use.wanted() || !named):
				value = r.readTagValue(0)
			default:
				r.skip()
			}
		})
		use.keep(tags, value)
	})
}

// readTagValue returns the scalar inside OTLP's wrappers, such as {"intValue": "1"}.
// Of a list it returns the first, or else Jaeger's note of an adjustment.
func (r *jsonReader) readTagValue(depth int) []byte {
	if depth == 0 {
		r.tagValue = r.tagValue[:0]
	}
	switch c := r.peek(); {
	case c == '{' && depth < maxNesting:
		r.members(func([]byte) { r.readTagValue(depth + 1) })
	case c == '[' && depth < maxNesting:
		r.items(func() { r.readTagValue(depth + 1) })
	default:
		if text := r.scalar(); len(r.tagValue) == 0 || bytes.Contains(text, adjustedBy) {
			r.tagValue = append(r.tagValue[:0], text...)
		}
	}
	return r.tagValue
}
