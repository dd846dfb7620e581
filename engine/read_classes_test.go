package engine

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/internal/longtest"
)

// nginxLogOf names each request's id after its place. Those whose endpoint is /chat are upgraded, unless the status is hidden.
func nginxLogOf(requests []site.Request, showsUpgrades bool) string {
	var log strings.Builder
	for i, r := range requests {
		status := 200
		if r.Name == "/chat" && showsUpgrades {
			status = 101
		}
		arrival := int64(1000 * r.Arrival)
		departure := int64(1000 * r.Departure)
		fmt.Fprintf(&log, `"GET %s HTTP/1.1" %d rt=%.3f ua=%s msec=%.3f id=zq%d`+"\n", r.Name, status, float64(departure-arrival)/1000, r.Queue, 1769860800+float64(departure)/1000, i)
	}
	return log.String()
}

func TestConnectionsDoNotMoveAFit(t *testing.T) {
	requests := site.Site{Servers: []int{4}, Seconds: 300, Endpoints: []site.Endpoint{
		{Name: "/items", Queue: "10.0.0.1:80", Rate: 12, Mean: 0.2, CV: 0.7},
		{Name: "/chat", Queue: "10.0.0.1:80", Rate: 0.03, Mean: 150, CV: 0.2, Pool: site.NoPool},
	}}.Run(1)
	plain := slices.DeleteFunc(slices.Clone(requests), func(r site.Request) bool { return r.Name == "/chat" })
	want := mustFit(t, mustRead(t, nginxLogOf(plain, true), ReadOptions{}), FitOptions{})
	for _, showsUpgrades := range []bool{true, false} {
		trace := mustRead(t, nginxLogOf(requests, showsUpgrades), ReadOptions{})
		got := mustFit(t, trace, FitOptions{})
		if n := trace.Inspect().Skipped["connection, not a request"]; n == 0 || n != len(requests)-len(plain) || len(got.Notes) != len(want.Notes)+1 {
			t.Errorf("%d were skipped, with the notes %v", n, got.Notes)
		}
		if poolOf(got) != "10.0.0.1:80 fcfs 4" {
			t.Errorf("got %s", poolOf(got))
		}
		within(t, "the capacity", roughly(t, got, PredictOptions{}).Capacity.Mean, 4/0.2, 0.05)
		within(t, "the work", got.Classes[0].Service.Mean, want.Classes[0].Service.Mean, 1e-6)
		within(t, "the wait", got.Classes[0].Wait.Mean, want.Classes[0].Wait.Mean, 1e-6)
	}
}

// privateFits have "zq" in every name and id.
func privateFits(t *testing.T) map[string]*Result {
	t.Helper()
	requests := site.Site{Servers: []int{2}, Seconds: 100, Endpoints: []site.Endpoint{
		{Name: "/zqlist", Queue: "unix:zq", Rate: 8, Mean: 0.02, CV: 0.5},
		{Name: "/zqexport", Queue: "unix:zq", Rate: 1.2, Mean: 1, CV: 0.3},
		{Name: "/zqlist", Queue: "-", Rate: 2, Mean: 0.0003, CV: 0.1, Pool: site.NoPool},
		{Name: "/zq.css", Queue: "-", Rate: 2, Mean: 0.0003, CV: 0.1, Pool: site.NoPool},
	}}.Run(1)
	requests[slices.IndexFunc(requests, func(r site.Request) bool { return r.Name == "/zqexport" })].Departure += 5000
	log := nginxLogOf(requests, false)
	jobs := site.Site{Servers: []int{2}, Seconds: 150, Endpoints: []site.Endpoint{
		{Name: "zqpay", Queue: "zqhigh", Rate: 4, Mean: 0.1, CV: 0.5},
		{Name: "zqmail", Queue: "zqlow", Rate: 2, Mean: 0.6, CV: 0.5, Rank: 1},
	}}.Run(1)
	return map[string]*Result{
		"a site with a freak": mustFit(t, mustRead(t, log, ReadOptions{}), FitOptions{}),
		"a sample of it":      mustFit(t, mustRead(t, log, ReadOptions{SampleRate: 0.9}), FitOptions{Chains: 2, Sweeps: 20, Set: []string{"upstream.servers=2"}}),
		"named queues":        mustFit(t, mustRead(t, strings.ReplaceAll(strings.TrimSpace(site.Table(jobs).String()), "\n", "\nzq")+"\n", ReadOptions{}), FitOptions{}),
	}
}

