package lab

import (
	"context"
	"fmt"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
)

const (
	rampBins = 12
	// The truth at the forecast's rate is the mean of a simulation of about so many jobs.
	truthJobs = 200_000
)

// extrapolate logs a rising load, and forecasts a higher one by a straight line and by the queueing model.
func (t *trial) extrapolate() error {
	w, err := simulate(&t.Setup, t.EndRate)
	if err != nil {
		return err
	}
	bins := w.responseByRate()
	plots := func(top float64, series ...Series) *Plots {
		return &Plots{X: "Tasks per second", Y: "Mean response time", YUnit: exercise.Seconds, Top: top, Panels: []Panel{{XEnd: t.ForecastRate, Series: series}}}
	}
	t.present(Figure{Title: "The load test", Plots: plots(0, bins)})
	forecast, err := w.forecast(t.ForecastRate, t.progress(0, 2))
	if err != nil {
		return err
	}
	later := t.Setup
	later.Rate = t.ForecastRate
	later.Tasks = int(truthJobs / t.Model.JobsPerTask())
	future, err := simulate(&later, 0)
	if err != nil {
		return err
	}
	line := leastSquares(bins)
	actual := meanOf(future.tasks(), response)
	predicted := forecast.Response.Mean
	t.record("true", "response", actual)
	t.record("line", "response", line(t.ForecastRate))
	t.record("model", "response", predicted.Mean)
	t.record("model", "low", predicted.Low)
	t.record("model", "high", predicted.High)
	t.record("model", "capacity", forecast.Capacity.Mean)

	curve := Series{Label: "queueing model", Style: Posterior}
	for _, p := range forecast.Curve.Points {
		if p.Rate < 0.98*t.ForecastRate {
			curve.addBanded(p.Rate, p.Response.Mean)
		}
	}
	curve.addBanded(t.ForecastRate, predicted)
	straight := Series{Label: "straight line", Style: Regression}
	truth := Series{Label: "truth", Style: Truth}
	straight.add(t.Rate, line(t.Rate))
	straight.add(t.ForecastRate, line(t.ForecastRate))
	truth.add(t.ForecastRate, actual)
	t.show(Figure{Title: "Two forecasts from the same log", Plots: plots(1.5*actual, curve, straight, bins, truth)})
	return nil
}

// responseByRate cuts the log into stretches of equal counts.
func (w *world) responseByRate() Series {
	bins := Series{Label: "a stretch of the log", Style: Dots}
	tasks := w.tasks()
	start := 0.0
	for i := range rampBins {
		bin := tasks[i*len(tasks)/rampBins : (i+1)*len(tasks)/rampBins]
		end := bin[len(bin)-1].entry
		bins.add(float64(len(bin))/(end-start), meanOf(bin, response))
		start = end
	}
	return bins
}

// forecast takes the engine's first answer that has a curve. Refining it would take a browser many seconds.
func (w *world) forecast(rate float64, progress func(float64)) (*engine.Forecast, error) {
	run, err := engine.NewRun(w.trace, engine.FitOptions{Model: w.model, Seed: uint64(w.Seed)})
	if err != nil {
		return nil, err
	}
	ctx, enough := context.WithCancel(context.Background())
	defer enough()
	f, err := engine.Predict(ctx, run.Result(), engine.PredictOptions{Rate: rate, Curve: true, Seed: uint64(w.Seed),
		Progress: func(fraction float64, sofar *engine.Forecast) {
			progress(fraction)
			if sofar != nil && sofar.Curve != nil {
				enough()
			}
		},
	})
	if err == nil && (f.Response == nil || f.Capacity == nil || f.Curve == nil) {
		err = fmt.Errorf("a forecast needs a queue with a limit, and a rate under its capacity, and %g tasks a second are not that", rate)
	}
	return f, err
}

// leastSquares returns the line through the points' mean with the slope cov(x, y) / var(x).
func leastSquares(s Series) func(x float64) float64 {
	n := float64(len(s.X))
	var meanX, meanY, xy, xx float64
	for i := range s.X {
		x, y := float64(s.X[i]), float64(s.Y[i])
		meanX += x / n
		meanY += y / n
		xy += x * y / n
		xx += x * x / n
	}
	return func(x float64) float64 { return meanY + (xy-meanX*meanY)/(xx-meanX*meanX)*(x-meanX) }
}
