package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// Apache is the log of httpd and Tomcat: the common or the combined format, with %D as a bare
// whole number wherever the user put it. See apacheColumns and apacheClock.
var Apache = Log{
	name: "apache", learn: learnApache, takesUnit: true,
	addDuration: apacheAdvice,
	sharpen:     "Add %{usec}t to Apache's LogFormat, or %{msec}t to Tomcat's pattern,",
}

const apacheAdvice = `For Apache httpd, put this in the server's or the virtual host's configuration, reload, and collect a new log:

    LogFormat "%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\" %D %{usec}t" sojourn
    CustomLog /var/log/apache2/sojourn.log sojourn

For Tomcat, set this on the AccessLogValve in server.xml:

    pattern="%h %l %u %t &quot;%r&quot; %s %b %T %{end:sec}t.%{end:msec_frac}t"`

type apacheParser struct {
	commonLine
	columns apacheColumns
	clock   apacheClock
}

func learnApache(head [][]byte, given times.Unit) lineParser {
	p := &apacheParser{columns: learnApacheColumns(head)}
	known := apacheClock{unit: given}
	if p.columns.unit != times.UnknownUnit {
		known.unit = p.columns.unit
	}
	switch {
	case p.columns.epochIsEnd:
		known.side = stampsEnd
	case p.columns.microEpoch: // Tomcat has no such stamp
		known.side = stampsStart
	}
	parser := lineParser{parse: p.parse}
	parser.doubt = p.clock.learn(known, head, p.parse)
	if p.columns.guessed {
		doubt := fault.Notef("guessed_duration", "log-format",
			"has several numbers with no labels, and the one %s after the request was taken for %%D; give the LogFormat with --log-format to be sure.",
			words.Numbered(p.columns.duration, "field"))
		if parser.doubt.Text != "" {
			doubt.Text += " It also " + parser.doubt.Text
		}
		parser.doubt = doubt
	}
	return parser
}

func (p *apacheParser) parse(line []byte, e *entry) {
	if !p.split(line) {
		return
	}
	e.stamp = p.stamp
	p.describe(e)
	e.atEnd = p.clock.side == stampsEnd
	e.fields = len(p.fields) - p.request
	if number, _ := cutApacheDuration(p.at(p.columns.duration)); number != nil {
		e.duration = parseElapsed(number, p.clock.unit)
		e.signed = true
		e.endsInDuration = p.request+p.columns.duration == len(p.fields)-1 && lex.IsDigit(line[len(line)-1])
	}
	if epoch := p.at(p.columns.epoch); isFineEpoch(epoch) {
		e.stamp.at = parseTimestamp(epoch).at
		e.stamp.whole = false
	} else if p.columns.epochIsEnd { // all that is left is %t, the start
		e.atEnd = false
	}
	for _, f := range p.extras() {
		if label := string(f.label); label == "upstream" || label == "worker" || label == "backend" {
			e.proxiedTo(f.value, upstreamTierName)
		}
	}
}

// at returns the value so many fields after the request, or nil. The request itself stands for none.
func (l *commonLine) at(offset int) []byte {
	if i := l.request + offset; offset != 0 && i >= 0 && i < len(l.fields) {
		return l.fields[i].value
	}
	return nil
}

// cutApacheDuration returns the digits of 1234, 1234us, 12ms or %T/%D, and their unit if they show it.
func cutApacheDuration(value []byte) (number []byte, u times.Unit) {
	value = bytes.Trim(value, "*()")
	u = times.UnknownUnit
	if whole, micros, both := bytes.Cut(value, []byte("/")); both {
		if s := lex.ParseDigits(whole); s < 0 || lex.ParseDigits(micros)/1e6 != s {
			return nil, u
		}
		value = micros
		u = times.Microseconds
	}
	n := lex.LeadingDigits(value)
	if n < len(value) {
		u = times.UnitNamed(string(value[n:]))
		if u == times.UnknownUnit || u == times.Seconds {
			return nil, times.UnknownUnit
		}
	}
	if n == 0 || n > 12 {
		return nil, times.UnknownUnit
	}
	return value[:n], u
}

func isFineEpoch(value []byte) bool {
	stamp := parseTimestamp(value)
	return times.EpochUnit(value) != times.UnknownUnit && stamp.known && !stamp.whole
}

func sameSecond(a, b int64) bool { return a/trace.Second == b/trace.Second }
