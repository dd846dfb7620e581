package engine

import (
	"math"
	"testing"
)

func TestAModelWithoutItsClassesLoadsEachQueueAsBefore(t *testing.T) {
	f := mustModel(t, `{"queues": [
		{"name": "app", "discipline": "fcfs", "servers": 2, "mean": 0.1, "priority": ["quick"], "classes": {"slow": {"service": "gamma", "mean": 1, "cv": 0.5}}},
		{"name": "db", "discipline": "fcfs", "service": "gamma", "mean": 9, "cv": 0.3, "priority": "none", "classes": {"slow": {"mean": 0.2}}}],
	 "routes": {"start": ["app"], "app": ["end"], "db": ["app"]},
	 "classes": [{"name": "quick", "share": 0.8}, {"name": "slow", "share": 0.2, "routes": {"app": {"db": 0.5, "end": 0.5}}}]}`).WithoutClasses().File()
	app, db := f.Queues[0], f.Queues[1]
	if f.Version != 1 || f.Classes != nil || app.Classes != nil || app.Service != "lognormal" || db.Service != "gamma" {
		t.Fatalf("got %+v", f)
	}
	// A task brings the app 0.8 quick jobs and 0.4 slow ones.
	mean := (0.8*0.1 + 0.4*1) / 1.2
	square := (0.8*0.1*0.1*2 + 0.4*1.25) / 1.2
	for what, pair := range map[string][2]float64{
		"the app's mean": {app.Mean, mean}, "its cv": {app.CV, math.Sqrt(square/mean/mean - 1)},
		"the db's mean": {db.Mean, 0.2}, "the db's cv": {db.CV, 0.3}, "the way to the db": {f.Routes["app"]["db"], 0.2 / 1.2},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-6 {
			t.Errorf("%s is %v, want %v", what, pair[0], pair[1])
		}
	}
}
