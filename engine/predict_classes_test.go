package engine

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/internal/longtest"
)

// store has a pool of 3 that is 61% busy. Exports are a seventh of its requests, and over half of its work.
func store(seconds float64) site.Site {
	return site.Site{Servers: []int{3}, Seconds: seconds, Endpoints: []site.Endpoint{
		{Name: "list", Rate: 8, Mean: 0.03, CV: 0.5},
		{Name: "search", Rate: 4, Mean: 0.15, CV: 0.8},
		{Name: "export", Rate: 2, Mean: 0.5, CV: 0.4},
	}}
}

// The places of its endpoints.
const (
	listing = iota
	searching
	exporting
)

// A siteEdit changes the endpoints or the pools of a site.
type siteEdit func(*site.Site)

func edited(s site.Site, edits ...siteEdit) site.Site {
	s.Endpoints = slices.Clone(s.Endpoints)
	s.Servers = slices.Clone(s.Servers)
	for _, edit := range edits {
		edit(&s)
	}
	return s
}

func asItIs(*site.Site) {}

func withFiles(s *site.Site) {
	s.Endpoints = append(s.Endpoints, site.Endpoint{Name: "static files", Rate: 10, Mean: 2e-4, CV: 0.5, Pool: site.NoPool})
}

func byPriority(s *site.Site) {
	for i := range s.Endpoints {
		s.Endpoints[i].Rank = i
	}
}

// withDatabase sends searches and exports on to one more server, which is then 52% busy, mostly with searches.
func withDatabase(s *site.Site) {
	s.Servers = append(s.Servers, 1)
	s.Endpoints[searching].Then = &site.Endpoint{Queue: "db", Pool: 1, Mean: 0.1, CV: 0.7}
	s.Endpoints[exporting].Then = &site.Endpoint{Queue: "db", Pool: 1, Mean: 0.06, CV: 0.7}
}

// withLateExports has exports come three times as often in the second half, when the pool is 78% busy.
func withLateExports(s *site.Site) {
	s.Change = s.Seconds / 2
	s.Endpoints[exporting].Rate = 1
	s.Endpoints[exporting].LaterRate = 3
}

func withBatchedExports(s *site.Site) {
	s.Endpoints[exporting].Batch = 4
	s.Endpoints[exporting].Rate = 1.5
}

func faster(endpoint int, speed float64) siteEdit {
	return func(s *site.Site) {
		e := &s.Endpoints[endpoint]
		e.Mean /= speed
		if e.Then != nil {
			e.Then = new(*e.Then)
			e.Then.Mean /= speed
		}
	}
}

func busier(factor float64, endpoints ...int) siteEdit {
	return func(s *site.Site) {
		for _, i := range endpoints {
			s.Endpoints[i].Rate *= factor
		}
	}
}

// apart gives an endpoint the first pool, to itself.
func apart(endpoint, servers int) siteEdit {
	return func(s *site.Site) {
		s.Servers = slices.Insert(s.Servers, 0, servers)
		for i := range s.Endpoints {
			e := &s.Endpoints[i]
			if i != endpoint && e.Pool != site.NoPool {
				e.Pool++
			}
			if e.Then != nil {
				e.Then = new(*e.Then)
				e.Then.Pool++
			}
		}
	}
}

// rerun returns the mean and the p95 of each endpoint that uses a pool, and under "" those of all together.
func rerun(s site.Site, seconds float64) map[string][2]float64 {
	s.Change *= seconds / s.Seconds
	s.Seconds = seconds
	responses := map[string][]float64{}
	for _, r := range s.Run(1000) {
		if r.Pool != site.NoPool {
			responses[r.Name] = append(responses[r.Name], r.Response())
			responses[""] = append(responses[""], r.Response())
		}
	}
	metrics := map[string][2]float64{}
	for name, times := range responses {
		slices.Sort(times)
		metrics[name] = [2]float64{stat.Mean(times, nil), stats.Quantile(times, 0.95)}
	}
	return metrics
}

