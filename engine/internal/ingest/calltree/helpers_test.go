package calltree

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

var kindNames = map[string]Kind{"internal": Internal, "server": Server, "client": Client, "producer": Producer, "consumer": Consumer}

// add adds a trace. Spans are separated by semicolons or lines, and written as
// "id parent service[/host] kind start end [peer]" in milliseconds, with - for none.
// A parent that starts with ~ is followed.
func add(s *Set, id, text string) {
	for i, line := range strings.FieldsFunc(text, func(r rune) bool { return r == ';' || r == '\n' }) {
		f := strings.Fields(line)
		if len(f) == 0 {
			continue
		}
		at := func(ms string) int64 {
			x, err := strconv.ParseFloat(ms, 64)
			if err != nil {
				return trace.Unobserved
			}
			return int64(math.Round(x * 1e6))
		}
		service, host, _ := strings.Cut(f[2], "/")
		span := Span{
			Trace: s.Trace([]byte(id)), ID: ParseID([]byte(f[0])), Parent: ParseID([]byte(strings.Trim(f[1], "-~"))), Follows: f[1][0] == '~',
			Process: s.Process(Process{Service: service, Host: host}), Kind: kindNames[f[3]], Start: at(f[4]), End: at(f[5]),
			Place: trace.Place{Line: int32(i + 1)},
		}
		if len(f) > 6 {
			span.Peer = s.Process(Process{Service: f[6]})
		}
		s.Add(span)
	}
}

func build(t testing.TB, s *Set) (*trace.Trace, *Report) {
	t.Helper()
	var b trace.Builder
	report := s.AddJobs(&b, func(int) int32 { return 0 })
	data, odd, err := b.Build()
	if err == nil && report.Tasks > 0 {
		err = data.Check()
	}
	if err != nil || odd != (trace.Oddities{}) || data.Tasks() != report.Tasks {
		t.Fatalf("%v; %+v; %+v", err, odd, report)
	}
	return data, report
}

func convert(t testing.TB, traces ...string) (*trace.Trace, *Report) {
	t.Helper()
	var s Set
	for i, text := range traces {
		add(&s, fmt.Sprint("t", i), text)
	}
	return build(t, &s)
}

// jobsOf writes a task's jobs in milliseconds, with the critical share where it is not 1.
func jobsOf(data *trace.Trace, task int) string {
	var jobs []string
	for j, job := range data.Path(task) {
		text := fmt.Sprintf("%s %.6g-%.6g", data.Queues[job.Queue].Name, job.Arrival*1e3, job.Departure*1e3)
		if share := data.Calls[int(data.Starts[task])+j].Critical; share != 1 {
			text += fmt.Sprintf(" (%.2g)", share)
		}
		jobs = append(jobs, text)
	}
	return strings.Join(jobs, ", ")
}

type example struct {
	name, spans, jobs string
	repairs           map[Repair]int
}

func checkExamples(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			data, report := convert(t, e.spans)
			if got := jobsOf(data, 0); got != e.jobs {
				t.Errorf("\n got %s\nwant %s", got, e.jobs)
			}
			for repair, tally := range report.Repairs {
				if want := e.repairs[Repair(repair)]; tally.Count != want {
					t.Errorf("repair %d was made %d times, want %d", repair, tally.Count, want)
				}
			}
		})
	}
}
