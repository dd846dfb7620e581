package engine

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

// lines is a head and then 40 lines, which each format their number.
func lines(head, line string) string {
	for i := range 40 {
		head += fmt.Sprintf(line+"\n", 10+i)
	}
	return head
}

func packed(t *testing.T, text string) string {
	t.Helper()
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	if _, err := io.WriteString(w, text); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	return file.String()
}

// The command's tests reach the real limits where that is cheap. Here each is lowered, to try every way to it.
func TestEveryReaderKeepsTheLimits(t *testing.T) {
	files := map[string]string{
		"table":  lines("task,queue,arrival,departure\n", "id%d,q%[1]d,%[1]d,%[1]d.5"),
		"path":   lines("task,queue,arrival,departure\n", "id,q,%d,%[1]d.5"),
		"nginx":  lines("", `1.2.3.4 - - [01/Feb/2026:10:00:%d +0200] "GET / HTTP/1.1" 200 5 "-" "-" rt=0.250 ua="10.0.0.%[1]d:80"`),
		"jmeter": lines("timeStamp,elapsed,label,responseCode,threadName,success,URL\n", "17698608%d000,5,page%[1]d,200,T 1-1,true,http://h%[1]d/"),
		"k6":     lines("metric_name,timestamp,metric_value\n", "http_req_duration,17698608%d,5"),
		"zipkin": lines("", `{"traceId":"1","id":"%d","timestamp":17698608%[1]d000000,"duration":5,"localEndpoint":{"serviceName":"s%[1]d"}}`),
		"spans":  lines("trace_id,span_id,parent_span_id,service,start_s,end_s\n", "1,%d,,a,%[1]d,%[1]d.5"),
		"otlp":   lines("", `{"resourceSpans":[{"resource":{"attributes":{"service.name":"s%d"}},"scopeSpans":[{"spans":[{"traceId":"1","spanId":"%[1]d","startTimeUnixNano":1,"endTimeUnixNano":2}]}]}]}`),
	}
	files["gzip"] = packed(t, files["table"])
	for _, name := range []string{"table", "path"} {
		files["saved "+name] = savedBytes(t, mustFit(t, mustRead(t, files[name], ReadOptions{}), FitOptions{Chains: 1, Sweeps: 4}), PredictOptions{})
	}
	for l, names := range map[*limit.Limit]string{
		&limit.File:      "table,gzip,zipkin",
		&limit.Unpacked:  "gzip",
		&limit.Jobs:      "table,nginx,jmeter,k6,zipkin,spans,otlp,saved table,saved path",
		&limit.Queues:    "table,nginx,jmeter,zipkin,otlp,saved table",
		&limit.Names:     "table,jmeter,zipkin,otlp,saved table",
		&limit.Spans:     "path,zipkin,spans,otlp,saved path",
		&limit.SavedLine: "saved table",
		&limit.Objects:   "saved table",
	} {
		for name := range strings.SplitSeq(names, ",") {
			mustRead(t, files[name], ReadOptions{})
			restore := l.Lower(15)
			_, err := Read([]File{{name, io.MultiReader(strings.NewReader(files[name]))}}, ReadOptions{}) // which hides the size
			want := l.Refusal(16)
			restore()
			if input, ok := errors.AsType[*InputError](err); !ok || !strings.HasPrefix(input.Cause, want.Cause) || input.Code != want.Code {
				t.Errorf("%s: got %v, want %q", name, err, want)
			}
		}
	}
}

func TestALogOfOneLineOverAndOverIsNoBomb(t *testing.T) {
	line := "1,2," + strings.Repeat("GET /healthz ", 30) + "\n"
	n := (limit.RatioFrom + 1<<20) / len(line)
	for name, text := range map[string]string{
		"repeats": "arrival,departure,note\n" + strings.Repeat(line, n),
		"NULs":    strings.Repeat("\x00", limit.RatioFrom+1<<20) + "arrival,departure\n" + strings.Repeat("1,2\n", n),
	} {
		if tasks := mustRead(t, packed(t, text), ReadOptions{}).Inspect().Tasks; tasks != n {
			t.Errorf("%s: %d tasks, want %d", name, tasks, n)
		}
	}
}

func TestALongNameIsCutToValidText(t *testing.T) {
	name := mustRead(t, "queue,arrival,departure\nx"+strings.Repeat("é", 5000)+",1,2\n", ReadOptions{}).Inspect().Queues[0]
	if want := "x" + strings.Repeat("é", 511); name != want {
		t.Errorf("the name has %d bytes, want %d", len(name), len(want))
	}
}

func TestHugeRequestsAreListedFewer(t *testing.T) {
	var table strings.Builder
	table.WriteString("task,arrival,departure\n")
	for i := range 3 * slowestSteps / 2 {
		fmt.Fprintf(&table, "%d,%d,%[2]d.5\n", i%3, i)
	}
	result := mustFit(t, mustRead(t, table.String(), ReadOptions{}), FitOptions{Set: []string{"*.discipline=delay", "*.service=exponential"}})
	if len(result.Slowest) != 2 {
		t.Errorf("%d requests are listed, want the 2 that fit", len(result.Slowest))
	}
}
