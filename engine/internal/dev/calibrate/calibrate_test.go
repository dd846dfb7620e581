package main

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

func TestTheDesignHasEveryPair(t *testing.T) {
	pairs := map[[2]string]bool{}
	for _, c := range design()[:len(stations)*len(schemes)] {
		pairs[[2]string{c.station.name, c.family.String()}] = true
		pairs[[2]string{c.station.name, c.scheme.name}] = true
		pairs[[2]string{c.family.String(), c.scheme.name}] = true
	}
	if want := len(stations)*len(families) + len(stations)*len(schemes) + len(families)*len(schemes); len(pairs) != want {
		t.Errorf("%d pairs, want %d", len(pairs), want)
	}
}

func TestEveryCaseIsFittedFromFilesThatHideTheTruth(t *testing.T) {
	longtest.Skip(t)
	for _, c := range design() {
		d, err := drawDataset(c, random.New(1, 0))
		if err != nil {
			t.Fatal(err)
		}
		if bytes.Contains(d.model, []byte("mean")) || bytes.Contains(d.model, []byte("routes")) == c.network.estimated {
			t.Errorf("%s: the stated model is %s", c.name(), d.model)
		}
		if bytes.Contains(d.table, []byte("counter")) != c.scheme.counter || bytes.Contains(d.table, []byte(",,")) != c.scheme.endsOnly {
			t.Errorf("%s: the table begins %s", c.name(), d.table[:200])
		}
		if got, err := runTrial(c, 0, settings{sweeps: 8, seed: 1}); err != nil || len(got.ranks) != got.intervals() {
			t.Errorf("%s: ranks %v, error %v", c.name(), got.ranks, err)
		}
	}
}

func TestADataSetDependsOnItsNumberAlone(t *testing.T) {
	c := scenario{ps1, families[0], counter, tandem}
	all, last := runTrials(c, settings{sets: 3, sweeps: 100}), runTrials(c, settings{first: 2, sets: 1, sweeps: 100})
	if !reflect.DeepEqual(all[2], last[0]) || reflect.DeepEqual(all[1], all[2]) {
		t.Errorf("data sets 0 to 2 gave %v, and 2 alone %v", all, last)
	}
}

func TestTheTallyTellsGoodIntervalsFromBad(t *testing.T) {
	for _, c := range []struct {
		name    string
		distort func(rank float64) float64
		good    bool
	}{
		{"uniform", func(r float64) float64 { return r }, true},
		{"too wide", func(r float64) float64 { return 0.25 + r/2 }, false},
		{"biased", func(r float64) float64 { return r * r }, false},
	} {
		trials := make([]trial, 200)
		for i := range trials {
			rank := c.distort((float64(i) + 0.5) / 200)
			trials[i] = trial{queues: 1, ranks: []float64{rank}, serviceCovered: count(rank > 0.05 && rank < 0.95)}
		}
		if sum := tallyOf(trials); sum.calibrated() != c.good || (sum.uniformity() > 0.01) != c.good {
			t.Errorf("%s", sum.row(c.name))
		}
	}
}
