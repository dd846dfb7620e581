package calltree

import (
	"fmt"
	"math"
	"runtime/debug"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestRepairs(t *testing.T) {
	checkExamples(t, []example{
		{"a copy", "1 - web server 0 50; 2 1 web client 10 50 db; 2 1 web client 10 50 db",
			"web 0-10, db 10-50", map[Repair]int{Duplicate: 1}},
		{"late tags", "1 - web server 0 50; 1 - web - - -",
			"web 0-50", map[Repair]int{Duplicate: 1}},
		{"halves of a call under one id", "1 - web server 0 50; 2 1 web client 10 50; 2 1 app server 12 48; 3 2 app client 20 48 db",
			"web 0-10, app 10-20, db 20-48", map[Repair]int{SharedID: 1}},
		{"strangers under one id", "1 - web server 0 90; 2 1 a server 10 40; 2 1 b server 40 90; 3 2 db client 50 90",
			"web 0-10, a 10-40, b 40-50, db 50-90", map[Repair]int{RepeatedID: 1}},
		{"a lost client span", "1 - web server 0 50; 3 2 app server 10 50",
			"web 0-10, app 10-50", map[Repair]int{MissingParent: 1}},
		{"a lost internal span", "1 - web server 0 50; 3 2 web internal 10 40",
			"web 0-50", map[Repair]int{MissingParent: 1}},
		{"a lost root", "2 1 app server 10 50; 3 1 db server 60 70",
			"app 10-50, db 60-70 (0)", map[Repair]int{MissingParent: 2, OutlivesRoot: 1}},
		{"an orphan before the root", "3 2 app server 0 5; 1 - web server 10 50",
			"app 0-5 (0), web 10-50", map[Repair]int{MissingParent: 1}},
		{"parents of zeros and of itself are none", "1 0000 web server 0 50; 2 2 mail server 5 9",
			"web 0-50, mail 5-9 (0)", nil},
		{"ids from zero", "0 - web server 0 50; 1 0 db server 10 50",
			"web 0-10, db 10-50", nil},
		{"a cycle", "2 1 app server 10 50; 1 3 web server 0 50; 3 2 db server 20 50",
			"web 0-10, app 10-20, db 20-50", map[Repair]int{Cycle: 1}},
		{"missing times", "1 - web server 0 50; 2 1 web internal 5 -; 3 2 web client 10 50 db; 4 1 web client 9 8 cache",
			"web 0-10, db 10-50", map[Repair]int{Untimed: 2}},
		{"a clock that is behind", "1 - web server 100 150; 2 1 web client 110 150; 3 2 app server 20 50; 4 3 app client 30 50 db",
			"web 100-110, app 110-120, db 120-140", map[Repair]int{Skew: 1}},
		{"a clock that is ahead", "1 - web server 0 50; 2 1 web client 10 50; 3 2 app server 520 550",
			"web 0-10, app 10-40", map[Repair]int{Skew: 1}},
	})
}

func TestTraceWithNoTimesIsSkipped(t *testing.T) {
	data, report := convert(t, "1 - web server 0 50", "1 - web server 0 -; 2 1 db server - -")
	if data.Tasks() != 1 || report.Skipped.Count != 1 {
		t.Errorf("%d tasks and %d skipped", data.Tasks(), report.Skipped.Count)
	}
}

// calls returns traces in which app works for 20 ms after gaps of 1, 11, 21 and 31 ms.
func calls(skew int) (traces []string) {
	for i := range 20 {
		at := 10_000 + 100*i
		gap := 1 + i%4*10
		traces = append(traces, fmt.Sprintf("1 - web server %d %d; 2 1 web client %d %[2]d; 3 2 app server %[4]d %[5]d",
			at, at+5+gap+21, at+5, at+5+gap+skew, at+5+gap+20+skew))
	}
	return traces
}

func TestSteadySkewKeepsTheGaps(t *testing.T) {
	want, _ := convert(t, calls(0)...)
	for _, skew := range []int{-5000, -8, 8, 5000} {
		got, report := convert(t, calls(skew)...)
		for i := range want.Tasks() {
			if jobsOf(got, i) != jobsOf(want, i) || report.Repairs[Skew].Count != 20 {
				t.Fatalf("skew %d, %d moved:\n got %s\nwant %s", skew, report.Repairs[Skew].Count, jobsOf(got, i), jobsOf(want, i))
			}
		}
	}
}

func TestTimeoutInABacklogIsNotSkew(t *testing.T) {
	data, report := convert(t, append(calls(0), "1 - web server 0 50; 2 1 web client 10 50; 3 2 app server 70 90")...)
	if got := jobsOf(data, 0); got != "web 0-10, app 10-90 (0.5)" || report.Repairs[Skew].Count != 0 {
		t.Errorf("%s, with %d moved", got, report.Repairs[Skew].Count)
	}
}

func TestDeepAndWideTraces(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const n = 100_000
	for name, ids := range map[string]func(i ID) (id, parent ID){
		"chain":   func(i ID) (ID, ID) { return i + 1, i },
		"ring":    func(i ID) (ID, ID) { return i + 1, (i+n-1)%n + 1 },
		"fan":     func(i ID) (ID, ID) { return i + 1, min(i, 1) },
		"orphans": func(i ID) (ID, ID) { return i + 1, min(i, 1) + i%2*2*n },
	} {
		var s Set
		for i := range int64(n) {
			id, parent := ids(ID(i))
			s.Add(Span{Trace: s.Trace([]byte("t")), ID: id, Parent: parent, Start: i, End: 2*n - i, Kind: Server,
				Process: s.Process(Process{Service: fmt.Sprint(min(i, 1+i%2))})})
		}
		if data, _ := build(t, &s); len(data.Jobs) < n/2 {
			t.Errorf("%s: %d jobs", name, len(data.Jobs))
		}
	}
}

// However the spans are tangled, the trace is valid, and its critical path is no
// longer than the response.
func TestAnySpans(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		span := rapid.Custom(func(rt *rapid.T) string {
			pick := func(options string) string { return rapid.SampledFrom(strings.Fields(options)).Draw(rt, options) }
			start := rapid.IntRange(0, 30).Draw(rt, "start")
			return fmt.Sprintln(pick("1 2 3 4 5 6"), pick("- 1 2 3 4 5 ~1 9"), pick("a b c/1 c/2"), pick("- internal server client producer consumer"),
				start, start+rapid.IntRange(-1, 30).Draw(rt, "length"), pick("db a"))
		})
		data, report := convert(t, strings.Join(rapid.SliceOfN(span, 1, 12).Draw(rt, "spans"), ""))
		if report.Tasks+report.Skipped.Count != 1 {
			rt.Fatalf("%+v", report)
		}
		var critical float64
		for j, job := range data.Jobs {
			critical += float64(data.Calls[j].Critical) * (job.Departure - job.Arrival)
		}
		if report.Tasks == 1 && critical > data.Response(0)+1e-7 {
			rt.Fatalf("a critical path of %v in a response of %v: %s", critical, data.Response(0), jobsOf(data, 0))
		}
	})
}

func TestMixedChances(t *testing.T) {
	var s Sample
	for _, of := range []Sampling{{Chance: 0.5}, {Chance: 0.1}, {Limited: true}, {}} {
		s.add(of)
	}
	if math.Abs(s.Rate()-2.0/12) > 1e-12 || s.Stated != 2 || s.Limited != 1 {
		t.Errorf("rate %v of %+v, want 2 in 12", s.Rate(), s)
	}
}
