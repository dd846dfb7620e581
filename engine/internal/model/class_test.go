package model

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const site = `{
	"classes": [{"name": "page", "share": 0.5}, {"name": "search", "share": 0.25, "routes": {"app": ["db"]}},
		{"name": "file", "share": 0.25, "routes": {"start": ["static"]}}],
	"queues": [
		{"name": "app", "discipline": "fcfs", "service": "gamma", "mean": 0.1, "cv": 0.5, "priority": ["page", ["search", "file"]],
			"classes": {"search": {"mean": 0.2}, "file": {"service": "lognormal", "cv": 2}}},
		{"name": "db", "discipline": "fcfs", "priority": "none"}, {"name": "static"}],
	"routes": {"start": ["app"], "app": ["end"], "db": ["end"], "static": ["end"]}}`

func TestClassesSurviveTheFile(t *testing.T) {
	m := parse(t, site)
	written, err := json.Marshal(m)
	if err != nil {
		t.Fatal(err)
	}
	if again := parse(t, string(written)); !reflect.DeepEqual(again, m) || !again.Queues[1].Unranked || again.Queues[2].Unranked {
		t.Errorf("the file is now %s", written)
	}
}

func TestWhatAClassLeavesOutIsTheQueues(t *testing.T) {
	app := parse(t, site).Queues[0]
	cache := parse(t, `{"classes": [{"name": "search", "share": 1}], "queues": [{"name": "a", "service": "mixture", "classes": {"search": {"mean": 4}},
		"parts": [{"weight": 0.5, "mean": 1, "cv": 1}, {"weight": 0.5, "mean": 3, "cv": 1}]}]}`).Queues[0]
	for _, c := range []struct {
		queue    *Queue
		family   string
		mean, cv float64
	}{
		{app.For("page"), "gamma", 0.1, 0.5}, {app.For("search"), "gamma", 0.2, 0.5}, {app.For("file"), "lognormal", 0.1, 2},
		{cache.For("search"), "mixture", 4, math.Sqrt(1.5)},
	} {
		if d := c.queue.Distribution(); d.Family().String() != c.family || d.Mean() != c.mean || math.Abs(d.CV()-c.cv) > 1e-12 {
			t.Errorf("got %v, %v, %v; want %+v", d.Family(), d.Mean(), d.CV(), c)
		}
	}
}

func TestJobsAreThoseOfAllClasses(t *testing.T) {
	jobs, _ := parse(t, site).Jobs()
	if !slices.EqualFunc(jobs, []float64{0.75, 0.25, 0.25}, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("got %v", jobs)
	}
}

func TestRenamingLeavesNoName(t *testing.T) {
	m := parse(t, site)
	renamed := m.RenameClasses(strings.ToUpper)
	if want := parse(t, strings.NewReplacer("page", "PAGE", "search", "SEARCH", "file", "FILE").Replace(site)); !reflect.DeepEqual(renamed, want) {
		t.Errorf("got %+v", renamed)
	}
	if !reflect.DeepEqual(m, parse(t, site)) {
		t.Errorf("the original is now %+v", m)
	}
}

func TestMistakesAboutClasses(t *testing.T) {
	for _, c := range [][3]string{
		{`"name": "page", `, ``, `class 1 has no "name"`},
		{`"name": "file"`, `"name": "page"`, `two classes are named "page"`},
		{`, "share": 0.5`, ``, `class "page" needs a "share"`},
		{`"share": 0.5`, `"share": 5`, `add up to 5.5, not 1`},
		{`"share": 0.5`, `"share": 0.5, "mean": 1`, `unknown field "mean"`},
		{`{"app": ["db"]}`, `{"app": ["app"]}`, `class "search": a task that reaches "app" never ends`},
		{`{"app": ["db"]}`, `{"ap": ["db"]}`, `class "search": routes lead from "ap"`},
		{`{"app": ["db"]}`, `{"app": "db"}`, `class "search": routes from "app": give a list`},
		{`{"start": ["static"]}`, `{"start": ["end"]}`, `class "file": routes from "start" cannot lead straight`},
		{`"routes": {"start": ["app"], "app": ["end"], "db": ["end"], "static": ["end"]}`, `"version": 1`, `the model needs "routes" too`},
		{`"search": {"mean"`, `"serch": {"mean"`, `queue "app" names the class "serch"`},
		{`"mean": 0.2`, `"mean": 0`, `queue "app": class "search": mean must be above 0`},
		{`"mean": 0.2`, `"mean": -1`, `queue "app": class "search": mean must be above 0`},
		{`"lognormal"`, `"normal"`, `class "file": service is one of`},
		{`"lognormal"`, `"exponential"`, `class "file": exponential service has a cv of 1`},
		{`["page", [`, `["pge", [`, `queue "app" names the class "pge"`},
		{`["page", [`, `["file", [`, `priority names the class "file" twice`},
		{`["page", [`, `[[], [`, `priority has a level or a class with no name`},
		{`["page", [`, `[1, [`, `queue "app": priority is "none", or a list`},
		{`"none"`, `"page"`, `queue "db": priority is "none", or a list`},
		{`"fcfs", "service"`, `"ps", "service"`, `only an fcfs queue can have a priority`},
	} {
		_, err := Parse("model.json", []byte(strings.Replace(site, c[0], c[1], 1)))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %s", c[1], err, c[2])
		}
	}
}
