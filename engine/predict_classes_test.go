package engine

import (
	"maps"
	"math"
	"slices"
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

var whatIfs = map[string]siteEdit{
	"class:list.speed=1":    asItIs,
	"class:export.speed=2":  faster(exporting, 2),
	"class:search.load=1.3": busier(1.3, searching),
	"class:export.pool=3":   apart(exporting, 3),
}

// The log has 10,000 exports, and a rerun 60,000. That leaves errors of about 4% and 2% in a mean response.
func TestWhatIfsMatchReruns(t *testing.T) {
	longtest.Skip(t)
	for name, edit := range map[string]siteEdit{
		"static files": withFiles, "priority": byPriority, "two tiers": withDatabase, "a changing mix": withLateExports, "batches": withBatchedExports,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := edited(store(5000), edit)
			r := fitRequests(t, s.Run(1))
			for change, edit := range whatIfs {
				f := earlyAnswer(t, r, PredictOptions{Change: []string{change}}, 2)
				var worst [2]float64
				for class, want := range rerun(edited(s, edit), 30_000) {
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

// `make calibrate-forecasts` runs this.
func TestClassForecastIntervalsCoverReruns(t *testing.T) {
	if *forecastSets == 0 {
		t.Skip("takes minutes; give -forecast-sets")
	}
	changes := slices.Sorted(maps.Keys(whatIfs))
	for name, edit := range map[string]siteEdit{"static files": withFiles, "priority": byPriority, "two tiers": withDatabase} {
		s := edited(store(300), edit)
		var truths []map[string][2]float64
		for _, change := range changes {
			truths = append(truths, rerun(edited(s, whatIfs[change]), 150_000))
		}
		var covered [2]float64
		var intervals float64
		for set := range *forecastSets {
			k := set % len(changes)
			f := earlyAnswer(t, fitRequests(t, s.Run(uint64(set+1))), PredictOptions{Change: changes[k : k+1], Seed: uint64(set)}, 2)
			for _, c := range f.Classes {
				if c.Direct {
					continue
				}
				intervals++
				for m, e := range []Estimate{responseFor(t, f, c.Name).Mean, c.Response.P95} {
					if want := truths[k][c.Name][m]; e.Low <= want && want <= e.High {
						covered[m]++
					}
				}
			}
		}
		for m, metric := range []string{"mean", "p95"} {
			percent := 100 * covered[m] / intervals
			if t.Logf("%s, %s: %.1f%% covered", name, metric, percent); percent < 85 || percent > 95 {
				t.Errorf("%s, %s: the coverage is outside 85%% to 95%%", name, metric)
			}
		}
	}
}
