// Package fitted gives tests a posterior without going through the engine.
package fitted

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/exact"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Simulate returns the complete trace of Poisson entries into a model file.
func Simulate(tb testing.TB, file string, tasks int, rate float64, seed uint64) *trace.Trace {
	tb.Helper()
	m, err := model.Parse("model.json", []byte(file))
	if err == nil {
		m, err = simulate.Settle(m)
	}
	if err != nil {
		tb.Fatal(err)
	}
	rng := random.New(seed, 0)
	return simulate.Run(m, simulate.Constant(tasks, rate, rng), rng).Trace
}

// Fit returns the posterior of a complete trace, and the model that the facts state.
func Fit(tb testing.TB, t *trace.Trace, facts ...string) (*posterior.Posterior, *model.Model) {
	tb.Helper()
	stated, err := model.ForTrace(t, nil, facts)
	if err != nil {
		tb.Fatal(err)
	}
	return exact.Fit(t, stated.Visited(t), infer.Options{Chains: 1, Seed: 1}, pace.Pace{}), stated
}
