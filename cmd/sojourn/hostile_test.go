//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

// An input writes itself until it ends or the command stops reading.
type input func(io.Writer)

func text(s string) input { return repeated(s, "", 0) }

// repeated is a head, and then a unit over and over for so many bytes.
func repeated(head, unit string, size int64) input {
	return func(w io.Writer) {
		_, err := io.WriteString(w, head)
		chunk := bytes.Repeat([]byte(unit), 1+1<<20/max(len(unit), 1))
		for left := size; left > 0 && err == nil; left -= int64(len(chunk)) {
			_, err = w.Write(chunk)
		}
	}
}

// numbered is a head, and then n lines that each format their number.
func numbered(head, line string, n int) input {
	return func(w io.Writer) {
		all := []byte(head)
		for i := 1; i <= n; i++ {
			all = fmt.Appendf(all, line+"\n", i)
		}
		text(string(all))(w)
	}
}

// bomb unpacks to a head and a terabyte of one unit. Gzip's members may follow each other.
func bomb(head, unit string) input {
	packed := func(content input) string {
		var member strings.Builder
		w := gzip.NewWriter(&member)
		content(w)
		w.Close()
		return member.String()
	}
	return func(w io.Writer) { repeated(packed(text(head)), packed(repeated("", unit, 4<<20)), gigabyte)(w) }
}

const (
	gigabyte   = 1 << 30
	table      = "arrival,departure\n"
	spanTable  = "trace_id,span_id,parent_span_id,service,start_s,end_s\n"
	savedStart = `{"format":"sojourn-analysis","version":1,"trace":{"tasks":1,"queues":[{"name":"a","tier":"a"}]}}` + "\n"
	loneQueue  = `{"queues": [{"name": "a", "discipline": "fcfs", "mean": 0.1}]`
	simulate   = "simulate --model - --rate 1 --tasks "
)

var steady = numbered(table, "%d,%[1]d.5", 200)