// exportsOf returns all that can be written of a result, by name.
func exportsOf(t *testing.T, r *Result) map[string]string {
	t.Helper()
	exports := map[string]string{"model": jsonOf(t, r.Model()), "forecast": jsonOf(t, roughly(t, r, PredictOptions{Load: 1.1, Seed: 1}))}
	for name, write := range map[string]func(io.Writer) error{"jobs": r.WriteLabelledJobs, "classes": r.WriteClasses, "draws": r.WriteDraws} {
		var text strings.Builder
		if err := write(&text); err != nil {
			t.Fatal(err)
		}
		exports[name] = text.String()
	}
	return exports
}

func TestAliasesCoverClassesInEveryExport(t *testing.T) {
	longtest.Skip(t)
	for kind, result := range privateFits(t) {
		wantOnlyNamesChanged(t, kind, result)
		aliased, aliases := result.WithAliases()
		got := exportsOf(t, aliased)
		for name, text := range exportsOf(t, result) {
			if want := underAliases(text, namesAndRanks(result, aliases)); !sameButForOrder(got[name], want) {
				t.Errorf("%s: the %s differ:\n%.1500s\n%.1500s", kind, name, got[name], want)
			}
		}
		file := savedBytes(t, aliased, PredictOptions{})
		reopened := mustRead(t, file, ReadOptions{})
		if again := mustFit(t, reopened, reopened.Saved().Fit); jsonOf(t, again.Classes) != jsonOf(t, aliased.Classes) || poolOf(again) != poolOf(aliased) {
			t.Errorf("%s: the saved analysis gives %s and %+v", kind, poolOf(again), again.Classes)
		}
		got["analysis"] = unpacked(t, file)
		for name, text := range got {
			if at := strings.Index(text, "zq"); at >= 0 {
				t.Errorf("%s: the %s holds %.60s", kind, name, text[at:])
			}
		}
	}
}

// sameButForOrder allows for the keys of a JSON object, which are sorted by name.
func sameButForOrder(a, b string) bool {
	var x, y any
	return a == b || json.Unmarshal([]byte(a), &x) == nil && json.Unmarshal([]byte(b), &y) == nil && reflect.DeepEqual(x, y)
}

func TestALabelledTableReadsBackWithItsClasses(t *testing.T) {
	first := readRecorded(t, "recordings/site-mix/access.log", ReadOptions{})
	var table bytes.Buffer
	if err := first.WriteLabelledTable(&table); err != nil {
		t.Fatal(err)
	}
	if head, _, _ := strings.Cut(table.String(), "\n"); head != "task,queue,arrival,departure,class,outcome,service_start" {
		t.Errorf("the header is %s", head)
	}
	got := mustRead(t, table.String(), ReadOptions{}).Inspect()
	want := []ClassCount{
		{"GET /api/items/{id}", 3013}, {"static files", 1606}, {"GET /search", 1111}, {"GET /api/catalog/{id}", 1041}, {"GET /report/{id}/export", 374}, {"GET /health", 270},
	}
	if !slices.Equal(got.Classes, want) || !slices.Equal(first.Inspect().Classes, want) || got.Outcomes["ok"] != got.Tasks || len(got.Notes) > 0 {
		t.Errorf("got %+v", got)
	}
}

func TestASavedAnalysisCanLoseAClassButNotRegroup(t *testing.T) {
	file := savedBytes(t, fitRequests(t, shop().Run(1)), PredictOptions{})
	cut := mustRead(t, file, ReadOptions{Exclude: []string{"export"}})
	if in := cut.Inspect(); len(in.Classes) != 2 || in.Skipped["excluded"] == 0 || cut.Saved().Result != nil {
		t.Errorf("got %+v", in)
	}
	if again := savedBytes(t, mustFit(t, cut, FitOptions{}), PredictOptions{}); strings.Contains(unpacked(t, again), `"export"`) {
		t.Error("the name of the class is still in the file")
	}
	_, err := Read([]File{{"saved", strings.NewReader(file)}}, ReadOptions{ClassBy: "none"})
	if err == nil || !strings.Contains(err.Error(), "leave out --class-by") {
		t.Errorf("got %v", err)
	}
}
