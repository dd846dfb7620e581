package spans_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func TestPublicSpans(t *testing.T) {
	results := readtest.CheckManifest(t, []string{"otlp", "tempo", "jaeger", "zipkin", "span-csv"}, map[string]readtest.ManifestException{
		"otlp/proto-example.json": {Mean: 1, Why: "the manifest has no mean, as the only span's parent is missing; here that span stands for the root"},
	}, nil)
	if t.Failed() {
		return
	}
	if rate := results["jaeger/dsb-hotel-load150.json"].Trace.SampleRate; rate != 0.3 {
		t.Errorf("sample rate %v, want 0.3", rate)
	}
	a := results["jaeger/perses-authenticate.json"].Trace
	b := results["otlp/perses-authenticate.json"].Trace
	if len(a.Jobs) != len(b.Jobs) || a.ID(0) != b.ID(0) {
		t.Fatalf("one trace in two formats:\n%s\n%s", readtest.Rows(t, a), readtest.Rows(t, b))
	}
	for i, job := range a.Jobs {
		if twin := b.Jobs[i]; a.Queues[job.Queue] != b.Queues[twin.Queue] || jobDistance(job, twin) > 3e-6 {
			t.Errorf("job %d is %v in Jaeger's format and %v in OTLP", i, job, twin)
		}
	}
}

func jobDistance(a, b trace.Job) float64 {
	return max(math.Abs(a.Arrival-b.Arrival), math.Abs(a.Departure-b.Departure))
}

func TestRecordedSpans(t *testing.T) {
	const folder = "recordings/otel-three-tier/"
	readtest.CheckFigures(t, recorded.Path(t, folder+"traces-sample10.jsonl"), ingest.Options{}, 336, 0.4134)
	data := readtest.CheckFigures(t, recorded.Path(t, folder+"traces.jsonl"), ingest.Options{}, 3530, 0.42).Trace

	truth := recorded.Table(t, folder+"jobs.csv")[1:]
	if len(truth) != len(data.Jobs) {
		t.Fatalf("%d jobs, want one for each of %d server spans", len(data.Jobs), len(truth))
	}
	// The recording's jobs start with their server spans, and these with their client spans.
	var total float64
	for i, job := range data.Jobs {
		arrival, _ := strconv.ParseFloat(truth[i][2], 64)
		departure, _ := strconv.ParseFloat(truth[i][3], 64)
		want := trace.Job{Arrival: data.Entry(0) + arrival, Departure: data.Entry(0) + departure}
		if data.Queues[job.Queue].Name != truth[i][1] || math.Abs(job.Departure-want.Departure) > 1e-5 || data.Calls[i].Critical != 1 {
			t.Fatalf("job %d is %v with %v, want %v", i, job, data.Calls[i], truth[i])
		}
		total += jobDistance(job, want)
	}
	if mean := total / float64(len(truth)); mean > 0.001 {
		t.Errorf("jobs differ by %v s on average, want at most a millisecond", mean)
	}
}
