package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/table"
)

// The sub-samples and the transaction are left out, and the times are elapsed, not Latency.
const jmeterRows = "1,shop.test,1769860800,1769860800.4 2,shop.test,1769860800.1,1769860800.15 3,shop.test,1769860800.151,1769860800.851 " +
	"4,shop.test,1769860800.401,1769860800.901 5,shop.test,1769860800.852,1769860800.912 6,shop.test,1769860800.902,1769860800.922"

// restamped returns the JMeter fixture with other stamps.
func restamped(t *testing.T, stamp func(start, end int64) string) string {
	lines := strings.Split(readtest.Fixture(t, "jmeter.csv"), "\n")
	for i, line := range lines {
		var start, elapsed int64
		if n, _ := fmt.Sscanf(line, "%d,%d", &start, &elapsed); n == 2 {
			lines[i] = stamp(start, start+elapsed) + line[13:]
		}
	}
	return strings.Join(lines, "\n")
}

func TestJMeter(t *testing.T) {
	text := readtest.Fixture(t, "jmeter.csv")
	_, headless, _ := strings.Cut(text, "\n")
	for name, text := range map[string]string{
		"as shipped":         text,
		"no header":          headless,
		"tabs":               strings.ReplaceAll(text, ",", "\t"),
		"stamped at the end": restamped(t, func(_, end int64) string { return fmt.Sprint(end) }),
		"formatted dates":    restamped(t, func(start, _ int64) string { return time.UnixMilli(start).UTC().Format("01/02/06 15:04:05.000") }),
	} {
		t.Run(name, func(t *testing.T) {
			r := readtest.MustRead(t, ingest.Options{}, text)
			readtest.WantRows(t, r, jmeterRows)
			readtest.WantSkipped(t, r, map[string]int{"total of a transaction": 1})
			readtest.WantWarning(t, r, "2 lines of sub-samples")
			if r.Format != "jmeter" || slices.ContainsFunc(readtest.WarningsOf(r), func(w string) bool { return strings.Contains(w, "does not show") }) {
				t.Errorf("format %s, warnings %q", r.Format, readtest.WarningsOf(r))
			}
		})
	}
}

func TestJMeterRowsThatSumOthers(t *testing.T) {
	const header, total = "timeStamp,elapsed,label,responseMessage,threadName,Hostname\n", table.TransactionMessage + " : 1"
	for name, c := range map[string]struct{ rows, want string }{
		"a sampler named like a sub-sample": {
			"000,20,Step-1,OK,T 1-1,gen\n020,50,Step,OK,T 1-1,gen\n070,20,Step-1,OK,T 1-1,gen\n",
			"1,server,0,0.02 2,server,0.02,0.07 3,server,0.07,0.09",
		},
		"a parent sample before its samplers": {
			"000,50,Buy," + total + ",T 1-1,gen\n001,49,Pay,OK,T 1-1,gen\n", "1,server,0.001,0.05",
		},
		"a parent sample alone": {
			"000,50,Buy," + total + ",T 1-1,gen\n050,10,Home,OK,T 1-1,gen\n", "1,server,0,0.05 2,server,0.05,0.06",
		},
		"transactions only": {
			"001,50,Buy," + total + ",T 1-1,gen\n000,51,All," + total + ",T 1-1,gen\n", "1,transactions,0,0.051 2,server,0.001,0.051",
		},
	} {
		t.Run(name, func(t *testing.T) {
			text := header + "1769860800" + strings.ReplaceAll(strings.TrimSpace(c.rows), "\n", "\n1769860800") + "\n"
			r := readtest.MustRead(t, ingest.Options{}, text)
			r.Trace.Origin = 0
			readtest.WantRows(t, r, c.want)
		})
	}
}

func TestK6(t *testing.T) {
	for _, name := range []string{"k6.csv", "k6.jsonl"} {
		r := readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, name))
		// Each ends at its stamp, and lasts http_req_duration: not the time waiting or blocked.
		readtest.WantRows(t, r, "1,shop.test:8080,1769860800.2495,1769860800.5 2,shop.test:8080,1769860801,1769860802 3,unreached,1769860801.25,1769860801.25")
		readtest.WantSkipped(t, r, map[string]int{})
		if r.Format != "k6" {
			t.Errorf("%s was read as %s", name, r.Format)
		}
	}
}

func TestK6InWholeSeconds(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, "metric_name,timestamp,metric_value,url\nhttp_req_duration,1769860801,250,http://a/\nhttp_req_duration,1769860801,125,http://b/\n")
	readtest.WantWarning(t, r, "K6_CSV_TIME_FORMAT")
	for i := range 2 {
		if exit := float64(r.Trace.Origin-1769860801) + r.Trace.Exit(i); exit <= 0 || exit >= 1 {
			t.Errorf("a request ends %v s after its stamp", exit)
		}
	}
	if r.Trace.Resolution != 1 || len(r.Trace.Queues) != 2 {
		t.Errorf("resolution %v, queues %v", r.Trace.Resolution, r.Trace.Queues)
	}
}

func TestLoadTestsThatCannotBeUsed(t *testing.T) {
	for _, c := range []struct {
		format, text string
		line         int
		cause        string
	}{
		{"", "<?xml version=\"1.0\"?>\n<testResults version=\"1.2\">\n", 0, "output_format=csv"},
		{"", `{"metrics":{"http_req_duration":{"avg":12.5}}}`, 1, "--out json"},
		{"", "timeStamp,elapsed,label\n02/06/26 08:21:42,5,a\n", 2, "--date-order"},
		{"", "timeStamp,elapsed,label\n17,5,a\n", 2, "neither a Unix time nor a date"},
		{"jmeter", "a,b\n1,2\n", 1, "timeStamp and elapsed"},
	} {
		_, err := readtest.Read(ingest.Options{Format: c.format}, c.text)
		readtest.WantInputError(t, err, c.line, c.cause)
	}
	r := readtest.MustRead(t, ingest.Options{}, "timeStamp,elapsed,label,success\n1769860800001,5,a,true\njunk\n1769860800009,1")
	readtest.WantSkipped(t, r, map[string]int{"unreadable": 1, "cut short": 1})
}
