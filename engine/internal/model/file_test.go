package model

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/service"
)

func parse(t *testing.T, file string) *Model {
	t.Helper()
	m, err := Parse("model.json", []byte(file))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func withFacts(facts string) string { return `{"queues": [{"name": "a", ` + facts + `}]}` }

func withRoutes(routes string) string {
	return `{"queues": [{"name": "a"}, {"name": "b"}], "routes": {` + routes + `}}`
}

func TestDefaults(t *testing.T) {
	for facts, want := range map[string]Queue{
		`"tier": "web"`:                           {Tier: "web"},
		`"discipline": "auto", "pooled": true`:    {Pooled: true},
		`"servers": 3`:                            {Servers: 3},
		`"service": "gamma", "mean": 2, "cv": 3`:  {Family: service.Gamma, Mean: 2, CV: 3},
		`"discipline": "fcfs", "holds": true`:     {Discipline: discipline.FCFS, Servers: 1, Family: service.Exponential, Holding: Holds},
		`"discipline": "ps"`:                      {Discipline: discipline.PS, Servers: 1, Family: service.Exponential, Holding: Frees},
		`"discipline": "FCFS", "servers": "auto"`: {Discipline: discipline.FCFS, Family: service.Exponential, Holding: Frees},
		`"discipline": "rss", "service": "auto"`:  {Discipline: discipline.RSS, Servers: 1, Holding: Frees},
		`"discipline": "delay", "servers": null`:  {Discipline: discipline.Delay, Servers: 1, Family: service.Exponential, Holding: Frees},
	} {
		want.Name = "a"
		if m := parse(t, withFacts(facts)); !reflect.DeepEqual(m.Queues[0], want) || m.Routes != nil {
			t.Errorf("%s: got %+v", facts, m)
		}
	}
}

func TestRoutesAreListsOrProbabilities(t *testing.T) {
	m := parse(t, withRoutes(`"start": ["a", "b"], "a": {"b": 0.33, "a": 0.33, "end": 0.33}, "b": {"a": 0, "end": 1}`))
	want := Routes{{{0, 0.5}, {1, 0.5}}, {{0, 1.0 / 3}, {1, 1.0 / 3}, {Outside, 1.0 / 3}}, {{Outside, 1}}}
	if !equalRoutes(m.Routes, want) {
		t.Errorf("got %v", m.Routes)
	}
	if visits, ok := m.Routes.Visits(); !ok || math.Abs(visits[0]-0.75) > 1e-8 || math.Abs(visits[1]-0.75) > 1e-8 {
		t.Errorf("visits are %v, %v", visits, ok)
	}
}

func equalRoutes(a, b Routes) bool {
	if len(a) != len(b) {
		return false
	}
	for from := range a {
		if len(a[from]) != len(b[from]) {
			return false
		}
		for _, route := range a[from] {
			if i := b.Find(int32(from-1), route.To); i < 0 || math.Abs(b[from][i].Weight-route.Weight) > 1e-12 {
				return false
			}
		}
	}
	return true
}

func TestErrors(t *testing.T) {
	const mixture = `"service": "mixture", "parts": [{"weight": 0.5, "mean": 1, "cv": 1}, `
	for _, c := range [][2]string{
		{``, "line 1: the model file ends too early"},
		{"{\n\"queues\": [", "line 2: the model file ends too early"},
		{"{\n\"queues\": [,]\n}", "line 2: the model is not valid JSON"},
		{`[]`, "a model cannot be a JSON array"},
		{withFacts("\n\"mean\": \"1\""), "line 2: queues.mean cannot be a JSON string"},
		{withFacts("\n\n\"severs\": 2"), `line 3: unknown field "severs"`},
		{withFacts(`"mean": 1`) + "\n{}", "line 2: more text follows"},
		{withFacts(`"mean": 1`) + "}", "line 1: more text follows"},
		{`{"version": 3, "future": true}`, "has version 3"},
		{`{}`, `no "queues"`},
		{`{"queues": [{}]}`, `queue 1 has no "name"`},
		{`{"queues": [{"name": "a"}, {"name": "a"}]}`, `two queues are named "a"`},
		{`{"queues": [{"name": "end"}], "routes": {}}`, `cannot be named "end"`},
		{withFacts(`"discipline": "lifo"`), `queue "a": discipline is one of auto, ` + strings.Join(discipline.Names(), ", ") + `, not "lifo"`},
		{withFacts(`"service": "pareto"`), "service is one of"},
		{withFacts(`"servers": 0`), "servers is auto or a whole number"},
		{withFacts(`"servers": 1.5`), "servers is auto or a whole number"},
		{withFacts(`"servers": 100001`), "servers is auto or a whole number"},
		{withFacts(`"discipline": "rss", "servers": 2`), "an rss queue has one server"},
		{withFacts(`"mean": 0`), "mean must be above 0"},
		{withFacts(`"cv": -1`), "cv must be above 0"},
		{withFacts(`"discipline": "ps", "cv": 0.5`), "exponential service has a cv of 1"},
		{withFacts(`"parts": []`), "parts are the two paths"},
		{withFacts(mixture + `{"weight": 0.2, "mean": 3, "cv": 1}]`), "the weights add up to 1"},
		{withFacts(mixture + `{"weight": 0.5, "mean": 3}]`), "each part needs"},
		{withFacts(mixture + `{"weight": 0.5, "mean": 3, "cv": 1}], "mean": 5`), "the parts have a mean of 2"},
		{withFacts(`"balance": "fastest"`), "balance is one of auto, random, round_robin, least_busy"},
		{`{"queues": [{"name": "a", "tier": "t", "balance": "random"}, {"name": "b", "tier": "t", "balance": "least_busy"}]}`, `tier "t" has one balance`},
		{withFacts(`"calls": ["b"]`), `"a" calls "b", which is not a queue or a tier`},
		{withFacts(`"tier": "t", "calls": ["t"]`), `the calls of "a" lead back to it`},
		{`{"queues": [{"name": "a", "calls": [` + strings.Repeat(`"b", `, 39) + `"b"]}, {"name": "b", "calls": [` + strings.Repeat(`"c", `, 39) + `"c"]}, {"name": "c"}]}`, `the calls of "a" come to 1641 jobs`},
		{withRoutes(`"c": ["end"]`), `routes lead from "c"`},
		{withRoutes(`"a": ["end"]`), `no routes lead from "start"`},
		{withRoutes(`"start": ["a"], "a": ["end"]`), `no routes lead from "b"`},
		{withRoutes(`"start": "a"`), "give a list of names"},
		{withRoutes(`"start": ["c"]`), `"c" is not a queue`},
		{withRoutes(`"start": []`), "add up to 0"},
		{withRoutes(`"start": {"a": 0.5, "b": 0.4}`), "add up to 0.9"},
		{withRoutes(`"start": {"a": 2, "b": -1}`), "negative probability"},
		{withRoutes(`"start": ["a", "end"], "a": ["end"], "b": ["end"]`), "cannot lead straight"},
		{withRoutes(`"start": ["a"], "a": ["b", "end"], "b": ["b"]`), `reaches "b" never ends`},
		{withRoutes(`"start": ["a"], "a": {"a": 0.9999, "end": 0.0001}, "b": ["end"]`), "loop so often"},
	} {
		_, err := Parse("model.json", []byte(c[0]))
		if input := new(fault.Input); !errors.As(err, &input) || input.File != "model.json" || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s\ngot %v, want %s", c[0], err, c[1])
		}
	}
}

