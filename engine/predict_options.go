package engine

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/predict"
)

// PredictOptions say what to forecast. With none of Load, Rate and Schedule, it is the
// recorded load.
type PredictOptions struct {
	Load     float64 // a factor on the recorded traffic, which keeps its profile and its burstiness
	Rate     float64 // tasks per second, as a steady Poisson process
	Schedule *File   // a CSV of interval start and tasks entering

	// Change holds changes to the network, each NAME.KEY=VALUE, where NAME is a queue, a tier or *.
	// The keys are servers and replicas (a number, or a step such as +1), speed (2 halves
	// service times) and balance (random, round_robin or least_busy). For one class, NAME is
	// class: and its name, and the keys are speed, load (a factor on its traffic alone) and pool (it moves
	// to so many servers of its own).
	Change []string
	// Target, such as p95=500ms, asks for [Forecast.Sizing].
	Target string
	Curve  bool   // asks for [Forecast.Curve]
	Seed   uint64 // the same seed gives the same result

	// Progress, if set, is called on Predict's goroutine, some tens of milliseconds apart.
	// sofar is nil unless there is a newer answer.
	Progress func(fraction float64, sofar *Forecast)
}

// Check returns what is wrong with the options, as far as that shows without a fit. It does
// not read the schedule.
func (o *PredictOptions) Check() error {
	given := 0
	for _, set := range []bool{o.Load != 0, o.Rate != 0, o.Schedule != nil} {
		if set {
			given++
		}
	}
	switch {
	case given > 1:
		return fault.NewOption(fault.Conflict, "load", "give only one of --load, --rate and --schedule")
	case o.Load != 0 && !(o.Load >= limit.LeastLoad && o.Load <= limit.Load):
		return fault.NewOption(fault.BadValue, "load", "--load is a factor from %g to %g, not %v", limit.LeastLoad, limit.Load, o.Load)
	case o.Rate != 0 && !(o.Rate >= limit.LeastLoad && o.Rate <= limit.Load):
		return fault.NewOption(fault.BadValue, "rate", "--rate is from %g to %g requests a second, not %v", limit.LeastLoad, limit.Load, o.Rate)
	}
	_, _, err := parseTarget(o.Target)
	return cmp.Or(err, predict.CheckChanges(o.Change))
}

func (o *PredictOptions) question() (q predict.Question, err error) {
	q = predict.Question{Load: cmp.Or(o.Load, 1), Rate: o.Rate, Changes: o.Change, Seed: o.Seed}
	if err := o.Check(); err != nil || o.Schedule == nil {
		return q, err
	}
	q.Schedule, err = ingest.ReadCounts(o.Schedule.Name, o.Schedule.Reader, 0)
	if err != nil {
		return q, err
	}
	var tasks int64
	for _, interval := range q.Schedule {
		tasks += interval.Tasks
	}
	switch {
	case limit.Schedule.Passed(len(q.Schedule)):
		err = fault.At(o.Schedule.Name, 0, fault.About("schedule", limit.Schedule.Refusal(float64(len(q.Schedule)))))
	case tasks == 0:
		err = &fault.Input{File: o.Schedule.Name, Cause: "the schedule has no requests", Code: fault.NoRequests, Option: "schedule"}
	}
	return q, err
}

// parseTarget returns the number of the metric, or -1 for no target.
func parseTarget(target string) (metric int, seconds float64, err error) {
	if target == "" {
		return -1, 0, nil
	}
	name, value, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(target, " ", "")), "=")
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		value += "s"
	}
	goal, err := time.ParseDuration(value)
	metric = slices.Index(predict.Metrics, name)
	if metric < 0 || err != nil || goal <= 0 {
		return -1, 0, fault.NewOption(fault.BadValue, "target", "--target is mean, p50, p95 or p99 and a time, such as p95=500ms, not %q", target)
	}
	return metric, goal.Seconds(), nil
}
