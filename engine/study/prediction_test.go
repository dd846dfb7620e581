package study

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/study/internal/extrapolate"
	"github.com/sojourn/sojourn/internal/longtest"
)

type unfittable struct{}

func (unfittable) Forecast(context.Context, *extrapolate.Split, uint64) (extrapolate.Forecast, error) {
	return extrapolate.Forecast{}, fault.NewInput(fault.ModelMismatch, "jobs overtake")
}

// The forecasts are the costly part, so the two checks share them.
func TestPrediction(t *testing.T) {
	longtest.Skip(t)
	methods := append(slices.Clone(predictionMethods[:regressions]),
		predictionMethod{name: "unfittable", label: "Unfittable", forecaster: unfittable{}}, predictionMethods[len(predictionMethods)-1])
	cases, err := forecastAll(t.Context(), methods, Options{Seed: 1, Repetitions: 1})
	if err != nil {
		t.Fatal(err)
	}
	t.Run("pool sizes match the best regression on the recordings", func(t *testing.T) {
		var ourTotal, bestTotal float64
		for _, c := range cases[:3] {
			ours, best := c.score(c.poolSizesSet()), c.score(c.bestRegression())
			if ours.Forecasts != 1 || ours.RMSE.Mean > 1.1*best.RMSE.Mean || ours.Coverage < 0.75 {
				t.Errorf("ours is %+v, and the best regression %+v", ours, best)
			}
			ourTotal, bestTotal = ourTotal+ours.RMSE.Mean, bestTotal+best.RMSE.Mean
		}
		if ourTotal >= bestTotal {
			t.Errorf("the errors add up to %v, and the best regressions' to %v", ourTotal, bestTotal)
		}
	})
	t.Run("the report owns up to a model that cannot be fitted", func(t *testing.T) {
		report, err := predictionReport(cases)
		if err != nil {
			t.Fatal(err)
		}
		checkReport(t, report, `"method":"unfittable","forecasts":0`)
		if cell := report.Tables[0].Rows[1+regressions][1]; cell != "no fit" || len(report.Warnings) != 4 || !strings.HasSuffix(report.Warnings[0], "jobs overtake") {
			t.Errorf("its cell is %q, and the warnings are %q", cell, report.Warnings)
		}
	})
}
