package calltree

import (
	"fmt"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

func TestVisits(t *testing.T) {
	checkExamples(t, []example{
		{name: "the gap before a server span is the callee's",
			spans: "1 - web server 0 100; 2 1 web client 10 80; 3 2 app server 30 78",
			jobs:  "web 0-10, app 10-78, web 80-100"},
		{name: "internal spans are looked through",
			spans: "1 - web server 0 100; 2 1 web internal 5 95; 3 2 web client 10 80 db",
			jobs:  "web 0-10, db 10-80, web 80-100"},
		{name: "a client span in a process of its own",
			spans: "1 - web server 0 50; 2 1 redis client 10 50; 3 2 redis internal 20 30",
			jobs:  "web 0-10, redis 10-50"},
		{name: "a callee with no name",
			spans: "1 - web server 0 50; 2 1 web client 10 50",
			jobs:  "web 0-10, called by web 10-50"},
		{name: "a callee with the name of a traced service",
			spans: "1 - auth server 0 50; 2 1 auth client 10 50 auth",
			jobs:  "auth 0-10, auth (untraced) 10-50"},
		{name: "a query outside any request",
			spans: "1 - web client 0 50 db",
			jobs:  "db 0-50"},
		{name: "nested server spans are one visit",
			spans: "1 - web server 0 100; 2 1 web server 1 99",
			jobs:  "web 0-100"},
		{name: "sidecars count no time twice",
			spans: "1 - proxy server 0 100; 2 1 app server 5 100; 3 2 app client 40 100; 4 3 proxy client 42 99 db",
			jobs:  "proxy 0-5, app 5-40, db 40-99"},
		{name: "a gateway that reports only its client span",
			spans: "1 - gateway client 0 100; 2 1 app server 20 97",
			jobs:  "app 0-97, gateway 97-100"},
		{name: "a service that calls itself",
			spans: "1 - web server 0 50; 2 1 web client 10 50; 3 2 web server 11 49",
			jobs:  "web 0-10, web 10-49"},
		{name: "phases of a call are not calls",
			spans: "1 - web server 0 50; 2 1 web client 10 50 search; 3 2 web client 11 15 dns; 4 2 web client 15 49 host",
			jobs:  "web 0-10, search 10-50"},
		{name: "of nested client spans the one with the answer is the call",
			spans: "1 - web server 0 50; 2 1 web client 10 50; 3 2 web client 20 50; 4 3 app server 22 50",
			jobs:  "web 0-20, app 20-50"},
		{name: "a retry under one client span",
			spans: "1 - web server 0 90; 2 1 web client 10 90; 3 2 app/a server 15 30; 4 2 app/b server 50 88",
			jobs:  "web 0-10, a 10-30, web 30-50, b 50-88"},
		{name: "no kinds",
			spans: "1 - web/a - 0 90; 2 1 web/a - 5 90; 3 2 web/a - 10 90; 4 3 web/b - 20 88; 5 4 web/b - 30 40",
			jobs:  "a 0-10, b 10-88"},
		{name: "a visit that only waits is still a job",
			spans: "1 - web server 0 50; 2 1 web client 0 50 db",
			jobs:  "web 0-0, db 0-50"},
		{name: "a call that timed out is on the path until then",
			spans: "1 - web server 0 50; 2 1 web client 10 50; 3 2 app server 12 90",
			jobs:  "web 0-10, app 10-90 (0.5)", repairs: map[Repair]int{OutlivesRoot: 1}},
	})
}

func TestWorkThatIsNotAwaited(t *testing.T) {
	outlives := map[Repair]int{OutlivesRoot: 1}
	checkExamples(t, []example{
		{"a message waits from when it is sent", "1 - web server 0 20; 2 1 web producer 5 6; 3 2 worker consumer 50 90", "web 0-20, worker 6-90 (0)", outlives},
		{"a call that is left running", "1 - web server 0 20; 2 1 web client 5 90 db", "web 0-20, db 5-90 (0)", outlives},
		{"work after the answer", "1 - web server 0 20; 2 1 web internal 18 90; 3 2 web client 50 90 db", "web 0-20, web 20-50 (0), db 50-90 (0)", outlives},
		{"a span that follows from another", "1 - web server 0 20; 2 ~1 mail server 5 15", "web 0-20, mail 5-15 (0)", nil},
	})
}

func TestCriticalPath(t *testing.T) {
	checkExamples(t, []example{
		{name: "the slower of two",
			spans: "1 - web server 0 100; 2 1 web client 10 90 a; 3 1 web client 10 40 b",
			jobs:  "web 0-10, b 10-40 (0), a 10-90, web 90-100"},
		{name: "staggered calls",
			spans: "1 - web server 0 100; 2 1 web client 10 50 a; 3 1 web client 20 100 b",
			jobs:  "web 0-10, a 10-50 (0.25), b 20-100"},
		{name: "a pool: the call that freed the slot, not the one still running",
			spans: "1 - web server 0 100; 2 1 web client 10 40 a; 3 1 web client 10 70 b; 4 1 web client 40.2 100 c",
			jobs:  "web 0-10, a 10-40, b 10-70 (0), c 40.2-100"},
		{name: "the path runs on into a callee, and only into the one on it",
			spans: `1 - web server 0 100; 2 1 a server 10 100; 3 2 a client 30 100 db
				4 1 b server 10 60; 5 4 b client 20 60 cache`,
			jobs: "web 0-10, b 10-20 (0), a 10-30, cache 20-60 (0), db 30-100"},
	})
}

func TestReleaseAndResponse(t *testing.T) {
	data, _ := convert(t, "1 - web server 0 100; 2 1 web client 10 80; 3 2 app server 30 78; 4 1 web client 90 500 mail")
	var releases []float64
	for _, call := range data.Calls {
		releases = append(releases, call.Release)
	}
	if !slices.Equal(releases, []float64{0.1, 0.078, 0.1, 0.5}) || data.Response(0) != 0.1 || data.Exit(0) != 0.5 {
		t.Errorf("releases %v, response %v, exit %v", releases, data.Response(0), data.Exit(0))
	}
}

func TestStepsAreKeptOrDroppedAsAClass(t *testing.T) {
	var traces []string
	for i := range 40 {
		// The step after the cache is work, though brief once; that after the database is not, though long once.
		work := 30.0
		tail := 0.1
		if i == 0 {
			work = 0.1
			tail = 5
		}
		traces = append(traces, fmt.Sprintf("1 - web server %d %v; 2 1 web client 1020 1030 cache; 3 1 web client %v 1100 db", 1000+i/39, 1100+tail, 1030+work))
	}
	data, _ := convert(t, traces...)
	for i := range data.Tasks() {
		if path := data.Path(i); len(path) != 4 || data.Queues[path[3].Queue].Name != "db" {
			t.Fatalf("task %d has %s", i, jobsOf(data, i))
		}
	}
}

func TestQueueNames(t *testing.T) {
	var s Set
	for i, p := range []Process{
		{Service: "a", Instance: "one", Host: "h1"},
		{Service: "b", Host: "h1", Address: "10.0.0.1"},
		{Service: "c", Host: "h1"}, {Service: "c", Host: "h2"},
		{Service: "d", Host: "h1"}, {Service: "d", Host: "h3"},
		{Service: "e", Host: "h4", Address: "10.0.0.2"}, {Service: "e", Host: "h4", Address: "10.0.0.3"},
		{Service: "f", Instance: "0"}, {Service: "g", Instance: "0"},
		{Service: "h", Instance: "b"},
		{},
	} {
		s.Add(Span{Trace: s.Trace([]byte{'t', byte(i)}), ID: 1, Process: s.Process(p), End: 1})
	}
	data, _ := build(t, &s)
	want := []trace.Queue{
		{Name: "one", Tier: "a"}, {Name: "b", Tier: "b"}, {Name: "c@h1", Tier: "c"}, {Name: "h2", Tier: "c"}, {Name: "d@h1", Tier: "d"}, {Name: "h3", Tier: "d"},
		{Name: "e@10.0.0.2", Tier: "e"}, {Name: "e@10.0.0.3", Tier: "e"}, {Name: "f@0", Tier: "f"}, {Name: "g@0", Tier: "g"}, {Name: "h@b", Tier: "h"},
		{Name: "unknown", Tier: "unknown"},
	}
	if !slices.Equal(data.Queues, want) {
		t.Errorf("\n got %v\nwant %v", data.Queues, want)
	}
}
