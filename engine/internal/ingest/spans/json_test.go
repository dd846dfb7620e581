package spans_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// spanFixtures hold the same two traces, in each format.
var spanFixtures = map[string]string{"otlp.jsonl": "otlp", "tempo.json": "otlp", "jaeger.json": "jaeger", "zipkin.json": "zipkin", "spans.csv": "spans"}

var spanFixtureRows = strings.NewReplacer("A", "0af7000000000000000000000000beef", "B", "0af7000000000000000000000000cafe", "T", "176986080").Replace(
	"A,web,T0,T0.01,web A,app-1,T0.01,T0.04,app A,postgresql,T0.04,T0.078,postgresql A,web,T0.08,T0.1,web B,web,T1,T1.005,web")

func wantSpanFixture(t *testing.T, format string, texts ...string) *ingest.Result {
	t.Helper()
	r := readtest.MustRead(t, ingest.Options{}, texts...)
	readtest.WantRows(t, r, spanFixtureRows)
	if r.Format != format || r.Trace.Response(0) != 0.1 || len(r.Skipped) > 0 {
		t.Errorf("format %q, response %v, skipped %v", r.Format, r.Trace.Response(0), r.Skipped)
	}
	return r
}

// Between them the fixtures have integers as strings and as numbers, hex ids in both
// cases, base64 ids, kinds by number and by name, a trace spread over lines, and a
// call whose halves share an id.
func TestSpanFormats(t *testing.T) {
	for name, format := range spanFixtures {
		t.Run(name, func(t *testing.T) {
			text := readtest.Fixture(t, name)
			if r := wantSpanFixture(t, format, text); format != "zipkin" && len(readtest.WarningsOf(r)) > 0 {
				t.Errorf("warnings %q", readtest.WarningsOf(r))
			}
			wantSpanFixture(t, format, "\ufeff"+strings.ReplaceAll(text, "\n", "\r\n"))
			readtest.WantWarning(t, wantSpanFixture(t, format, text, text), "Dropped 5 spans")
			readtest.WantRows(t, readtest.MustRead(t, ingest.Options{Format: format}, text), spanFixtureRows)
			r, err := ingest.Read([]ingest.File{{Name: name, Reader: iotest.OneByteReader(strings.NewReader(text))}}, ingest.Options{})
			if err != nil {
				t.Fatal(err)
			}
			readtest.WantRows(t, r, spanFixtureRows)
		})
	}
}

func TestOTLPSpellings(t *testing.T) {
	text := readtest.Fixture(t, "otlp.jsonl")
	lines := strings.Split(strings.TrimSpace(text), "\n")
	wantSpanFixture(t, "otlp", lines...)
	wantSpanFixture(t, "otlp", strings.ReplaceAll(text, `"kind":3`, `"kind":3.0`))
	wantSpanFixture(t, "otlp", "["+strings.Join(lines, ",")+"]")
	wantSpanFixture(t, "otlp", `{"trace":`+readtest.Fixture(t, "tempo.json")+"}")
	wantSpanFixture(t, "otlp", `{"resourceMetrics":[{"resource":{}}]}`+"\n"+text)
	wantSpanFixture(t, "otlp", strings.NewReplacer("resourceSpans", "resource_spans", "scopeSpans", "scope_spans", "traceId", "trace_id", "spanId", "span_id",
		"parentSpanId", "parent_span_id", "TimeUnixNano", "_time_unix_nano", "stringValue", "string_value", `"web"`, `"w\u0065b"`).Replace(text))
	wantSpanFixture(t, "jaeger", `{"result":`+strings.Join(lines, "}\n"+`{"result":`)+"}")
	// One trace, partly with hex ids and partly with base64 ones.
	wantSpanFixture(t, "otlp", lines[0], readtest.Fixture(t, "tempo.json"))
}

func TestBase64IDsKeepTheirCase(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, otlpOf(`{"traceId":"aaaaaaaaaaaaaaaaaaaaaA==","spanId":"01"`+otlpTimes, `{"traceId":"AAAAaaaaaaaaaaaaaaaaaA==","spanId":"01"`+otlpTimes))
	if r.Trace.Tasks() != 2 {
		t.Errorf("%d tasks, want 2", r.Trace.Tasks())
	}
}

const otlpTimes = `,"startTimeUnixNano":1769860800000000001,"endTimeUnixNano":"1769860800000000130"}`

