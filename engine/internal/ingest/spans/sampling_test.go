package spans_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

// jaegerSearch returns an answer with a one-span trace for each "type param".
func jaegerSearch(samplers ...string) string {
	var traces []string
	for i, sampler := range samplers {
		kind, param, _ := strings.Cut(sampler, " ")
		traces = append(traces, fmt.Sprintf(`{"spans":[{"traceID":"%x","spanID":"1","operationName":"GET","startTime":%d,"duration":5,`+
			`"tags":[{"key":"sampler.type","value":%q},{"key":"sampler.param","value":%s}]}]}`, i+1, 1769860800000000+i, kind, param))
	}
	return `{"data":[` + strings.Join(traces, ",") + `],"total":0,"limit":0}`
}

func TestJaegerSamplers(t *testing.T) {
	for _, c := range []struct {
		samplers []string
		rate     float64
		warning  string
	}{
		{[]string{"const true"}, 0, ""},
		{[]string{"probabilistic 1"}, 0, ""},
		{[]string{"probabilistic 0.25"}, 0.25, "a sample rate of 0.25"},
		{[]string{`probabilistic "1e-3"`}, 0.001, "a sample rate of 0.001"},
		{[]string{"ratelimiting 0.5"}, 0, "A limit on traces per second kept 1 of 1 trace"},
		{[]string{"probabilistic 0.1", "lowerbound 0.1"}, 0.1, "kept 1 of 2 traces"},
		{[]string{"probabilistic 0.5", "probabilistic 0.125"}, 0.2, "from 0.125 to 0.5"},
		{[]string{"probabilistic 0.5", "other 7"}, 0.5, "No sample rate is stated in 1 of 2 traces"},
	} {
		r := readtest.MustRead(t, ingest.Options{}, jaegerSearch(c.samplers...))
		if math.Abs(r.Trace.SampleRate-c.rate) > 1e-12 || c.warning == "" && len(readtest.WarningsOf(r)) > 0 {
			t.Errorf("%q: rate %v, want %v; warnings %q", c.samplers, r.Trace.SampleRate, c.rate, readtest.WarningsOf(r))
		}
		if c.warning != "" {
			readtest.WantWarning(t, r, c.warning)
		}
	}
}

func TestTraceStateThreshold(t *testing.T) {
	for state, want := range map[string]float64{
		"ot=th:0": 1, "ot=th:8": 0.5, "ot=th:c": 0.25, "ot=th:08": 31.0 / 32, "a=b, ot=rv:0123456789abcd;th:e6666666666666": 0.1,
		"other=th:8": 1, "ot=th:": 1, "ot=th:888888888888888": 1,
	} {
		r := readtest.MustRead(t, ingest.Options{}, otlpOf(`{"traceId":"1","spanId":"1","traceState":"`+state+`"`+otlpTimes))
		if got := r.Trace.ObservedShare(); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: rate %v, want %v", state, got, want)
		}
	}
}

func TestStatedRateGivesWay(t *testing.T) {
	text := jaegerSearch("probabilistic 0.25")
	r := readtest.MustRead(t, ingest.Options{SampleRate: 1}, text)
	readtest.WantWarning(t, r, "--sample-rate 1 was used instead")
	if r.Trace.SampleRate != 1 {
		t.Errorf("rate %v, want the user's", r.Trace.SampleRate)
	}
	r = readtest.MustRead(t, ingest.Options{Counts: &ingest.File{Name: "counts", Reader: strings.NewReader("1769860800,10\n1769860801,0\n")}}, text)
	if got := r.Trace.ObservedShare(); got != 0.1 {
		t.Errorf("share %v, want that of the counts", got)
	}
	r = readtest.MustRead(t, ingest.Options{}, text, "arrival,departure\n1769860802,1769860804\n")
	readtest.WantWarning(t, r, "the other files state none")
	if r.Trace.SampleRate != 0 {
		t.Errorf("rate %v beside a complete log", r.Trace.SampleRate)
	}
}

func TestJaegerSearchAtItsLimit(t *testing.T) {
	search := func(n int) *ingest.Result {
		return readtest.MustRead(t, ingest.Options{}, jaegerSearch(strings.Split(strings.Repeat(",const true", n), ",")[1:]...))
	}
	readtest.WantWarning(t, search(20), "exactly 20 traces")
	readtest.WantWarning(t, search(1500), "exactly 1500 traces")
	if r := search(21); len(readtest.WarningsOf(r)) > 0 {
		t.Errorf("warnings %q", readtest.WarningsOf(r))
	}
}
