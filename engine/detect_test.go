package engine

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/planted"
	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

func fitText(t *testing.T, text []byte, reading ReadOptions, opts FitOptions) *Result {
	t.Helper()
	trace, err := Read([]File{{Name: "log", Reader: bytes.NewReader(text)}}, reading)
	if err != nil {
		t.Fatal(err)
	}
	return mustFit(t, trace, opts)
}

func mustDetect(ctx context.Context, t *testing.T, r *Result, opts DetectOptions) *Detection {
	t.Helper()
	d, err := Detect(ctx, r, opts)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// plantedTable has a busy hidden queue behind q2 and q4. Each task is written by the
// format, from its number, queue, arrival and departure.
func plantedTable(format string) []byte {
	c := planted.Paper([]int{1, 3}, 0.8)
	data, table := c.Draw(600, random.New(1, 0)), []byte("task,queue,arrival,departure\n")
	for i, j := range data.Jobs {
		table = fmt.Appendf(table, format, i, data.Queues[j.Queue].Name, j.Arrival, j.Departure)
	}
	return table
}

const plainRow = "%d,%s,%.4f,%.4f\n"

func TestDetectOnRecordings(t *testing.T) {
	longtest.Skip(t)
	for _, c := range []struct {
		name, queues             string
		held                     bool
		meanService, utilization float64
	}{
		{name: "hidden-lock", queues: "127.0.0.1:23302 127.0.0.1:23304", meanService: 0.1926, utilization: 0.61},
		{name: "hidden-held", queues: "127.0.0.1:23502 127.0.0.1:23504", held: true, meanService: 0.1802, utilization: 0.41},
		{name: "hidden-none"},
		{name: "nginx-replicas"},
	} {
		log := recorded.Bytes(t, "recordings/"+c.name+"/access-msec.log")
		d := mustDetect(t.Context(), t, fitText(t, log, ReadOptions{}, FitOptions{}), DetectOptions{})
		if !d.Tested || !d.Done || d.Found != (c.queues != "") || strings.Join(d.Queues, " ") != c.queues || len(d.Hidden) > 1 {
			t.Fatalf("%s: %+v", c.name, d)
		}
		if d.Found {
			s := d.Hidden[0].Size
			t.Logf("%s: z %.1f, %+v", c.name, d.Candidates[0].Z, *s)
			if s.Held != c.held || math.Abs(s.MeanService.Mean-c.meanService) > 2*s.MeanService.SD || math.Abs(s.Utilization.Mean-c.utilization) > 2*s.Utilization.SD {
				t.Errorf("%s: %+v", c.name, *s)
			}
		}
	}
}

func TestDetectGivesTheVerdictFirstAndCanBeStopped(t *testing.T) {
	longtest.Skip(t)
	r := fitText(t, plantedTable(plainRow), ReadOptions{}, FitOptions{})
	var answers []*Detection
	last := 0.0
	whole := mustDetect(t.Context(), t, r, DetectOptions{Seed: 3, Progress: func(fraction float64, sofar *Detection) {
		if fraction < last || fraction > 1 {
			t.Errorf("the fraction went from %v to %v", last, fraction)
		}
		if last = fraction; sofar != nil {
			answers = append(answers, sofar)
		}
	}})
	if !whole.Done || !slices.Equal(whole.Queues, []string{"q2", "q4"}) || whole.Hidden[0].Size == nil || whole.Candidates[0].PaperZ < 2 {
		t.Fatalf("%+v", whole)
	}
	if len(answers) != 1 || answers[0].Done || !answers[0].Found || answers[0].Hidden[0].Size != nil {
		t.Errorf("answers so far: %+v", answers)
	}
	if again := mustDetect(t.Context(), t, r, DetectOptions{Seed: 3}); !reflect.DeepEqual(again, whole) {
		t.Errorf("the same seed gave %+v", again)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	d := mustDetect(ctx, t, r, DetectOptions{Progress: func(_ float64, sofar *Detection) {
		if sofar != nil {
			cancel()
		}
	}})
	if d.Done || !d.Found || d.Hidden[0].Size != nil || len(d.Warnings) != 1 {
		t.Errorf("stopped after the verdict: %+v", d)
	}
	if d = mustDetect(ctx, t, r, DetectOptions{}); d.Done || d.Tested || !strings.Contains(d.Summary[0], "stopped") {
		t.Errorf("stopped at once: %+v", d)
	}
}

func TestDetectTestsAStatedGroup(t *testing.T) {
	r := fitText(t, plantedTable(plainRow), ReadOptions{}, FitOptions{})
	d := mustDetect(t.Context(), t, r, DetectOptions{Group: []string{"q3", "q1"}})
	if d.Found || len(d.Candidates) != 1 || d.Candidates[0].PaperZ == 0 || !strings.Contains(d.Summary[0], "behind q1 and q3") {
		t.Errorf("%+v", d)
	}
	for _, group := range [][]string{{"q1"}, {"q1", "q1"}, {"q1", "q9"}} {
		_, err := Detect(t.Context(), r, DetectOptions{Group: group})
		if _, refused := errors.AsType[*OptionError](err); !refused {
			t.Errorf("%v: %v", group, err)
		}
	}
	if _, err := Detect(t.Context(), &Result{}, DetectOptions{}); err == nil {
		t.Error("a result with no draws was searched")
	}
}

func TestDetectSaysWhenItCannotTell(t *testing.T) {
	const header = "task,queue,arrival,departure\n"
	apart, nested := []byte(header), []byte(header)
	for i := range 100 {
		apart = fmt.Appendf(apart, "%d,q%d,%d.001,%[3]d.%d\n", i, i%2, 10*i, 100+7*i)
		nested = fmt.Appendf(nested, "%d,q%d,%[1]d.001,%[3]d.5\n%[1]d,db,%[1]d.2,%[1]d.%[4]d\n", i, i%2, i+1, 300+7*i)
	}
	for want, r := range map[string]*Result{
		"has one queue":       fitText(t, plantedTable("%d,web,%.4[3]f,%.4[4]f\n"), ReadOptions{}, FitOptions{}),
		"needs every request": fitText(t, plantedTable(plainRow), ReadOptions{SampleRate: 0.9}, FitOptions{Chains: 1, Sweeps: 4, Set: []string{"*.discipline=ps", "*.servers=1", "*.service=exponential"}}),
		"overlap in time":     fitText(t, apart, ReadOptions{}, FitOptions{}),
		"include calls":       fitText(t, nested, ReadOptions{}, FitOptions{}),
	} {
		d := mustDetect(t.Context(), t, r, DetectOptions{})
		if text := strings.Join(slices.Concat(d.Summary, d.Warnings), " "); d.Tested || d.Found || !d.Done || !strings.Contains(text, want) {
			t.Errorf("want %q: %+v", want, d)
		}
	}
}
