package engine

import (
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/internal/longtest"
)

var compareSets = flag.Int("compare-sets", 0, "measure how often comparisons by class are right, on this many pairs of each kind")

func mustCompare(t *testing.T, before, after *Result) *Difference {
	t.Helper()
	d, err := Compare(t.Context(), before, after, CompareOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// leaderOf returns the class that did most in the direction of the change.
func leaderOf(d *Difference) string {
	if d.Change < 0 {
		return d.Classes[len(d.Classes)-1].Name
	}
	return d.Classes[0].Name
}

func checkSums(t *testing.T, d *Difference) {
	t.Helper()
	var load, service float64
	for _, c := range d.Classes {
		load += c.Load.Mean
		service += c.Service.Mean
	}
	// Each mean is of its own draws, clamped to their interval.
	if math.Abs(load-d.Load.Mean) > d.Load.SD/2 || math.Abs(service-d.Service.Mean) > d.Service.SD/2 || math.Abs(d.Mix.Mean+d.Volume.Mean-d.Load.Mean) > d.Load.SD/2 {
		t.Errorf("the parts do not add up: %v and %v by class, in %+v", load, service, d)
	}
}

func TestRecordedSitesDifferByMixCodeAndLoad(t *testing.T) {
	longtest.Skip(t)
	fit := func(name string) *Result {
		return mustFit(t, readRecorded(t, "recordings/"+name+"/access.log", ReadOptions{}), FitOptions{})
	}
	base := fit("site-base")
	for name, want := range map[string]struct{ cause, reason, leader, words string }{
		"site-mix":    {"load", "mix", siteEndpoints["report"], "a heavier mix of requests, led by GET /report/{id}/export."},
		"site-deploy": {"service", "service", siteEndpoints["search"], "slower code, led by GET /search."},
		"site-load":   {"load", "load", "", "because of more load."},
	} {
		d := mustCompare(t, base, fit(name))
		if d.Cause != want.cause || d.Reason != want.reason || want.leader != "" && leaderOf(d) != want.leader || !strings.HasSuffix(d.Summary[0], want.words) {
			t.Errorf("%s: got %s and %s, led by %s: %q", name, d.Cause, d.Reason, leaderOf(d), d.Summary)
		}
		if len(d.Classes) != len(siteEndpoints) || len(d.After.Tiers) != 1 {
			t.Errorf("%s: what used no pool is listed: %+v, %+v", name, d.Classes, d.After.Tiers)
		}
		within(t, "the mean before", d.Before.Response.Mean, base.Breakdown.Response, 1e-6)
		checkSums(t, d)
	}
}

// A siteChange is a store before and after, and what a comparison is to say of it.
type siteChange struct {
	name           string
	before, after  []siteEdit
	reason, leader string
}

func withImports(s *site.Site) {
	s.Endpoints = append(s.Endpoints, site.Endpoint{Name: "import", Rate: 0.5, Mean: 1.2, CV: 0.3})
}

func lasting(seconds float64) siteEdit { return func(s *site.Site) { s.Seconds = seconds } }

func moreExports(s *site.Site) {
	s.Endpoints[exporting].Rate++
	s.Endpoints[listing].Rate--
}

var siteChanges = []siteChange{
	{"more exports at one rate", []siteEdit{withFiles}, []siteEdit{withFiles, moreExports}, "mix", "export"},
	{"30% more traffic", nil, []siteEdit{busier(1.3, listing, searching, exporting)}, "load", ""},
	{"a slower search, in two tiers", []siteEdit{withDatabase}, []siteEdit{withDatabase, faster(searching, 1/1.5)}, "service", "search"},
	{"a faster export, by priority", []siteEdit{byPriority}, []siteEdit{byPriority, faster(exporting, 2)}, "service", "export"},
	{"a new endpoint", nil, []siteEdit{withImports}, "mix", "import"},
	{"an endpoint gone", []siteEdit{withImports}, nil, "mix", "import"},
	{"a server lost", []siteEdit{func(s *site.Site) { s.Servers[0] = 4 }, moreExports}, []siteEdit{moreExports}, "servers", ""},
}

var steadyStores = []siteChange{
	{"no change", []siteEdit{withFiles}, []siteEdit{withFiles}, "none", ""},
	{"no change, in two tiers", []siteEdit{withDatabase}, []siteEdit{withDatabase}, "none", ""},
	{"no change, in 15 seconds", []siteEdit{lasting(15)}, []siteEdit{lasting(15)}, "none", ""},
	{"no change, in 2 seconds", []siteEdit{lasting(2)}, []siteEdit{lasting(2)}, "none", ""},
	{"no change, with batches", []siteEdit{withBatchedExports}, []siteEdit{withBatchedExports}, "none", ""},
}

// judge compares two logs, of five minutes unless an edit says otherwise.
func (c siteChange) judge(t *testing.T, seed uint64) (d *Difference, right bool) {
	d = mustCompare(t, fitRequests(t, edited(store(300), c.before...).Run(2*seed)), fitRequests(t, edited(store(300), c.after...).Run(2*seed+1)))
	return d, d.Reason == c.reason && (c.leader == "" || leaderOf(d) == c.leader && strings.Contains(d.Summary[0], "led by "+c.leader))
}

// These are the kinds of change that the recordings lack.
func TestAChangeInASiteIsTracedToItsEndpoint(t *testing.T) {
	longtest.Skip(t)
	for _, c := range slices.Concat(siteChanges, steadyStores) {
		if !slices.Contains([]string{"a slower search, in two tiers", "an endpoint gone", "a server lost", "no change"}, c.name) {
			continue
		}
		d, right := c.judge(t, 1)
		if !right {
			t.Errorf("%s: got %s, led by %s: %q", c.name, d.Reason, leaderOf(d), d.Summary)
		}
		checkSums(t, d)
		for _, class := range d.Classes {
			if class.Name == "import" && (math.Abs(class.Service.Mean) > 0.05*math.Abs(class.Load.Mean) || (class.Before == nil) == (class.After == nil)) {
				t.Errorf("%s: the endpoint that one log lacks is %+v", c.name, class)
			}
		}
	}
}

// The log has as many lines as before, but the searches that the proxy answered now reach the pool.
func TestAFailedCacheIsMoreLoadFromItsEndpoint(t *testing.T) {
	longtest.Skip(t)
	cached := edited(store(300), busier(0.1, searching))
	cached.Endpoints = append(cached.Endpoints, site.Endpoint{Name: "search", Rate: 6.6, Mean: 2e-4, CV: 0.5, Pool: site.NoPool})
	d := mustCompare(t, fitRequests(t, cached.Run(1)), fitRequests(t, edited(store(300), busier(7.0/4, searching)).Run(2)))
	if d.Cause != "load" || !strings.HasSuffix(d.Summary[0], "more load, led by search.") || !says(d.Summary, "the part that uses a pool from 10.") {
		t.Errorf("got %s: %q", d.Cause, d.Summary)
	}
}

func TestALogOfOneClassIsComparedByClass(t *testing.T) {
	searches := site.Site{Servers: []int{2}, Seconds: 200, Endpoints: []site.Endpoint{{Name: "search", Rate: 6, Mean: 0.15, CV: 0.8}}}
	d := mustCompare(t, fitRequests(t, searches.Run(1)), fitRequests(t, edited(searches, withImports).Run(2)))
	if d.Reason != "mix" || leaderOf(d) != "import" || !says(d.Summary, "import is new") {
		t.Errorf("got %s: %q", d.Reason, d.Summary)
	}
}

func TestLogsWithNoClassInCommonAreComparedWithout(t *testing.T) {
	longtest.Skip(t)
	classed := fitRequests(t, store(600).Run(1))
	table := site.Table(edited(store(600), busier(1.4, listing, searching, exporting)).Run(2)).String()
	unnamed := strings.NewReplacer(",class,", ",", ",list,", ",", ",search,", ",", ",export,", ",").Replace(table)
	d := mustCompare(t, classed, mustFit(t, mustRead(t, unnamed, ReadOptions{}), FitOptions{}))
	if d.Reason != "load" || d.Mix != nil || d.Classes == nil || len(d.Classes) > 0 || len(d.Notes) == 0 || d.Notes[0].Code != "no_common_class" {
		t.Errorf("got %+v", d)
	}
}

// `make calibrate-comparisons` runs this. A wrong answer names another cause or endpoint; "none" is only a miss.
func TestComparisonRatesByClass(t *testing.T) {
	if *compareSets == 0 {
		t.Skip("takes minutes; give -compare-sets")
	}
	for _, c := range slices.Concat(steadyStores, siteChanges) {
		t.Run(c.name, func(t *testing.T) {
			var right, blamed int
			wrong := map[string]int{}
			for set := range uint64(*compareSets) {
				d, ok := c.judge(t, set+2000)
				if ok {
					right++
				} else {
					wrong[d.Reason]++
				}
				if c.reason != "service" && says(d.Summary, "Work per request changed") {
					blamed++
				}
			}
			t.Logf("%d of %d right, and otherwise %v; work wrongly said to have changed in %d", right, *compareSets, wrong, blamed)
			// That is 5%, and two of its standard errors.
			n := float64(*compareSets)
			if float64(*compareSets-right-wrong["none"]) > 0.05*n+2*math.Sqrt(0.05*0.95*n) {
				t.Error("over 5% are wrong")
			}
		})
	}
}