func otlpOf(spans ...string) string {
	return `{"resourceSpans":[{"scopeSpans":[{"spans":[` + strings.Join(spans, ",\n") + "]}]}]}\n"
}

func TestSpanEpochsAreExact(t *testing.T) {
	readtest.WantRows(t, readtest.MustRead(t, ingest.Options{}, otlpOf(`{"traceId":"1","spanId":"1"`+otlpTimes)), "1,unknown,1769860800.000000001,1769860800.00000013")
}

func TestJaegerSpellings(t *testing.T) {
	text := readtest.Fixture(t, "jaeger.json")
	list := text[strings.Index(text, "[") : strings.LastIndex(text, "]")+1]
	first, second, _ := strings.Cut(list[1:len(list)-1], "}},\n")
	wantSpanFixture(t, "jaeger", list)
	wantSpanFixture(t, "jaeger", first+"}}", `{"data":`+second+"}")
	readtest.WantWarning(t, wantSpanFixture(t, "jaeger", text, `{"data":[],"total":0,"limit":0,"offset":0,"errors":null}`), "f2: the file holds no Jaeger spans")
	// Jaeger drops leading zeros, and writes a link to another trace as a reference.
	wantSpanFixture(t, "jaeger", strings.NewReplacer(`"spanID": "00000000000000a1"}`, `"spanID": "a1"}`,
		`"references": []`, `"references": [{"refType": "FOLLOWS_FROM", "traceID": "77", "spanID": "d4"}]`).Replace(text))
}

func TestJaegerSkewAdjustmentIsNoWait(t *testing.T) {
	text := `{"spans":[
		{"traceID":"1","spanID":"1","startTime":1769860800000000,"duration":100000,"processID":"p1","tags":[{"key":"span.kind","value":"server"}]},
		{"traceID":"1","spanID":"2","parentSpanID":"1","startTime":1769860800010000,"duration":90000,"processID":"p1","tags":[{"key":"span.kind","value":"client"}]},
		{"traceID":"1","spanID":"3","parentSpanID":"2","startTime":1769860800050000,"duration":10000,"processID":"p2","warnings":["other",%q]}
	],"processes":{"p1":{"serviceName":"web"},"p2":{"serviceName":"app"}}}`
	r := readtest.MustRead(t, ingest.Options{}, fmt.Sprintf(text, "This span's timestamps were adjusted by -1.5s"))
	readtest.WantRows(t, r, "1,web,1769860800,1769860800.01 1,app,1769860800.01,1769860800.02")
	readtest.WantWarning(t, r, "Undid Jaeger's clock skew adjustment of 1 span (f1, line 4)")
	r = readtest.MustRead(t, ingest.Options{}, fmt.Sprintf(text, "clock skew adjustment disabled; not applying calculated delta of -1.5s"))
	readtest.WantRows(t, r, "1,web,1769860800,1769860800.01 1,app,1769860800.01,1769860800.06")
}

func TestZipkinSpellings(t *testing.T) {
	lines := strings.Split(strings.Trim(readtest.Fixture(t, "zipkin.json"), "[]\n"), ",\n")
	wantSpanFixture(t, "zipkin", "[["+strings.Join(lines[:4], ",")+"],["+lines[4]+"]]")
	readtest.WantWarning(t, wantSpanFixture(t, "zipkin", strings.Join(lines, "\n")), "1 span sharing an id")
	wantSpanFixture(t, "zipkin", "["+strings.Join(lines, "]\n[")+"]")
}

func TestZipkinMissingTimesAndLateWork(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, `[
		{"traceId":"1","id":"2","parentId":"1","localEndpoint":{"serviceName":"web"},"timestamp":1769860800000500},
		{"traceId":"1","id":"1","kind":"SERVER","localEndpoint":{"serviceName":"web"},"timestamp":1769860800000000,"duration":1400},
		{"traceId":"1","id":"3","parentId":"2","kind":"CONSUMER","localEndpoint":{"serviceName":"mail"},"timestamp":1769860890000000,"duration":1000000},
		{"traceId":"2","id":"1","localEndpoint":{"serviceName":"web"}}]`)
	readtest.WantRows(t, r, "1,web,1769860800,1769860800.0014 1,mail,1769860890,1769860891")
	readtest.WantSkipped(t, r, map[string]int{"no span with a start and an end": 1})
	readtest.WantWarning(t, r, "Work goes on after the root span ends in 1 trace (f1, line 3)")
	if got := r.Trace.Response(0); got != 0.0014 {
		t.Errorf("response %v, want the root's 0.0014", got)
	}
}

