package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	entryRate     = 10.0 // tasks per second
	duration      = 40.0 // seconds in which the trace's tasks enter
	observedShare = 0.3
	// A sample is cut from a system that runs this many seconds before and after it.
	margin = 10.0
)

// A dataset is the files that a user would have, and the truth behind them.
type dataset struct {
	table, counts, model []byte
	sampleRate           float64

	truth     *model.Model
	meanWaits []float64 // by queue, over all tasks that entered during the trace
}

func drawDataset(c scenario, rng *rand.Rand) (*dataset, error) {
	truth, stated := drawModel(c, rng)
	run := simulate.Run(truth, drawEntries(c.scheme, rng), rng)
	d := &dataset{truth: truth, meanWaits: meanWaits(run)}

	seen := run.Trace
	if c.scheme.sampled() {
		seen = simulate.Observe(seen, observedShare, rng).Window(margin, margin+duration)
	}
	if !c.scheme.counter {
		seen.Counters = nil
	}
	if c.scheme.intervalTasks > 0 {
		d.counts = countsFile(run.Trace, c.scheme.intervalTasks/entryRate)
	}
	if c.scheme.rateOnly {
		d.sampleRate = observedShare
	}
	if c.scheme.endsOnly {
		hideInnerTimes(seen)
	}
	var table bytes.Buffer
	var labels []string
	if c.network.classed {
		labels = []string{trace.ClassLabel}
	}
	err := seen.WriteTable(&table, labels...)
	if err != nil {
		return nil, err
	}
	d.table = table.Bytes()
	if c.scheme.seconds {
		d.table = accessLog(seen)
	}
	d.model, err = stated.MarshalJSON()
	return d, err
}

// drawEntries thins a Poisson process to the rate entryRate * (1 + swing * sin).
func drawEntries(s scheme, rng *rand.Rand) (entries []float64) {
	now := margin
	end := margin + duration
	if s.sampled() {
		now = 0
		end += margin
	}
	var swing float64
	if s.rateOnly {
		swing = uniform(rng, 0.2, 0.5)
	}
	period := duration * uniform(rng, 0.5, 2)
	phase := rng.Float64()
	for {
		now += rng.ExpFloat64() / (entryRate * (1 + swing))
		if now >= end {
			return entries
		}
		if rng.Float64()*(1+swing) < 1+swing*math.Sin(2*math.Pi*(now/period+phase)) {
			entries = append(entries, now)
		}
	}
}

func meanWaits(run *simulate.Truth) []float64 {
	t := run.Trace
	waits := make([]float64, len(t.Queues))
	jobs := make([]float64, len(t.Queues))
	for job := t.Starts[t.EnteredBefore(margin)]; job < t.Starts[t.EnteredBefore(margin+duration)]; job++ {
		waits[t.Jobs[job].Queue] += run.Wait(int(job))
		jobs[t.Jobs[job].Queue]++
	}
	for q := range waits {
		waits[q] /= max(jobs[q], 1)
	}
	return waits
}

func countsFile(all *trace.Trace, interval float64) []byte {
	file := []byte("start,requests\n")
	for start := margin; start < margin+duration; start += interval {
		file = fmt.Appendf(file, "%g,%d\n", start, all.EnteredBefore(start+interval)-all.EnteredBefore(start))
	}
	return file
}

// accessLog writes one queue's jobs as nginx would, with its default stamp.
func accessLog(t *trace.Trace) (log []byte) {
	tasks := t.Where(func(int) bool { return true })
	slices.SortFunc(tasks, func(a, b int32) int { return cmp.Compare(t.Jobs[a].Departure, t.Jobs[b].Departure) })
	classes := t.Classes()
	for _, task := range tasks {
		j := t.Jobs[task]
		path := "/"
		if classes != nil {
			path += classes.Value(int(task))
		}
		stamp := time.Unix(int64(j.Departure), 0).UTC().AddDate(56, 0, 0).Format("02/Jan/2006:15:04:05 -0700")
		log = fmt.Appendf(log, "192.0.2.1 - - [%s] \"GET %s HTTP/1.1\" 200 5 rt=%.3f\n", stamp, path, j.Departure-j.Arrival)
	}
	return log
}

func hideInnerTimes(t *trace.Trace) {
	for task := range t.Tasks() {
		path := t.Path(task)
		for i := 1; i < len(path); i++ {
			path[i-1].Departure = math.NaN()
			path[i].Arrival = math.NaN()
		}
	}
}

// write saves the data set, so that the command can fit it again.
func (d *dataset) write(folder string) error {
	trueModel, err := d.truth.MarshalJSON()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, data := range map[string][]byte{"trace.csv": d.table, "counts.csv": d.counts, "model.json": d.model, "true-model.json": trueModel} {
		if data == nil {
			continue
		}
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}