// responseFor takes "" for the whole.
func responseFor(t *testing.T, f *Forecast, name string) *Latency[Estimate] {
	t.Helper()
	response := f.Response
	if name != "" {
		response = f.Classes[slices.IndexFunc(f.Classes, func(c ClassForecast) bool { return c.Name == name })].Response
	}
	if response == nil {
		t.Fatalf("there is no forecast for %q: %q", name, f.Summary)
	}
	return response
}

const (
	noChange     = "class:list.speed=1"
	fasterExport = "class:export.speed=2"
	moreSearches = "class:search.load=1.3"
	exportsApart = "class:export.pool=3"
)

var whatIfs = map[string]siteEdit{noChange: asItIs, fasterExport: faster(exporting, 2), moreSearches: busier(1.3, searching), exportsApart: apart(exporting, 3)}

// The log has 10,000 exports, and a rerun 60,000. That leaves errors of about 4% and 2% in a mean response.
// `make calibrate-forecasts` tries every change on every site.
func TestWhatIfsMatchReruns(t *testing.T) {
	longtest.Skip(t)
	for name, c := range map[string]struct {
		edit    siteEdit
		changes []string
	}{
		"static files":   {withFiles, []string{fasterExport}},
		"priority":       {byPriority, []string{fasterExport, moreSearches}},
		"two tiers":      {withDatabase, []string{exportsApart}},
		"a changing mix": {withLateExports, []string{moreSearches}},
		"batches":        {withBatchedExports, []string{noChange}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := edited(store(5000), c.edit)
			r := fitRequests(t, s.Run(1))
			if *forecastSets > 0 {
				c.changes = slices.Sorted(maps.Keys(whatIfs))
			}
			for _, change := range c.changes {
				f := earlyAnswer(t, r, PredictOptions{Change: []string{change}}, 2)
				var worst [2]float64
				for class, want := range rerun(edited(s, whatIfs[change]), 30_000) {
					got := responseFor(t, f, class)
					for m, miss := range []float64{got.Mean.Mean/want[0] - 1, got.P95.Mean/want[1] - 1} {
						worst[m] = max(worst[m], math.Abs(miss))
						if math.Abs(miss) > 0.12 {
							t.Errorf("%s: the %s of %q is off by %+.0f%%", change, []string{"mean", "p95"}[m], class, 100*miss)
						}
					}
				}
				t.Logf("%s: at worst, a mean is off by %.1f%% and a p95 by %.1f%%", change, 100*worst[0], 100*worst[1])
			}
		})
	}
}

// A log of four minutes is itself up to a quarter off its system's mean, and the forecast is of that mean.
func TestRecordedSitesAreForecastAsTheyWere(t *testing.T) {
	longtest.Skip(t)
	for _, name := range []string{"site-base", "site-mix", "site-deploy"} {
		r := mustFit(t, readRecorded(t, "recordings/"+name+"/access.log", ReadOptions{}), FitOptions{})
		f := earlyAnswer(t, r, PredictOptions{}, 2)
		within(t, name+": the recorded mean", f.Recorded.Mean, r.Breakdown.Response, 1e-6)
		within(t, name+": the mean", f.Response.Mean.Mean, f.Recorded.Mean, 0.25)
		if len(f.Classes) != len(r.Classes) || len(f.Notes) != len(r.Notes)+1 { // which says that it was stopped
			t.Fatalf("%s: got %+v, with %q", name, f.Classes, f.Warnings)
		}
		for i, c := range f.Classes {
			if c.Name != r.Classes[i].Name || c.Direct != r.Classes[i].Direct {
				t.Errorf("%s: %+v is not in its place", name, c)
			}
			// Chance in the log is about as large as the doubt about the system.
			e := responseFor(t, f, c.Name).Mean
			if math.Abs(e.Mean-c.Recorded.Mean) > 2*math.Sqrt2*e.SD+1e-4 {
				t.Errorf("%s: %s is forecast at %+v, and was %v", name, c.Name, e, c.Recorded.Mean)
			}
		}
	}
}

