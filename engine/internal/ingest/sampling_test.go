package ingest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/saved"
)

const sample = "arrival,departure\n1,2\n12,13\n17,18\n25,26\n"

func withCounts(opts ingest.Options, counts string) ingest.Options {
	opts.Counts = &ingest.File{Name: "counts", Reader: strings.NewReader(counts)}
	return opts
}

func TestReadCounts(t *testing.T) {
	for _, text := range []string{
		"unix_time,requests\n1769860801,3\n1769860800.5,0\n",
		"1769860800500,0\n1769860801000,3.0\n",
		"Traffic\nstart;n\n1769860800,5;0\n1769860801;3\n",
		"2026-01-31 12:00:00.5,0\n2026-01-31T12:00:01Z,3\n",
	} {
		counts, err := ingest.ReadCounts("counts", strings.NewReader(text), 1769860800)
		if got := fmt.Sprint(counts); err != nil || got != "[{0.5 0} {1 3}]" {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
}

func TestCountsOnATrace(t *testing.T) {
	for _, c := range []struct {
		opts         ingest.Options
		counts, want string
	}{
		{ingest.Options{}, "0,11\n10,22\n20,11\n", "[{0 11} {10 22} {20 11}]"},
		// Half of the second interval: its one observed task, and half of its 20 hidden.
		{ingest.Options{From: "14"}, "0,11\n10,22\n20,11\n", "[{15 11} {20 11} {30 0}]"},
		{ingest.Options{Until: "9"}, "0,11\n5,0\n", "[{0 11} {5 0}]"},
		// Far too many went unobserved before the trace for it to have been running.
		{ingest.Options{}, "-10,9000\n0,11\n10,22\n20,11\n", "[{0 11} {10 22} {20 11}]"},
	} {
		if got := fmt.Sprint(readtest.MustRead(t, withCounts(c.opts, c.counts), sample).Trace.Counts); got != c.want {
			t.Errorf("%q: got %s, want %s", c.counts, got, c.want)
		}
	}
}

func TestBrokenCounts(t *testing.T) {
	for _, c := range []struct {
		counts string
		line   int
		cause  string
	}{
		{"", 0, "empty"},
		{"0,40\n", 0, "two rows"},
		{"0,10\n10,-1\n", 2, "whole number"},
		{"0,10\n10,2.5\n", 2, "whole number"},
		{"0;10\n10;1.000\n", 2, "separators"},
		{"NaN,10\n10,2\n20,2\n", 1, `"NaN"`},
		{"0,10\n10,2\n0,3\n", 3, "line 1"},
		{"0,10,1\n", 1, "two cells"},
		{"0,10\n10,1\n20,10\n", 0, "from 10 counts fewer"},
		{"0,10\n10,10\n", 0, "run from 0 to 20"},
		{"1769860800,10\n1769860900,10\n", 0, "trace's clock"},
	} {
		_, err := readtest.Read(withCounts(ingest.Options{}, c.counts), sample)
		readtest.WantInputError(t, err, c.line, c.cause)
	}
}

func TestSampleRate(t *testing.T) {
	if share := readtest.MustRead(t, ingest.Options{SampleRate: 0.25}, sample).Trace.ObservedShare(); share != 0.25 {
		t.Errorf("share %v, want 0.25", share)
	}
	_, err := readtest.Read(ingest.Options{SampleRate: 0.25}, readtest.Fixture(t, "table.csv"))
	readtest.WantInputError(t, err, 0, "counter column")
}

func TestSavedAnalysisTakesANewSampling(t *testing.T) {
	var file strings.Builder
	analysis := saved.Analysis{Trace: readtest.MustRead(t, ingest.Options{}, sample).Trace}
	if err := analysis.Write(&file); err != nil {
		t.Fatal(err)
	}
	if r := readtest.MustRead(t, ingest.Options{SampleRate: 0.5}, file.String()); r.Trace.SampleRate != 0.5 {
		t.Errorf("sample rate %v, want 0.5", r.Trace.SampleRate)
	}
	if r := readtest.MustRead(t, withCounts(ingest.Options{}, "0,5\n15,7\n"), file.String()); len(r.Trace.Counts) != 2 {
		t.Errorf("counts %v, want two intervals", r.Trace.Counts)
	}
}
