package spans

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// A column is what a column of a span table means: a [spanTag], or one of these.
type column = spanTag

const (
	traceIDColumn column = tagCount + iota
	spanIDColumn
	parentColumn
	startColumn
	endColumn
	lengthColumn
	columnCount
)

// columnNames has the usual names beyond [tagKeys], folded, and the best first.
var columnNames = [columnCount]string{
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
	nameTag:       "spanname operationname operation name",
	statusTag:     "status",
	messageTag:    "statusmessage",
}

// A header says which column of a span table means what.
type header struct {
	names     []string
	columns   [columnCount]int
	units     [columnCount]times.Unit // that the names state
	headIndex int                     // of its line in the source's head
	separator byte
}

// spells reports whether a folded name is the spelling, perhaps with the prefix of
// an attribute before it or, for a time, a unit after it.
func spells(name, spelling string, isTime bool) (times.Unit, bool) {
	before, after, found := strings.Cut(name, spelling)
	if !found || !slices.Contains([]string{"", "resource", "attributes", "resourceattributes", "spanattributes", "tag", "tags", "process", "context"}, before) {
		return times.UnknownUnit, false
	}
	if after == "" || !isTime {
		return times.UnknownUnit, after == ""
	}
	for _, filler := range [...]string{"utc", "unix", "epoch", "in"} {
		after = strings.TrimPrefix(after, filler)
	}
	u := times.UnitNamed(after)
	if u == times.UnknownUnit {
		u = times.UnitNamed(after + "s") // nano, as in OTLP
	}
	return u, u != times.UnknownUnit && (len(after) > 1 || after == "s") || after == ""
}

func matchHeader(cells [][]byte) header {
	var h header
	var folded []string
	for _, cell := range cells {
		name, _ := lex.DecodeName(cell)
		h.names = append(h.names, string(name))
		folded = append(folded, lex.NameKey(string(name)))
	}
	for of := range columnCount {
		h.columns[of] = lex.Absent
		spellings := columnNames[of]
		if of < tagCount {
			spellings = tagKeys[of] + " " + spellings
		}
		for spelling := range strings.FieldsSeq(spellings) {
			spelling = lex.NameKey(spelling)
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

func (h *header) has(of column) bool { return h.columns[of] != lex.Absent }

// findHeader returns the first line of the head with the three ids of a span.
// An access log or a table of jobs may have a trace id and a span id, but has no parent.
func findHeader(s *source.Source) (h header, found bool) {
	var r source.CellReader
	for i, line := range s.HeaderLines() {
		const longest = 16 << 10
		if len(line) > longest || line[0] == '{' {
			break
		}
		r.SplitWidest(line)
		h = matchHeader(r.Cells)
		if h.has(traceIDColumn) && h.has(spanIDColumn) && h.has(parentColumn) {
			h.headIndex = i
			h.separator = r.Delimiter
			return h, true
		}
	}
	return h, false
}

// lacks says why the header cannot be used, and is empty if it can.
func (h *header) lacks() string {
	if !h.has(startColumn) || !h.has(endColumn) && !h.has(lengthColumn) {
		return "a span table needs a column named start_time, and one named end_time or duration"
	}
	for _, i := range h.columns[tagCount:] {
		if i != lex.Absent && slices.Contains(h.names[i+1:], h.names[i]) {
			return "two columns are named " + lex.Excerpt([]byte(h.names[i]))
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