func TestCapacityAndSizingFollowTheChangesToClasses(t *testing.T) {
	longtest.Skip(t)
	r := fitRequests(t, edited(store(600), withFiles).Run(1))
	// All 24 requests a second bring 1.84 s of work, and exports 1 s of that.
	for change, want := range map[string]struct {
		rate, capacity float64
		bottleneck     string
	}{
		noChange:                     {24, 24 * 3 / 1.84, "app"},
		fasterExport:                 {24, 24 * 3 / 1.34, "app"},
		"class:export.load=0":        {22, 22 * 3 / 0.84, "app"},
		"class:export.load=3":        {28, 28 * 3 / 3.84, "app"},
		"class:static files.load=11": {124, 124 * 3 / 1.84, "app"},
		"class:export.pool=2":        {24, 24 * 2 / 1, "app for export"},
	} {
		f := roughly(t, r, PredictOptions{Change: []string{change}})
		within(t, change+": the rate", f.Rate, want.rate, 0.03)
		within(t, change+": the capacity", f.Capacity.Mean, want.capacity, 0.06)
		if f.Bottleneck != want.bottleneck || f.Stable != (want.rate < want.capacity) || (f.Classes[0].Response != nil) != (f.Stable && change != "class:export.load=0") {
			t.Errorf("%s: got %q, with %+v", change, f.Summary, f.Classes[0])
		}
	}
	// One server cannot keep up with 1.5 s of exports a second, and with two the mean is about 0.3 s.
	f := earlyAnswer(t, r, PredictOptions{Change: []string{"class:export.pool=1", "class:export.load=1.5"}, Target: "mean=210ms", Curve: true}, 4)
	if f.Sizing == nil || !slices.Equal(f.Sizing.Additions, []Addition{{"app for export", 2, 3}}) || f.Queues[len(f.Queues)-1].Class != "export" {
		t.Errorf("got %q", f.Summary)
	}
}

// The class that is served first feels little of the last few percent of the load, where waits are scaled up from a lighter one.
func TestPriorityHoldsNearCapacity(t *testing.T) {
	s := edited(store(1500), byPriority)
	f := roughly(t, fitRequests(t, s.Run(1)), PredictOptions{Load: 1.55})
	want := rerun(edited(s, busier(1.55, listing, searching, exporting)), 2000)
	for _, class := range []string{"list", "search"} {
		within(t, class, responseFor(t, f, class).Mean.Mean, want[class][0], 0.12)
	}
}

// Two upstreams of one tier, of which one serves only the exports.
func TestAClassKeepsToItsOwnReplica(t *testing.T) {
	s := edited(store(1500), apart(exporting, 2))
	s.Endpoints[exporting].Queue = "reports"
	table := strings.NewReplacer("queue,", "tier,queue,", ",app,", ",upstream,app,", ",reports,", ",upstream,reports,").Replace(site.Table(s.Run(1)).String())
	r := mustFit(t, mustRead(t, table, ReadOptions{}), FitOptions{})
	f := roughly(t, r, PredictOptions{Change: []string{"class:export.load=1.3"}})
	want := rerun(edited(s, busier(1.3, exporting)), 10_000)
	for _, class := range []string{"list", "export"} {
		within(t, class, responseFor(t, f, class).Mean.Mean, want[class][0], 0.12)
	}
	if f.Queues[0].Tier != f.Queues[1].Tier || f.Bottleneck != "reports" {
		t.Errorf("got %+v", f.Queues)
	}
	f = roughly(t, r, PredictOptions{Change: []string{"class:export.pool=9", "upstream for export.replicas=2"}})
	within(t, "an export with no waiting", responseFor(t, f, "export").Mean.Mean, 0.5, 0.05)
}