func TestPeerNames(t *testing.T) {
	for tags, want := range map[string]string{
		`"peer.service":"stock","db.system":"mysql"`:          "stock",
		`"server.address":"db","db.system.name":"mysql"`:      "mysql",
		`"server.address":"localhost","server.port":"6379"`:   "localhost:6379",
		`"http.url":"https://ann:secret@example.com:443/a@b"`: "example.com",
		`"network.peer.address":"10.0.0.9"`:                   "10.0.0.9",
	} {
		r := readtest.MustRead(t, ingest.Options{}, `[{"traceId":"1","id":"1","kind":"CLIENT","timestamp":1769860800000000,"duration":1,"tags":{`+tags+`}}]`)
		if got := r.Trace.Queues[0].Name; got != want {
			t.Errorf("%s: queue %q, want %q", tags, got, want)
		}
	}
}

func TestSpanFileCutShort(t *testing.T) {
	r := wantSpanFixture(t, "otlp", readtest.Fixture(t, "otlp.jsonl")+`{"resourceSpans":[{"resource":{"attri`)
	readtest.WantWarning(t, r, "f1 is cut short at line 4")

	text := readtest.Fixture(t, "jaeger.json")
	r = readtest.MustRead(t, ingest.Options{}, text[:strings.LastIndex(text, `"processes"`)])
	readtest.WantSkipped(t, r, map[string]int{"cut short": 1})
	firstSpans, _, _ := strings.Cut(text, `"processes"`)
	_, err := readtest.Read(ingest.Options{}, firstSpans)
	readtest.WantInputError(t, err, 7, "cut short")
}

func TestBrokenSpanJSON(t *testing.T) {
	good := `{"traceId":"1","spanId":"1"` + otlpTimes
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{otlpOf(good, `{"traceId":"1","spanId":"b2","startTimeUnixNano":"noon"}`), 2, `span "b2" has the start "noon"`},
		{otlpOf(good, `{"spanId":"b2"}`), 2, `span "b2" has no trace id`},
		{otlpOf(good, `{"traceId":"1"}`), 2, "span number 2 has no id"},
		{otlpOf(good, `{"traceId":"1" "spanId":"2"}`), 2, "a comma or } should come before"},
		{otlpOf(good) + `{"resourceSpans":[{"reso` + "\n" + otlpOf(good), 2, "ends inside a string"},
		{otlpOf(good) + "exporter stopped\n", 2, `"exporter stopped"`},
		{`{"resourceLogs":[]}`, 0, "no OTLP spans"},
		{`[{"traceId":"1","id":"1","binaryAnnotations":[]}]`, 1, "version 1"},
	} {
		_, err := readtest.Read(ingest.Options{}, c.text)
		readtest.WantInputError(t, err, c.line, c.cause)
	}
}

func TestSpansOnALineBeyondTheLimit(t *testing.T) {
	padding := `{"traceId":"1","spanId":"1","name":"` + strings.Repeat(`\"x`, 1<<18) + `"` + otlpTimes + ","
	parts := []io.Reader{strings.NewReader(`{"resourceSpans":[{"scopeSpans":[{"spans":[`)}
	for range int(limit.Line.Most())/len(padding) + 2 {
		parts = append(parts, strings.NewReader(padding))
	}
	parts = append(parts, strings.NewReader(`{"traceId":"2","spanId":"1"`+otlpTimes+"]}]}]}"))
	if r, err := ingest.Read([]ingest.File{{Name: "f", Reader: io.MultiReader(parts...)}}, ingest.Options{}); err != nil || r.Trace.Tasks() != 2 {
		t.Errorf("got %v, %v; want 2 tasks", r, err)
	}
}

func TestSpansBesideALog(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "otlp.jsonl"), "arrival,departure\n1769860802,1769860804\n")
	readtest.WantRows(t, r, spanFixtureRows+" f2:2,server,1769860802,1769860804,server")
	if call := r.Trace.Calls[5]; call.Release != 4 || call.Critical != 1 || r.Trace.Response(2) != 2 {
		t.Errorf("the log's job has %+v and a response of %v", call, r.Trace.Response(2))
	}
}