func TestRoundTrip(t *testing.T) {
	for _, file := range []string{
		withRoutes(`"start": ["b", "a"], "a": {"b": 0.8, "end": 0.2}, "b": ["a"]`),
		withFacts(`"tier": "t", "pooled": true, "discipline": "fcfs", "servers": "auto", "service": "auto"`),
		withFacts(`"discipline": "ps", "servers": 4, "service": "lognormal", "mean": 0.07, "cv": 0.5`),
		withFacts(`"discipline": "delay", "mean": 2`),
		withFacts(`"service": "mixture", "mean": 1, "cv": 2`),
		`{"queues": [{"name": "a", "calls": ["t", "b"]}, {"name": "b", "tier": "t", "balance": "round_robin"}], "routes": {"start": ["a"], "a": ["end"]}}`,
		withFacts(`"service": "mixture", "parts": [{"weight": 0.75, "mean": 1, "cv": 0.2}, {"weight": 0.25, "mean": 9, "cv": 1}]`),
	} {
		m := parse(t, file)
		written, err := json.Marshal(m)
		if err != nil {
			t.Fatal(err)
		}
		if again := parse(t, string(written)); !IsFile(written) || !reflect.DeepEqual(again.Queues, m.Queues) || !reflect.DeepEqual(again.Calls, m.Calls) || !equalRoutes(again.Routes, m.Routes) {
			t.Errorf("%s\nwas written as %s", file, written)
		}
	}
}

func TestIsFile(t *testing.T) {
	for text, want := range map[string]bool{
		"\ufeff\n{\"version\": 1, \"queues\" : [ broken": true,
		`{"msec": 1.5, "request_time": 0.1}`:             false,
		"task,queues\n":                                  false,
	} {
		if IsFile([]byte(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
	if m := parse(t, "\ufeff"+withFacts(`"mean": 1`)); m.Queues[0].Mean != 1 {
		t.Errorf("after a byte order mark: got %+v", m)
	}
}

func TestJobsCountCalls(t *testing.T) {
	m := parse(t, `{"queues": [{"name": "disk"}, {"name": "db1", "tier": "db", "calls": ["disk"]}, {"name": "db2", "tier": "db"},
		{"name": "app", "calls": ["db", "db", "disk"]}], "routes": {"start": ["app"], "app": ["app", "end"]}}`)
	jobs, ok := m.Jobs()
	for q, want := range []float64{4, 2, 2, 2} {
		if !ok || math.Abs(jobs[q]-want) > 1e-6 {
			t.Fatalf("got %v, %v", jobs, ok)
		}
	}
}
