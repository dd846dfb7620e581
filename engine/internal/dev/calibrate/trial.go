package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/random"
)

// waitTolerance allows for a table's rounding to nanoseconds, which matters where
// a wait is known exactly and its interval is a point.
const waitTolerance = 1e-7

// A trial is how one fit compares with the truth.
type trial struct {
	queues, classes             int // with classes, serviceCovered counts their intervals, and ranks are by class
	serviceCovered, waitCovered int
	ranks                       []float64 // by queue: the share of draws below the true mean service
	ess                         float64   // the worst queue's; 0 for complete data

	unconverged, warned, failed bool
}

// intervals counts those for mean service.
func (t *trial) intervals() int { return cmp.Or(t.classes, t.queues) }

// runTrial draws and fits a data set, which depends only on the seed, the case's
// name and its own number.
func runTrial(c scenario, number int, s settings) (trial, error) {
	rng := random.New(s.seed<<32|uint64(crc32.ChecksumIEEE([]byte(c.name()))), number)
	d, err := drawDataset(c, rng)
	if err != nil {
		return trial{}, err
	}
	if s.keep != "" {
		if err := d.write(filepath.Join(s.keep, c.name(), strconv.Itoa(number))); err != nil {
			return trial{}, err
		}
	}
	result, err := d.fit(engine.FitOptions{Chains: 1, Sweeps: s.sweeps, Seed: uint64(number)})
	if err != nil {
		return trial{}, err
	}
	return d.score(result)
}

// fit uses only the public API and the user's files.
func (d *dataset) fit(options engine.FitOptions) (*engine.Result, error) {
	read := engine.ReadOptions{SampleRate: d.sampleRate}
	if d.counts != nil {
		read.Counts = &engine.File{Name: "counts.csv", Reader: bytes.NewReader(d.counts)}
	}
	t, err := engine.Read([]engine.File{{Name: "trace.csv", Reader: bytes.NewReader(d.table)}}, read)
	if err != nil {
		return nil, err
	}
	options.Model, err = engine.ParseModel("model.json", d.model)
	if err != nil {
		return nil, err
	}
	return engine.Fit(context.Background(), t, options)
}

func (d *dataset) score(result *engine.Result) (trial, error) {
	var file bytes.Buffer
	if err := result.WriteDraws(&file); err != nil {
		return trial{}, err
	}
	draws, err := csv.NewReader(&file).ReadAll()
	if err != nil {
		return trial{}, err
	}
	t := trial{queues: len(d.truth.Queues), unconverged: !result.Converged}
	t.warned = slices.ContainsFunc(result.Notes, func(n engine.Note) bool { return n.Code == fault.ImpossibleJobs })
	for i, truth := range d.truth.Queues {
		at := slices.IndexFunc(result.Queues, func(q engine.QueueResult) bool { return q.Name == truth.Name })
		if at < 0 {
			return trial{}, fmt.Errorf("the result has no queue %s", truth.Name)
		}
		q := &result.Queues[at]
		t.waitCovered += count(covers(q.MeanWait, d.meanWaits[i], waitTolerance))
		if i == 0 || q.MeanService.ESS < t.ess {
			t.ess = q.MeanService.ESS
		}
		if d.truth.Classes != nil {
			continue
		}
		t.serviceCovered += count(covers(q.MeanService, truth.Mean, 0))
		rank, err := shareBelow(draws[1:], slices.Index(draws[0], q.Name), truth.Mean)
		if err != nil {
			return trial{}, err
		}
		t.ranks = append(t.ranks, rank)
	}
	t.scoreClasses(d.truth, result)
	return t, nil
}

func covers(e engine.Estimate, truth, tolerance float64) bool {
	return e.Low-tolerance <= truth && truth <= e.High+tolerance
}

func shareBelow(rows [][]string, column int, truth float64) (float64, error) {
	var below int
	for _, row := range rows {
		draw, err := strconv.ParseFloat(row[column], 64)
		if err != nil {
			return 0, err
		}
		below += count(draw < truth)
	}
	return float64(below) / float64(len(rows)), nil
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
