package ingest

import (
	"slices"
	"strings"
)

// A spanColumn is what a column of a span table means: a [spanTag], or one of these.
type spanColumn = spanTag

const (
	traceIDColumn spanColumn = spanTagCount + iota
	spanIDColumn
	parentColumn
	startColumn
	endColumn
	lengthColumn
	spanColumnCount
)

// spanColumnNames has the usual names beyond [spanTagKeys], folded, and the best first.
var spanColumnNames = [spanColumnCount]string{
	traceIDColumn: "traceid tracetraceid trace operationid",
	spanIDColumn:  "spanid tracespanid span id",
	parentColumn:  "parentspanid parentid traceparentid parentspan parent operationparentid",
	startColumn:   "starttime start starttimestamp startts begintime begin startedat timestamp ts time",
	endColumn:     "endtime end endtimestamp endts finishtime finish endedat",
	lengthColumn:  "duration spanduration elapsed latency",
	serviceTag:    "service localservicename cloudrolename",
	instanceTag:   "instanceid instance cloudroleinstance cmdbid",
	hostTag:       "host",
	ipTag:         "ipv4",
	kindTag:       "kind",
	traceStateTag: "tracestate",
}

// A spanHeader says which column of a span table means what.
type spanHeader struct {
	names     []string
	columns   [spanColumnCount]int
	units     [spanColumnCount]unit // that the names state
	headIndex int                   // of its line in the source's head
	separator byte
}

// spells reports whether a folded name is the spelling, perhaps with the prefix of
// an attribute before it or, for a time, a unit after it.
func spells(name, spelling string, isTime bool) (unit, bool) {
	before, after, found := strings.Cut(name, spelling)
	if !found || !slices.Contains([]string{"", "resource", "attributes", "resourceattributes", "spanattributes", "tag", "tags", "process", "context"}, before) {
		return unknownUnit, false
	}
	if after == "" || !isTime {
		return unknownUnit, after == ""
	}
	for _, filler := range [...]string{"utc", "unix", "epoch", "in"} {
		after = strings.TrimPrefix(after, filler)
	}
	u := unitNamed(after)
	if u == unknownUnit {
		u = unitNamed(after + "s") // nano, as in OTLP
	}
	return u, u != unknownUnit && (len(after) > 1 || after == "s") || after == ""
}

func matchSpanHeader(cells [][]byte) spanHeader {
	var h spanHeader
	var folded []string
	for _, cell := range cells {
		name, _ := decodeName(cell)
		h.names = append(h.names, string(name))
		folded = append(folded, nameKey(string(name)))
	}
	for of := range spanColumnCount {
		h.columns[of] = absent
		spellings := spanColumnNames[of]
		if of < spanTagCount {
			spellings = spanTagKeys[of] + " " + spellings
		}
		for spelling := range strings.FieldsSeq(spellings) {
			spelling = nameKey(spelling)
			for i, name := range folded {
				// Of startTime and startTimeMillis, the one in no stated unit is the finer.
				if u, ok := spells(name, spelling, of >= startColumn); ok && (!h.has(of) || u < h.units[of]) {
					h.columns[of] = i
					h.units[of] = u
				}
			}
			if h.has(of) {
				break
			}
		}
	}
	return h
}

func (h *spanHeader) has(of spanColumn) bool { return h.columns[of] != absent }

// findSpanHeader returns the first line of the head with the three ids of a span.
// An access log or a table of jobs may have a trace id and a span id, but has no parent.
func findSpanHeader(s *source) (h spanHeader, found bool) {
	var r cellReader
	for i, line := range s.headerLines() {
		const longest = 16 << 10
		if len(line) > longest || line[0] == '{' {
			break
		}
		r.splitWidest(line)
		h = matchSpanHeader(r.cells)
		if h.has(traceIDColumn) && h.has(spanIDColumn) && h.has(parentColumn) {
			h.headIndex = i
			h.separator = r.delimiter
			return h, true
		}
	}
	return h, false
}

// lacks says why the header cannot be used, and is empty if it can.
func (h *spanHeader) lacks() string {
	if !h.has(startColumn) || !h.has(endColumn) && !h.has(lengthColumn) {
		return "a span table needs a column named start_time, and one named end_time or duration"
	}
	for _, i := range h.columns[spanTagCount:] {
		if i != absent && slices.Contains(h.names[i+1:], h.names[i]) {
			return "two columns are named " + excerpt([]byte(h.names[i]))
		}
	}
	return ""
}

// workloadOf takes from a pod's name what Kubernetes adds: a hash and five random
// characters for a Deployment, the latter for a DaemonSet, or a StatefulSet's ordinal.
func workloadOf(pod string) string {
	const generated = "bcdfghjklmnpqrstvwxz2456789"
	cut := func(alphabet string, shortest, longest int) bool {
		i := strings.LastIndexByte(pod, '-')
		if last := pod[i+1:]; i <= 0 || len(last) < shortest || len(last) > longest || strings.Trim(last, alphabet) != "" {
			return false
		}
		pod = pod[:i]
		return true
	}
	if cut(generated, 5, 5) {
		cut(generated, 6, 10)
	} else {
		cut("0123456789", 1, 4)
	}
	return pod
}