// An export holds one of the app's 3 workers for 0.82 s, and a listing for 0.04 s, nearly all of it at the database.
func TestAClassTakesItsHeldTimeToItsOwnPool(t *testing.T) {
	m := mustModel(t, `{"version": 2, "queues": [{"name": "app", "discipline": "fcfs", "servers": 3, "holds": true, "mean": 0.02},
		{"name": "db", "discipline": "delay", "service": "gamma", "mean": 0.02, "cv": 0.5, "classes": {"export": {"mean": 0.8}}}],
		"routes": {"start": ["app"], "app": ["db"], "db": ["end"]}, "classes": [{"name": "list", "share": 0.8}, {"name": "export", "share": 0.2}]}`)
	r := mustFit(t, mustSimulate(t, m, SimulateOptions{Rate: 8, Tasks: 8000, Seed: 1}).Trace(), FitOptions{Model: m})
	for change, want := range map[string]float64{noChange: 3 / (0.8*0.04 + 0.2*0.82), fasterExport: 3 / (0.8*0.04 + 0.2*0.41), "class:export.pool=4": 4 / (0.2 * 0.82)} {
		within(t, change+": the capacity", roughly(t, r, PredictOptions{Change: []string{change}}).Capacity.Mean, want, 0.08)
	}
}

// The times of a class that are all equal have no shape to resample.
func TestAClassOfEqualTimesIsForecast(t *testing.T) {
	s := store(100)
	s.Endpoints = append(s.Endpoints, site.Endpoint{Name: "ping", Rate: 3, Mean: 0.01})
	f := roughly(t, fitRequests(t, s.Run(1)), PredictOptions{Change: []string{"app.servers=50"}})
	within(t, "its p99", responseFor(t, f, "ping").P99.Mean, 0.01, 0.15)
}

func TestAScheduleIsForecastByClass(t *testing.T) {
	r := fitRequests(t, edited(store(300), withFiles).Run(1))
	schedule := &File{Name: "day.csv", Reader: strings.NewReader("0,2400\n100,1\n101,2400\n201,0\n")}
	f := roughly(t, r, PredictOptions{Schedule: schedule, Change: []string{"class:export.load=0.5", "class:export.speed=2"}})
	want := rerun(edited(store(300), busier(0.5, exporting), faster(exporting, 2)), 3000)
	within(t, "the first interval", f.Bins[0].Response.Mean, want[""][0], 0.12)
	within(t, "an export", responseFor(t, f, "export").Mean.Mean, want["export"][0], 0.12)
}

func TestAForecastUnderAliasesNamesNoClass(t *testing.T) {
	r := fitRequests(t, edited(store(200), byPriority, withFiles).Run(1))
	aliased, _ := r.WithAliases()
	want := roughly(t, r, PredictOptions{Change: []string{exportsApart}})
	got := roughly(t, aliased, PredictOptions{Change: []string{"class:" + aliased.Classes[0].Name + ".pool=3"}})
	if text := fmt.Sprint(got.Summary, got.Classes, got.Queues); strings.Contains(text, "export") || *got.Classes[1].Response != *want.Classes[1].Response {
		t.Errorf("got %s, want the numbers of %q", text, want.Summary)
	}
}

func TestAFreakMovesNoForecast(t *testing.T) {
	requests := store(300).Run(1)
	plain := roughly(t, fitRequests(t, requests), PredictOptions{})
	freak := requests[100]
	freak.Departure += 3000
	f := roughly(t, fitRequests(t, slices.Insert(requests, 100, freak)), PredictOptions{})
	within(t, "the recorded mean", f.Recorded.Mean, plain.Recorded.Mean, 0.01)
	within(t, "the forecast mean", f.Response.Mean.Mean, plain.Response.Mean.Mean, 0.1)
}

func TestARareClassIsForecast(t *testing.T) {
	s := store(600)
	s.Endpoints = append(s.Endpoints, site.Endpoint{Name: "backup", Rate: 0.03, Mean: 1, CV: 0.1})
	f := roughly(t, fitRequests(t, s.Run(1)), PredictOptions{})
	if got, want := responseFor(t, f, "backup").Mean, rerun(s, 10_000)["backup"][0]; want < got.Low || want > got.High || got.High > 2*got.Low {
		t.Errorf("got %+v, want %v", got, want)
	}
}

