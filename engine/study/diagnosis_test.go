package study

import (
	"reflect"
	"runtime"
	"testing"

	"github.com/sojourn/sojourn/engine/study/internal/dataset"
	"github.com/sojourn/sojourn/internal/longtest"
)

// diagnoseSimulated runs the study on its simulated network.
func diagnoseSimulated(t *testing.T, shares []float64, repetitions int) diagnosisCase {
	t.Helper()
	simulated, err := dataset.Simulated(seedFor(1))
	if err != nil {
		t.Fatal(err)
	}
	cases, err := diagnoseSubsets(t.Context(), []dataset.Dataset{simulated}, shares, diagnosisSweeps, Options{Seed: 1, Repetitions: repetitions})
	if err != nil {
		t.Fatal(err)
	}
	return cases[0]
}

func TestDiagnosisBeatsNoWait(t *testing.T) {
	longtest.Skip(t)
	c := diagnoseSimulated(t, observedShares[:2], 3)
	for share, least := range []float64{0.7, 0.6} {
		if got := c.reduction(share); got < least {
			t.Errorf(`at %v observed the error is %.2f below "wait = 0", want %v`, observedShares[share], got, least)
		}
	}
}

func TestDiagnosisDependsOnTheSeedAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	short := diagnoseSimulated(t, observedShares[:1], 1)
	runtime.GOMAXPROCS(3)
	long := diagnoseSimulated(t, observedShares[:1], 2)
	if !reflect.DeepEqual(short.trials[0][0], long.trials[0][0]) {
		t.Error("the first subset differs with the cores or the repetitions")
	}
}

func TestDiagnosisReportHasThePapersNumbers(t *testing.T) {
	longtest.Skip(t)
	report, err := diagnosisReport([]diagnosisCase{diagnoseSimulated(t, observedShares, 1)})
	if err != nil {
		t.Fatal(err)
	}
	checkReport(t, report, `{"data":"cloudstone","method":"network","observed":0.25,"rmse":{"mean":0.05,"sd":0.0035}}`)
	rows := report.Tables[0].Rows
	if got := rows[len(rows)-1][1+len(observedShares):]; !reflect.DeepEqual(got, []string{"54%", "20%"}) {
		t.Errorf("the paper's reductions are %q", got)
	}
}