var hostileCases = []struct {
	name, args string
	stdin      input
	status     int
	says       string // a regular expression
}{
	{"a gzip bomb of blank lines", "fit -", bomb(table+"1,2\n", "\n"), 1, "too many times its size: the limit is 600"},
	{"a gzip bomb of requests", "fit -", bomb(table, "1,2\n"), 1, "too many times its size: the limit is 600"},
	{"a gzip bomb of JSON", "fit -", bomb(`{"resourceSpans":[`, " "), 1, "too many times its size: the limit is 600"},
	{"a gzip bomb of zeros", "fit -", bomb("", "\x00"), 1, "too many NUL bytes: the limit is 1 GB"},
	{"a gzip bomb for a saved analysis", "fit -", bomb(savedStart, " "), 1, "too many times its size: the limit is 600"},
	{"a file of a terabyte", "fit sparse.log", text(""), 1, "sparse.log: the file is too large: the limit is 100 GB"},

	{"a gigabyte on one line", "fit -", repeated("", "x", gigabyte), 1, "line 1: the line or object is too long: the limit is 16 MB"},
	{"a gigabyte on a later line", "fit -", repeated(table+"1,2\n", "3", gigabyte), 1, "line 3: .*the limit is 16 MB"},
	{"a gigabyte in one object", "fit -", repeated(`[{"start":1,"end":2},{"start":"`, "x", gigabyte), 1, "the limit is 16 MB"},
	{"a gigabyte of a model", simulate + "1", repeated(`{"queues":[`, " ", gigabyte), 1, "model file is too large: the limit is 16 MB"},
	{"millions of cells", "fit -", repeated(table+"1,2\n3,4", ",", 8<<20), 1, "line 3: .*too many cells: the limit is 20,000"},
	{"millions of empty objects", "fit -", repeated(savedStart+`{"queues":[`, "{},", gigabyte), 1, "too many objects: the limit is 10,000,000"},

	{"deep nesting", "fit -", repeated("", "[", gigabyte), 1, "nested too deeply: the limit is 10,000"},
	{"deep nesting in a trace", "fit -", repeated(`{"resourceSpans":[{"x":`, `{"a":`, gigabyte), 1, "nested too deeply: the limit is 10,000"},
	{"deep nesting in a model", simulate + "1", repeated(`{"routes":`, `{"a":`, 1<<20), 1, "nested too deeply: the limit is 10,000"},
	{"deep nesting in a saved analysis", "fit -", repeated(savedStart, "[", 1<<20), 1, "the limit is 10,000"},

	{"a cycle of parent spans", "fit -", ringOfSpans(30_000), 0, "Cut a cycle of parents at 1 span"},
	{"a trace that never ends", "fit -", repeated(spanTable, "1,2,,a,1,2\n", gigabyte), 1, "too many spans or rows: the limit is 1,000,000"},
	{"a queue for each request", "fit -", numbered("queue,"+table, "q%d,1,2", 20_000), 1, "line 10002: .*too many queues: the limit is 10,000"},

	{"a counter that jumps to 10^15", "fit -", text("arrival,departure,counter\n0,1,1\n2,3,1000000000000000\n"), 1, "hidden requests .*the limit is 4,000,000"},
	{"a counter that starts at 10^15", "fit - --sweeps 10", numbered("arrival,departure,counter\n", "%d,%[1]d.5,1%015[1]d", 50), 0, "50 requests"},
	{"a sampling rate of 1e-12", "fit - --sample-rate 1e-12", steady, 1, "hidden requests .*the limit is 4,000,000"},
	{"a sampling rate of 1e-320", "fit - --sample-rate 1e-320", steady, 1, "hidden requests .*the limit is 4,000,000"},
	{"a count of 10^15", "fit - --counts counts.csv", steady, 1, "counts.csv, line 1: .*the limit is 1,000,000,000,000"},
	{"many chains of many hidden jobs", "fit - --sample-rate 1e-4 --sweeps 10 --chains 64", steady, 2, "chains together .*the limit is 16,000,000"},
	{"a billion chains", "fit - --chains 1000000000", steady, 2, "too many chains: the limit is 64"},
	{"a billion sweeps", "fit - --sweeps 1000000000", steady, 2, "the limit is 2000000 sweeps"},
	{"a billion servers", "fit - --set *.servers=1000000000", steady, 2, "from 1 to 100000"},

	{"a time of NaN", "fit -", text(table + "1,2\nNaN,4\n"), 1, `line 3: .*"NaN"`},
	{"an infinite time", "fit -", text(table + "1,2\n3,Infinity\n"), 1, `line 3: .*"Infinity"`},
	{"a time that overflows", "fit -", text(table + "1,2\n3,1e999\n"), 1, "line 3: .*too large"},
	{"a span at NaN", "fit -", text(`[{"traceId":"1","id":"1","localEndpoint":{},"timestamp":NaN,"duration":Infinity}]`), 1, "not a number"},
	{"an infinite saved time", "fit -", text(savedStart + "null\n" + `{"jobs":[1],"queue":[0],"arrival":[0],"departure":[1e999]}`), 1, "not a number of seconds"},
	{"a rate of NaN", "fit - --sample-rate NaN", steady, 2, "not NaN"},

	{"routes that never end", simulate + "1", text(loneQueue + `, "routes": {"start": ["a"], "a": ["a"]}}`), 1, "never ends"},
	{"routes that all but never end", simulate + "1", text(loneQueue + `, "routes": {"start": ["a"], "a": {"a": 1, "end": 1e-300}}}`), 1, "on average: the limit is 1,000"},
	{"a billion simulated tasks", simulate + "1000000000 --rate 1e6", text(loneQueue + "}"), 2, "simulated: the limit is 50,000,000"},

	{"a billion times the load", "predict - --load 1e9 --set *.discipline=fcfs --set *.servers=1 --json", steady, 0, `"stable": false`},
	{"a billion times the load on a delay", "predict - --load 1e9 --set *.discipline=delay", steady, 2, "under way at once .*the limit is 200,000"},
	{"an infinite load", "predict - --load Inf", steady, 2, `to 1e\+09, not \+Inf`},
	{"a billion replicas", "predict - --change *.replicas=1e9", steady, 2, "up to 1000"},
	{"a thousand replicas of each tier", "predict - --change *.replicas=1000", numbered("queue,"+table, "q%dx,%[1]d,%[1]d.5", 50), 2, "too many queues: the limit is 10,000"},
}

// ringOfSpans is one trace in which each span's parent is the next, and the last one's the first.
func ringOfSpans(n int) input {
	return func(w io.Writer) {
		all := []byte(spanTable)
		for i := range n {
			all = fmt.Appendf(all, "1,%x,%x,service%d,1,2\n", i+1, (i+1)%n+1, i%2)
		}
		text(string(all))(w)
	}
}

func TestHostileInputEndsWithinTheCaps(t *testing.T) {
	longtest.Skip(t)
	folder := t.TempDir()
	for name, content := range map[string]string{"counts.csv": "0,1000000000000000\n500,1\n", "sparse.log": ""} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Truncate(filepath.Join(folder, "sparse.log"), 1<<40); err != nil { // a hole takes no room
		t.Fatal(err)
	}
	for _, c := range hostileCases {
		t.Run(c.name, func(t *testing.T) {
			command := startChild(t, folder, strings.Fields(c.args)...)
			go func() {
				c.stdin(command.stdin)
				command.stdin.Close()
			}()
			status, said := command.wait(), &command.stderr
			if status == 0 {
				said = &command.stdout
			}
			if status != c.status || !regexp.MustCompile(c.says).Match(said.Bytes()) {
				t.Errorf("want status %d and %q; got %d and %.600s", c.status, c.says, status, said)
			}
		})
	}
}