func TestBadChangesToClassesAreNamed(t *testing.T) {
	s := edited(store(30), withFiles)
	s.Endpoints[searching].Name = "Mail.send to={id}"
	r := fitRequests(t, s.Run(1))
	if f := roughly(t, r, PredictOptions{Change: []string{"class:Mail.send to={id}.speed=2"}}); !says(f.Summary, "Mail.send to={id} takes") {
		t.Errorf("got %q", f.Summary)
	}
	for changes, want := range map[string][2]string{
		"class:mail.speed=2":          {"unknown_class", `the nearest are "Mail.send to={id}"`},
		"class:Exports.pool=2":        {"unknown_class", `the nearest are "export"`},
		"export.speed=2":              {"unknown_queue", `write "class:export.speed=2"`},
		"export.pool=2":               {"bad_value", `as in "class:export.pool=2"`},
		"class:export.servers=2":      {"bad_value", "one of speed, load, pool"},
		"class:export.pool=+1":        {"bad_value", "a number of servers"},
		"class:export.pool=0":         {"bad_value", "a number of servers"},
		"class:export.load=-1":        {"bad_value", "0, or a factor"},
		"class:export.load=NaN":       {"bad_value", "0, or a factor"},
		"class:static files.load=1e5": {"no_requests", "under one in 1,000"},
		"class:static files.pool=1":   {"bad_value", "use no pool"},
		"class:export.load=0|class:list.load=0|class:Mail.send to={id}.load=0": {"no_requests", "leave no requests"},
	} {
		_, err := Predict(t.Context(), r, PredictOptions{Change: strings.Split(changes, "|")})
		if bad, ok := errors.AsType[*OptionError](err); !ok || bad.Code != want[0] || bad.Option != "change" || !strings.Contains(err.Error(), want[1]) {
			t.Errorf("%s: got %#v, want %q", changes, err, want)
		}
	}
	_, err := Predict(t.Context(), textbooks[0].fit(t, 200, 1), PredictOptions{Change: []string{fasterExport}})
	if err == nil || !strings.Contains(err.Error(), "no classes") {
		t.Errorf("a log without classes gives %v", err)
	}
}

// `make calibrate-forecasts` runs this.
func TestClassForecastIntervalsCoverReruns(t *testing.T) {
	if *forecastSets == 0 {
		t.Skip("takes minutes; give -forecast-sets")
	}
	for name, edit := range map[string]siteEdit{"static files": withFiles, "priority": byPriority, "two tiers": withDatabase} {
		t.Run(name, func(t *testing.T) {
			for m, percent := range coverageOf(t, edited(store(300), edit)) {
				if t.Logf("%s: %.1f%% covered", []string{"mean", "p95"}[m], percent); percent < 85 || percent > 95 {
					t.Error("that is outside 85% to 95%")
				}
			}
		})
	}
}

// coverageOf returns the percentage of the endpoints' intervals, for the mean and the p95, that hold a long rerun's.
func coverageOf(t *testing.T, s site.Site) (percents [2]float64) {
	changes := slices.Sorted(maps.Keys(whatIfs))
	var truths []map[string][2]float64
	for _, change := range changes {
		truths = append(truths, rerun(edited(s, whatIfs[change]), 150_000))
	}
	classes := []string{"list", "search", "export"}
	for set := range *forecastSets {
		k := set % len(changes)
		f := earlyAnswer(t, fitRequests(t, s.Run(uint64(set+1))), PredictOptions{Change: changes[k : k+1], Seed: uint64(set)}, 2)
		for _, class := range classes {
			response := responseFor(t, f, class)
			for m, e := range []Estimate{response.Mean, response.P95} {
				if want := truths[k][class][m]; e.Low <= want && want <= e.High {
					percents[m] += 100 / float64(len(classes)**forecastSets)
				}
			}
		}
	}
	return percents
}
