// Package fit chooses the path by which a trace is fitted, and runs it.
package fit

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/arrange"
	"github.com/sojourn/sojourn/engine/internal/infer/coarse"
	"github.com/sojourn/sojourn/engine/internal/infer/exact"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Choose returns the path for a trace.
func Choose(t *trace.Trace) posterior.Path {
	switch {
	case !t.Complete():
		return posterior.Chains
	case coarse.Applies(t):
		return posterior.Imputed
	}
	return posterior.Exact
}

// searchShare is the part of a run's progress that comes before its chains.
const searchShare = 0.05

// rankShare is the part of an exact fit's progress that goes to finding priorities.
const rankShare = 0.05

// A Run is a fit under way. Only that of [posterior.Chains] is not done once it has started.
type Run struct {
	// One of these is set.
	finished  *posterior.Posterior
	collector *sampled.Collector

	freaks []posterior.Freak // that the path never saw
}

// Start does all of a fit that needs no chains, or as much as the pace lets it. The model is from [model.ForTrace], and is not changed.
func Start(t *trace.Trace, stated *model.Model, options infer.Options, work pace.Pace) (*Run, error) {
	r := &Run{}
	var err error
	path := Choose(t)
	if path != posterior.Exact {
		t, r.freaks = withoutFreaks(t)
	}
	if path != posterior.Exact || t.Classes() == nil {
		stated = stated.Clone()
		for q := range stated.Queues {
			stated.Queues[q].Priority = nil // jobs are then served in order of arrival, and a note says so
		}
	}
	switch path {
	case posterior.Exact:
		m := arrange.Prioritize(t, stated.Visited(t), work.Part(0, rankShare))
		r.finished = exact.Fit(t, m, options, work.Part(rankShare, 1))
	case posterior.Imputed:
		r.finished, err = coarse.Fit(t, stated.Visited(t), options, work)
	case posterior.Chains:
		r.collector, err = sampled.NewCollector(t, stated.Clone(), options, work.Part(0, searchShare))
	}
	return r, err
}

// Plan returns what each chain needs, or nil if there are none.
func (r *Run) Plan() *sampled.Plan {
	if r.collector == nil {
		return nil
	}
	return r.collector.Plan
}

// Done reports whether the run has converged, made its sweeps or been stopped.
func (r *Run) Done() bool { return r.collector == nil || r.collector.Done() }

// Add takes a chain's next batch. Batches that come after the run is done are ignored.
func (r *Run) Add(b *sampled.Batch) error {
	if r.Done() {
		return nil
	}
	return r.collector.Add(b)
}

// Stop ends the run with the draws that every chain has made.
func (r *Run) Stop() {
	if !r.Done() {
		r.collector.Stop()
	}
}

// StopAt has the run end after so many sweeps, as if [Run.Stop] were called then.
func (r *Run) StopAt(sweeps int) {
	if !r.Done() {
		r.collector.StopAt(sweeps)
	}
}

// Progress says how far a run has come.
type Progress struct {
	Fraction       float64 // a guess
	Sweeps, Warmup int
	Rhat, ESS      float64
}

// Progress says how far the run has come.
func (r *Run) Progress() Progress {
	if r.collector == nil {
		return Progress{Fraction: 1, Sweeps: r.finished.Sweeps}
	}
	p := Progress{Fraction: r.collector.Fraction(), Rhat: r.collector.Rhat, ESS: r.collector.ESS}
	p.Sweeps, p.Warmup = r.collector.Sweeps()
	return p
}

// Draws returns every draw so far. A chain may have run past the sweeps that count.
func (r *Run) Draws() *posterior.Draws {
	if r.collector == nil {
		return &r.finished.Draws
	}
	return &r.collector.Draws
}

// Posterior returns what the draws so far say.
func (r *Run) Posterior() *posterior.Posterior {
	p := r.finished
	if r.collector != nil {
		p = r.collector.Posterior()
	}
	if r.freaks != nil {
		p.Freaks = r.freaks
	}
	return p
}

// CheckFact returns an error if the trace's path would go against one of the facts from which a model was made.
func CheckFact(t *trace.Trace, m *model.Model, fact string) error {
	name, key, _, err := model.SplitFact("set", fact)
	if err != nil {
		return err
	}
	stated := func(wanted string, has func(q model.Queue) bool) bool {
		return strings.EqualFold(key, wanted) && slices.ContainsFunc(m.Queues, func(q model.Queue) bool { return q.IsNamed(name) && has(q) })
	}
	held := stated("holds", func(q model.Queue) bool { return q.Holding == model.Holds })
	ranked := stated("priority", func(q model.Queue) bool { return q.Priority != nil })
	var cause string
	switch {
	case held && !Choose(t).Complete() && len(t.Jobs) > t.Tasks():
		cause = "workers that are held during calls can be fitted only to a complete trace, and this one lacks requests or times; leave the fact out to fit them as free"
	case ranked && t.Classes() == nil:
		cause = "a priority is among classes of requests, and these are all of one class; --class-by says what a class is"
	case ranked && Choose(t) != posterior.Exact:
		cause = "a priority can be fitted only to a complete trace with precise times; leave the fact out to fit the order of arrival"
	default:
		return nil
	}
	return fault.NewOption(fault.Unsupported, "set", "%q: %s", fact, cause)
}
