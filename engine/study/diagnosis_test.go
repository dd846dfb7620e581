package study

import (
	"reflect"
	"runtime"
	"testing"

	"github.com/sojourn/sojourn/engine/study/internal/dataset"
)

// diagnoseSimulated runs the study's 50% and 25% on its simulated network.
func diagnoseSimulated(t *testing.T, repetitions int) diagnosisCase {
	t.Helper()
	simulated, err := dataset.Simulated(seedFor(1))
	if err != nil {
		t.Fatal(err)
	}
	cases, err := diagnoseSubsets(t.Context(), []dataset.Dataset{simulated}, observedShares[:2], diagnosisSweeps, Options{Seed: 1, Repetitions: repetitions})
	if err != nil {
		t.Fatal(err)
	}
	return cases[0]
}

func TestDiagnosisBeatsNoWait(t *testing.T) {
	c := diagnoseSimulated(t, 3)
	for share, least := range []float64{0.7, 0.6} {
		if got := c.reduction(share); got < least {
			t.Errorf(`at %v observed the error is %.2f below "wait = 0", want %v`, observedShares[share], got, least)
		}
	}
}

func TestDiagnosisDependsOnTheSeedAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	short := diagnoseSimulated(t, 1)
	runtime.GOMAXPROCS(3)
	long := diagnoseSimulated(t, 2)
	for share := range short.trials {
		if !reflect.DeepEqual(short.trials[share][0], long.trials[share][0]) {
			t.Errorf("the first subset of %v differs with the cores or the repetitions", observedShares[share])
		}
	}
}
