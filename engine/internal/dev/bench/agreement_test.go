package main

import (
	"errors"
	"flag"
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

var withBaseline = flag.Bool("baseline", false, "compare with the baseline, which takes minutes")

func TestThePosteriorAgreesWithTheBaseline(t *testing.T) {
	if !*withBaseline {
		t.Skip("it takes minutes: run make test-baseline")
	}
	err := newBench("../../../..", t.TempDir(), 1).agreement(func(r row) {
		if r.met() {
			t.Log(r)
		} else {
			t.Error(r)
		}
	})
	if errors.Is(err, errNoBaseline) {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
}

const chainLength, correlation = 50_000, 0.8

// autoregression returns the run of a chain whose draws are normal.
func autoregression(stream int, mean, sd float64) *chainRun {
	rng, draws, x := random.New(seed, stream), make([]float64, chainLength), 0.0
	for i := range draws {
		x = correlation*x + math.Sqrt(1-correlation*correlation)*rng.NormFloat64()
		draws[i] = mean + sd*x
	}
	return &chainRun{Queues: map[string]marginal{"db": marginalOf(draws)}}
}

func TestESSOfAnAutoregression(t *testing.T) {
	want := chainLength * (1 - correlation) / (1 + correlation)
	if got := autoregression(0, 0, 1).worstESS(); math.Abs(got/want-1) > 0.15 {
		t.Errorf("ESS %.0f, want %.0f", got, want)
	}
}

func TestAgreementNoticesAShiftedOrNarrowPosterior(t *testing.T) {
	reference := autoregression(0, 10, 1)
	for _, c := range []struct {
		mean, sd         float64
		sameMean, sameSD bool
	}{{10, 1, true, true}, {10.2, 1, false, true}, {10, 0.9, true, false}, {math.NaN(), 1, false, false}} {
		other := autoregression(1, c.mean, c.sd)
		means, sds := worstDifference("means", other, reference, marginal.mean), worstDifference("SDs", other, reference, marginal.sd)
		if means.met() != c.sameMean || sds.met() != c.sameSD {
			t.Errorf("mean %v and SD %v:\n%v\n%v", c.mean, c.sd, means, sds)
		}
	}
}
