package exercise

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/ui/classroom/network"
)

// The experiments. Package lab runs them.
const (
	Compare     = "compare"
	Sample      = "sample"
	Convergence = "convergence"
	Extrapolate = "extrapolate"
	Hidden      = "hidden"
)

const (
	maxCases        = 6
	maxSweeps       = 10_000
	maxTasks        = 200_000
	maxComparedJobs = 500_000
	maxJobSweeps    = 25_000_000 // of one chain
)

// needs lists the keys that each experiment takes, of those that not all do.
var needs = map[string][]string{
	Compare:     {"cases"},
	Sample:      {"hide", "queue", "sweeps"},
	Convergence: {"hide", "queue", "cases"},
	Extrapolate: {"end_rate", "forecast_rate"},
	Hidden:      {"queue"},
}

func (e *Exercise) checkExperiment() error {
	needed, known := needs[e.Experiment]
	if !known {
		return fmt.Errorf(`the "experiment" is compare, sample, convergence, extrapolate or hidden, not %.30q`, e.Experiment)
	}
	if err := e.checkSize(); err != nil {
		return err
	}
	_, isEntry := e.Model.Routes[network.Start][e.Queue]
	for _, key := range []struct {
		name    string
		given   bool
		problem error
	}{
		{"cases", e.Cases != nil, e.checkCases()},
		{"hide", e.Hide != 0, nil},
		{"queue", e.Queue != "", unless(e.Model.Index(e.Queue) >= 0, "%.30q is not a queue", e.Queue)},
		{"sweeps", e.Sweeps != 0, checkSweeps(e.Sweeps)},
		{"end_rate", e.EndRate != 0, network.Within(`"end_rate"`, e.EndRate, 1.2*e.Rate, 100*e.Rate)},
		{"forecast_rate", e.ForecastRate != 0, network.CheckRate(`"forecast_rate"`, e.ForecastRate)},
	} {
		switch wanted := slices.Contains(needed, key.name); {
		case wanted && !key.given:
			return fmt.Errorf("the %s experiment needs %q", e.Experiment, key.name)
		case !wanted && key.given:
			return fmt.Errorf("the %s experiment does not take %q", e.Experiment, key.name)
		case wanted && key.problem != nil:
			return key.problem
		}
	}
	return unless(e.Experiment != Hidden || !isEntry, "tasks cannot start at %q, the queue that the log leaves out", e.Queue)
}

// checkSize refuses work that would keep a class waiting.
func (e *Exercise) checkSize() error {
	if e.Experiment == Compare {
		return e.Check(maxTasks, maxComparedJobs)
	}
	if err := e.Check(maxTasks, network.MaxFittedJobs); err != nil {
		return err
	}
	sweeps := float64(e.Sweeps)
	for _, c := range e.Cases {
		sweeps += float64(c.Sweeps)
	}
	return unless(sweeps*e.Jobs() <= maxJobSweeps, "%.0f sweeps of %.0f jobs are over the limit of %d for their product", sweeps, e.Jobs(), maxJobSweeps)
}

func (e *Exercise) checkCases() error {
	if err := network.Within("the number of cases", float64(len(e.Cases)), 1, maxCases); err != nil {
		return err
	}
	for i, c := range e.Cases {
		first := slices.IndexFunc(e.Cases, func(other Case) bool { return other.Name == c.Name })
		err := unless(c.Name != "" && c.Name != "true" && first == i && !strings.ContainsAny(c.Name, " {}<>*/"),
			`it needs a "name" of its own, in one word, other than "true"`)
		if e.Experiment == Compare {
			_, unchangeable := e.Model.With(c.Change)
			err = cmp.Or(err, unchangeable, network.CheckRate("the rate", cmp.Or(c.Rate, e.Rate)),
				unless(c.Sweeps == 0 && c.Sampler == "", `it does not take "sweeps" or "sampler"`))
		} else {
			err = cmp.Or(err, checkSweeps(c.Sweeps), unless(c.Rate == 0 && c.Change == nil, `it does not take "rate" or "change"`),
				unless(slices.Contains([]string{"", "auto", "slice"}, c.Sampler), "the sampler is auto or slice"))
		}
		if err != nil {
			return fmt.Errorf("case %d: %w", i+1, err)
		}
	}
	return nil
}

func checkSweeps(sweeps int) error { return network.Within(`"sweeps"`, float64(sweeps), 20, maxSweeps) }

func unless(ok bool, format string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(format, args...)
}

// Units returns the names of the values that the experiment measures, and the unit of each.
func (e *Exercise) Units() map[string]Unit {
	units := map[string]Unit{}
	add := func(unit Unit, subject string, measures ...string) {
		for _, measure := range measures {
			units[subject+"."+measure] = unit
		}
	}
	switch e.Experiment {
	case Compare:
		for _, c := range e.Cases {
			add(Seconds, c.Name, "wait", "service", "response", "p50", "p99", "small", "large")
			add(Share, c.Name, "utilization")
		}
	case Sample:
		for _, subject := range []string{"true", "naive", "inferred"} {
			add(Seconds, subject, "wait", "service")
		}
		add(Seconds, "inferred", "wait_low", "wait_high")
		add(Seconds, "true", "response")
		add(Seconds, "naive", "response")
	case Convergence:
		add(Seconds, "true", "service")
		for _, c := range e.Cases {
			add(Seconds, c.Name, "service", "low", "high")
			add(Plain, c.Name, "rhat", "ess", "draws")
		}
	case Extrapolate:
		add(Seconds, "true", "response")
		add(Seconds, "line", "response")
		add(Seconds, "model", "response", "low", "high")
		add(Plain, "model", "capacity")
	case Hidden:
		add(Plain, "detect", "queues", "z")
		add(Share, "true", "utilization")
		add(Seconds, "true", "wait")
		for _, q := range e.Model.Queues {
			if q.Name != e.Queue {
				add(Plain, q.Name, "shares")
			}
		}
	}
	return units
}
