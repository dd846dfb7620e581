package engine

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/internal/longtest"
)

var classSets = flag.Int("class-sets", 4, "sites of each kind on which blame is scored, and false alarms about classes are counted")

func fitRequests(t *testing.T, requests []site.Request, facts ...string) *Result {
	t.Helper()
	trace, err := Read([]File{{Name: "site.csv", Reader: site.Table(requests)}}, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := Fit(t.Context(), trace, FitOptions{Set: facts, Seed: 1, Sweeps: 100})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// shop has a pool of 3 that is 70% busy, mostly with a rare export.
func shop(more ...site.Endpoint) site.Site {
	return site.Site{Servers: []int{3}, Seconds: 200, Endpoints: append([]site.Endpoint{
		{Name: "list", Rate: 10, Mean: 0.02, CV: 0.5},
		{Name: "search", Rate: 3, Mean: 0.2, CV: 0.8},
		{Name: "export", Rate: 0.65, Mean: 2, CV: 0.3},
	}, more...)}
}

func classNamed(t *testing.T, r *Result, name string) ClassResult {
	t.Helper()
	i := slices.IndexFunc(r.Classes, func(c ClassResult) bool { return c.Name == name })
	if i < 0 {
		t.Fatalf("no class is named %q: %+v", name, r.Classes)
	}
	return r.Classes[i]
}

func poolOf(r *Result) string {
	var pools []string
	for _, q := range r.Queues {
		if q.Servers != nil {
			pools = append(pools, strings.TrimSpace(fmt.Sprintf("%s %s %d %s", q.Name, q.Discipline, *q.Servers, strings.Join(q.Priority, " "))))
		}
	}
	slices.Sort(pools)
	return strings.Join(pools, "; ")
}

func causesOf(r *Result) (causes []string) {
	for _, f := range r.Findings {
		causes = append(causes, strings.TrimSpace(f.Cause+" "+f.Class))
	}
	return causes
}

func TestTheCauseOfWaitingIsNamedAndNotItsVictim(t *testing.T) {
	requests := shop().Run(1)
	r := fitRequests(t, requests)
	if causes := causesOf(r); poolOf(r) != "app fcfs 3" || len(causes) == 0 || causes[0] != "class export" || slices.Contains(causes, "model") {
		t.Fatalf("got %s, with %+v", poolOf(r), r.Findings)
	}
	blame, work, waits := map[string]float64{}, map[string]float64{}, map[string]float64{}
	var waited, worked float64
	for i, request := range requests {
		work[request.Name] += request.Departure - request.Start
		waits[request.Name] += request.Start - request.Arrival
		worked += request.Departure - request.Start
		waited += request.Start - request.Arrival
		for name, wait := range site.Behind(requests, i) {
			blame[name] += wait
		}
	}
	for _, c := range r.Classes {
		n := float64(c.Requests)
		for what, pair := range map[string][2]float64{
			"blame": {c.CausedWaitShare, blame[c.Name] / waited}, "share of the work": {c.BusyShare, work[c.Name] / worked},
			"work": {c.Service.Mean, work[c.Name] / n}, "wait": {c.Wait.Mean, waits[c.Name] / n}, "time": {c.Service.Mean + c.Wait.Mean, c.Response.Mean},
		} {
			if math.Abs(pair[0]/pair[1]-1) > 0.02 {
				t.Errorf("%s has the %s %.4f, want %.4f", c.Name, what, pair[0], pair[1])
			}
		}
	}
	for _, slow := range r.Slowest {
		id, _ := strconv.Atoi(slow.ID)
		want := site.Behind(requests, id)
		for _, b := range slow.Behind {
			worst, _ := strconv.Atoi(b.Worst)
			if math.Abs(b.Wait-want[b.Class]) > 0.01 || requests[worst].Name != b.Class {
				t.Errorf("request %s waited behind %+v, want %v", slow.ID, b, want)
			}
			delete(want, b.Class)
		}
		for name, wait := range want {
			if wait > 0.01 {
				t.Errorf("request %s also waited %v behind %s", slow.ID, wait, name)
			}
		}
	}
	for bin := range r.Timeline.Rate {
		total := -r.Timeline.Tiers[0].Wait[bin] - r.Timeline.Tiers[0].Service[bin]
		for _, line := range r.Timeline.Classes {
			total += line.Wait[bin] + line.Service[bin]
		}
		if math.Abs(total) > 1e-9 {
			t.Errorf("in bin %d, classes and tiers differ by %v", bin, total)
		}
	}
}

func TestLinesThatUsedNoPoolAreFound(t *testing.T) {
	longtest.Skip(t)
	for name, c := range map[string]struct {
		more   site.Endpoint
		direct string
	}{
		"instant answers":            {site.Endpoint{Name: "ping", Rate: 5, Mean: 2e-4, CV: 0.5, Pool: site.NoPool}, "ping"},
		"cache hits":                 {site.Endpoint{Name: "search", Rate: 5, Mean: 2e-4, CV: 0.5, Pool: site.NoPool}, "search (direct)"},
		"slow downloads":             {site.Endpoint{Name: "static files", Rate: 5, Mean: 0.1, CV: 2, Pool: site.NoPool}, "static files"},
		"another backend":            {site.Endpoint{Name: "avatar", Rate: 5, Mean: 0.04, CV: 0.5, Pool: site.NoPool}, "avatar"},
		"a health check in the pool": {site.Endpoint{Name: "ping", Rate: 5, Mean: 2e-4, CV: 0.5}, ""},
		"files from the pool":        {site.Endpoint{Name: "static files", Rate: 5, Mean: 0.005, CV: 0.5}, ""},
	} {
		requests := shop(c.more).Run(2)
		r := fitRequests(t, requests)
		var direct string
		for _, class := range r.Classes {
			if class.Direct {
				direct += class.Name
			}
		}
		var pooled, took float64
		for _, request := range requests {
			if request.Pool != site.NoPool {
				pooled++
				took += request.Departure - request.Arrival
			}
		}
		if direct != c.direct || poolOf(r) != "app fcfs 3" || slices.Contains(causesOf(r), "model") {
			t.Errorf("%s: %q is direct, beside %s, with %v", name, direct, poolOf(r), causesOf(r))
		}
		if math.Abs(float64(r.Breakdown.Requests)/pooled-1) > 0.005 || math.Abs(r.Breakdown.Response*pooled/took-1) > 0.005 {
			t.Errorf("%s: the headline has %+v, want %v requests", name, r.Breakdown, pooled)
		}
	}
}

func TestASystemThatIsAllInstantKeepsItsLines(t *testing.T) {
	r := fitRequests(t, site.Site{Servers: []int{2}, Seconds: 20, Endpoints: []site.Endpoint{
		{Name: "get", Rate: 50, Mean: 3e-4, CV: 0.5}, {Name: "set", Rate: 20, Mean: 5e-4, CV: 0.5},
	}}.Run(1))
	if len(r.Queues) != 1 || r.Breakdown.Requests != r.Tasks.Observed {
		t.Errorf("got %+v and %+v", r.Queues, r.Breakdown)
	}
}

func jobQueues(servers []int, pools, ranks [4]int) site.Site {
	s := site.Site{Servers: servers, Seconds: 150}
	for i, e := range []site.Endpoint{
		{Name: "Pay", Queue: "urgent", Rate: 4, Mean: 0.12, CV: 0.5}, {Name: "Mail", Queue: "usual", Rate: 3, Mean: 0.25, CV: 0.5},
		{Name: "Resize", Queue: "media", Rate: 2, Mean: 0.35, CV: 0.7}, {Name: "Report", Queue: "bulk", Rate: 1, Mean: 0.8, CV: 0.4},
	} {
		e.Pool, e.Rank = pools[i], ranks[i]
		s.Endpoints = append(s.Endpoints, e)
	}
	return s
}

func TestNamedQueuesThatShareAPool(t *testing.T) {
	longtest.Skip(t)
	for want, s := range map[string]site.Site{
		"workers fcfs 4":                                         jobQueues([]int{4}, [4]int{}, [4]int{}),
		"workers fcfs 3 Report Pay Resize Mail":                  jobQueues([]int{3}, [4]int{}, [4]int{1, 3, 2, 0}),
		"bulk fcfs 1; workers fcfs 3":                            jobQueues([]int{3, 1}, [4]int{0, 0, 0, 1}, [4]int{}),
		"workers fcfs 2 Pay Mail; workers-2 fcfs 2":              jobQueues([]int{2, 2}, [4]int{0, 0, 1, 1}, [4]int{0, 1, 0, 0}),
		"bulk fcfs 1; media fcfs 1; urgent fcfs 1; usual fcfs 1": jobQueues([]int{1, 1, 1, 1}, [4]int{0, 1, 2, 3}, [4]int{}),
	} {
		if r := fitRequests(t, s.Run(3)); poolOf(r) != want || slices.Contains(causesOf(r), "model") {
			t.Errorf("got %s with %v, want %s", poolOf(r), causesOf(r), want)
		}
	}
	if r := fitRequests(t, jobQueues([]int{4}, [4]int{}, [4]int{}).Run(3), "bulk.servers=1"); !slices.ContainsFunc(r.Queues, func(q QueueResult) bool { return q.Name == "bulk" }) {
		t.Errorf("a queue that a fact names was merged: %s", poolOf(r))
	}
}

func TestAPriorityWithinOneQueueHasLevels(t *testing.T) {
	s := shop()
	s.Endpoints[1].Rank, s.Endpoints[2].Rank = 1, 1
	q := fitRequests(t, s.Run(1)).Queues[0]
	if len(q.Priority) != 3 || q.Priority[0] != "list" || !slices.Equal(q.PriorityLevels, []int{1, 2, 2}) {
		t.Errorf("got %v at %v", q.Priority, q.PriorityLevels)
	}
}

func TestAChangeOfMixIsNoSlowdownAndOneOfCodeNamesItsClass(t *testing.T) {
	longtest.Skip(t)
	changed := func(change func(e []site.Endpoint)) []string {
		s := shop()
		s.Servers, s.Seconds, s.Change = []int{8}, 300, 150
		change(s.Endpoints)
		return causesOf(fitRequests(t, s.Run(1)))
	}
	for name, c := range map[string]struct {
		change func(e []site.Endpoint)
		want   []string
	}{
		"more searches": {func(e []site.Endpoint) { e[0].LaterRate, e[1].LaterRate = 0.3, 3 }, nil},
		"slower search": {func(e []site.Endpoint) { e[1].LaterMean = 2.5 }, []string{"slowdown search"}},
		"slower all":    {func(e []site.Endpoint) { e[0].LaterMean, e[1].LaterMean, e[2].LaterMean = 1.7, 1.7, 1.7 }, []string{"slowdown"}},
	} {
		if got := changed(c.change); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// replicas sends the third of three replicas the given multiple of the searches, and of the work for each request.
func replicas(searches, slowness float64) site.Site {
	s := site.Site{Servers: []int{4, 4, 4}, Seconds: 100}
	for i := range 3 {
		list := site.Endpoint{Name: "list", Queue: "web" + strconv.Itoa(i), Pool: i, Rate: 6, Mean: 0.02, CV: 0.5}
		search := site.Endpoint{Name: "search", Queue: list.Queue, Pool: i, Rate: 1, Mean: 0.2, CV: 0.8}
		if i == 2 {
			search.Rate *= searches
			search.Mean *= slowness
			list.Mean *= slowness
		}
		s.Endpoints = append(s.Endpoints, list, search)
	}
	return s
}

func TestAReplicaThatGetsHeavierRequestsIsNotSlow(t *testing.T) {
	if causes := causesOf(fitRequests(t, replicas(6, 1).Run(1))); causes != nil {
		t.Errorf("with more searches: %v", causes)
	}
	// Its mean is below the others', since it gets so few searches.
	if r := fitRequests(t, replicas(0.1, 1.6).Run(1)); !slices.Equal(causesOf(r), []string{"replica"}) || r.Findings[0].Queue != "web2" {
		t.Errorf("with slower work: %+v", r.Findings)
	}
}

func TestOneFreakRequestDoesNotMoveAFit(t *testing.T) {
	s := site.Site{Servers: []int{4}, Seconds: 200, Endpoints: []site.Endpoint{{Name: "list", Rate: 15, Mean: 0.15, CV: 0.5}}}
	for _, servers := range []int{4, 1000} {
		s.Servers[0] = servers
		requests := s.Run(1)
		plain := fitRequests(t, requests)
		freak := site.Request{Endpoint: &s.Endpoints[0], Arrival: 20, Departure: 170}
		r := fitRequests(t, append(requests, freak))
		id := strconv.Itoa(len(requests))
		if !slices.ContainsFunc(r.Notes, func(n Note) bool { return n.Code == "freak" && strings.Contains(n.Text, id) }) || r.Slowest[0].ID != id {
			t.Errorf("%d servers: it is not named: %+v", servers, r.Notes)
		}
		if poolOf(r) != poolOf(plain) || !slices.Equal(causesOf(r), causesOf(plain)) {
			t.Errorf("%s with %v became %s with %v", poolOf(plain), causesOf(plain), poolOf(r), causesOf(r))
		}
		for what, of := range map[string]func(*Result) float64{
			"mean service":      func(r *Result) float64 { return r.Queues[0].MeanService.Mean },
			"cv":                func(r *Result) float64 { return r.Queues[0].CV.Mean },
			"headline":          func(r *Result) float64 { return r.Breakdown.Response },
			"tail":              func(r *Result) float64 { return r.Tail.Response },
			"work of its class": func(r *Result) float64 { return classNamed(t, r, "list").Service.Mean },
		} {
			if math.Abs(of(r)/of(plain)-1) > 0.02 {
				t.Errorf("%d servers: the %s moved from %v to %v", servers, what, of(plain), of(r))
			}
		}
	}
}

// Each kind of site lacks something that could be claimed of it. Of all of them together, at most 5% may get a claim.
func TestFalseAlarmsAboutClasses(t *testing.T) {
	longtest.Skip(t)
	alike := site.Site{Servers: []int{3}, Seconds: 100}
	for i := range 12 {
		alike.Endpoints = append(alike.Endpoints, site.Endpoint{Name: "page" + string(rune('a'+i)), Rate: 8 / float64(i+1), Mean: 0.1, CV: 1.5})
	}
	calm, ramp := shop(), jobQueues([]int{2, 2, 2, 2}, [4]int{0, 1, 2, 3}, [4]int{})
	calm.Servers = []int{7}
	ramp.Change = 75
	for i := range ramp.Endpoints {
		ramp.Endpoints[i].LaterRate = 2
	}
	arranged := func(r *Result, queues int) bool {
		return len(r.Queues) != queues || slices.ContainsFunc(r.Queues, func(q QueueResult) bool { return q.Priority != nil })
	}
	besides := func(r *Result, allowed ...string) bool {
		return slices.ContainsFunc(causesOf(r), func(cause string) bool { return !slices.Contains(allowed, cause) })
	}
	alarms, sets := 0, 0
	for name, c := range map[string]struct {
		site  site.Site
		wrong func(r *Result) bool
	}{
		"like classes in a busy pool":      {alike, func(r *Result) bool { return arranged(r, 1) || besides(r, "load") }},
		"a mix in a busy pool":             {shop(), func(r *Result) bool { return arranged(r, 1) || besides(r, "load", "class export") }},
		"a mix in a calm pool":             {calm, func(r *Result) bool { return arranged(r, 1) || besides(r) }},
		"replicas with different mixes":    {replicas(4, 1), func(r *Result) bool { return arranged(r, 3) || besides(r) }},
		"queues whose loads rise together": {ramp, func(r *Result) bool { return arranged(r, 4) || besides(r, "load") }},
	} {
		own := 0
		for seed := range uint64(*classSets) {
			if r := fitRequests(t, c.site.Run(100+seed)); c.wrong(r) {
				own++
				t.Logf("%s, seed %d: %s, %v", name, seed, poolOf(r), causesOf(r))
			}
		}
		t.Logf("%s: %d of %d", name, own, *classSets)
		alarms += own
		sets += *classSets
	}
	if 20*alarms > sets {
		t.Errorf("%d of %d sites got a false claim", alarms, sets)
	}
}
