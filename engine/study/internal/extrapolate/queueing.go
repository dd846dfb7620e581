package extrapolate

import (
	"bytes"
	"context"
	"fmt"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Queueing model forecasts as `sojourn predict --schedule` does.
type Queueing struct {
	Facts  []string // as for --set
	Single bool     // the whole system is one queue, and only entries and exits are seen
}

// Forecast fits the training tasks, and gives the model the test's count in each bin.
func (q Queueing) Forecast(ctx context.Context, s *Split, seed uint64) (Forecast, error) {
	training := s.training
	if q.Single {
		training = asOneQueue(training)
	}
	var table bytes.Buffer
	if err := training.WriteTable(&table); err != nil {
		return Forecast{}, err
	}
	read, err := engine.Read([]engine.File{{Name: "training", Reader: &table}}, engine.ReadOptions{})
	if err != nil {
		return Forecast{}, err
	}
	result, err := engine.Fit(ctx, read, engine.FitOptions{Set: q.Facts, Seed: seed})
	if err != nil {
		return Forecast{}, err
	}
	forecast, err := engine.Predict(ctx, result, engine.PredictOptions{Schedule: s.schedule(), Seed: seed})
	if err != nil {
		return Forecast{}, err
	}
	f := Forecast{Bins: make([]Interval, len(s.Test)), Overloaded: !forecast.Stable}
	for i, bin := range forecast.Bins {
		if bin.Response != nil {
			f.Bins[i] = Interval{bin.Response.Mean, bin.Response.Low, bin.Response.High}
		}
	}
	return f, nil
}

func (s *Split) schedule() *engine.File {
	counts := bytes.NewBufferString("start,requests\n")
	for i, bin := range s.Test {
		fmt.Fprintf(counts, "%d,%d\n", i*binWidth, bin.Requests)
	}
	return &engine.File{Name: "schedule", Reader: counts}
}

func asOneQueue(t *trace.Trace) *trace.Trace {
	one := &trace.Trace{Queues: []trace.Queue{{Name: "system", Tier: "system"}}, Starts: []int32{0}, Origin: t.Origin}
	for task := range t.Tasks() {
		one.Jobs = append(one.Jobs, trace.Job{Arrival: t.Entry(task), Departure: t.Exit(task)})
		one.Starts = append(one.Starts, int32(task+1))
	}
	return one
}
