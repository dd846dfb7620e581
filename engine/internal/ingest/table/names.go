package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// The usual names of columns, best first, in lower case and without separators.
// An arrival that includes the wait comes before a start that may not.
const (
	taskNames = "task taskid requestid reqid xrequestid traceid correlationid transactionid jobid callid queryid ticketid uuid id"
	// A name for one machine comes before a name for a service.
	queueNames = "queue queuename server servername serverid instance instanceid instancename upstream upstreamaddr backend " +
		"pod podname worker workerid workername replica node nodename host hostname machine station service servicename"
	arrivalNames   = "arrival arrived arrive enqueued enqueue queued submitted submit received receive recv created requested requesttime entered entry opened start started begin began sent send checkin"
	departureNames = "departure departed depart end ended finish finished completed complete completion done stop stopped exit closed resolved responded responsetime " +
		"serviceend checkout"
	durationNames = "duration dur latency elapsed responsetime resptime requesttime took taken totaltime sojourn turnaround e2e rt rtt roundtrip time"
	stampNames    = "timestamp datetime ts time created logged epoch t date"
	dateNames     = "date day"
	// These leave out any wait, so they count only from a start.
	workNames  = "processing execution exec runtime"
	startNames = "start begin began started"

	// After a sending, a receipt is the end.
	sendNames    = "sent send"
	receiptNames = "received receive recv"

	// What a time's name may have before and after one of those.
	timePrefixes = "request req job task call query event http total time date of ts t e2e"
	timeSuffixes = "time stamp date at on ts dt utc gmt local iso unix epoch in"
)

// isMadeOf reports whether text is some of the words run together.
func isMadeOf(text, words string) bool {
	return text == "" || lex.WordIndex(words, func(word string) bool {
		rest, ok := strings.CutPrefix(text, word)
		return ok && isMadeOf(rest, words)
	}) != lex.Absent
}

// A columnName is a name taken apart.
type columnName struct {
	key     string // of the whole name
	stem    string // the key without the unit
	leaf    string // the stem of the last part of a.b, if it has parts
	measure times.Measure
}

func parseColumnName(name string) columnName {
	const longest = 60
	if len(name) > longest {
		return columnName{}
	}
	stem, m := cutMeasure(name)
	n := columnName{key: lex.NameKey(name), stem: lex.NameKey(stem), measure: m}
	if dot := strings.LastIndexByte(stem, '.'); dot > 0 {
		n.leaf = lex.NameKey(stem[dot:])
	}
	for _, suffix := range [...]string{"ms", "us", "ns", "millis", "micros", "nanos", "nano", "seconds"} { // as in LATENCYMS
		bare := columnName{key: n.key, stem: strings.TrimSuffix(n.stem, suffix), measure: times.MeasureNamed(suffix)}
		if !m.Known() && bare.stem != n.stem && bare.timeRank(durationNames+" "+arrivalNames+" "+departureNames+" "+stampNames) != lex.Absent {
			return bare
		}
	}
	return n
}

// timeRank returns the place in names of the one that a column of times bears.
func (n columnName) timeRank(names string) int {
	for i, stem := range [...]string{n.stem, n.leaf} {
		rank := lex.WordIndex(names, func(name string) bool {
			before, after, ok := strings.Cut(stem, name)
			return ok && isMadeOf(before, timePrefixes) && isMadeOf(after, timeSuffixes)
		})
		if rank != lex.Absent {
			return rank + i*len(names)
		}
	}
	return lex.Absent
}

// isDateOnly tells start_date from start_time and start_datetime.
func (n columnName) isDateOnly() bool {
	return strings.Contains(n.stem, "date") && !strings.Contains(n.stem, "time")
}

// cutMeasure takes a unit such as _ms, (ms) or Ms off the end of a name.
func cutMeasure(name string) (stem string, m times.Measure) {
	bare := strings.TrimRight(name, ")]） ")
	stem = strings.TrimRightFunc(bare, unicode.IsLetter)
	m = times.MeasureNamed(strings.ToLower(bare[len(stem):]))
	if m.Known() && stem != "" && !strings.HasSuffix(lex.NameKey(stem), "of") { // time_of_day
		return strings.TrimRight(stem, "_-. ([（/"), m
	}
	if hump := strings.LastIndexFunc(bare, unicode.IsUpper); hump > len(stem) {
		before, _ := utf8.DecodeLastRuneInString(bare[:hump])
		m = times.MeasureNamed(strings.ToLower(bare[hump:]))
		if m.Known() && unicode.IsLower(before) && !strings.HasSuffix(bare[:hump], "Of") {
			return bare[:hump], m
		}
	}
	return name, times.Measure{}
}
