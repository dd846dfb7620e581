// Package lab does the classroom's slow work: simulations, fits and experiments. It runs in a
// worker, and uses only the engine's public API. The same request always gives the same news.
package lab

import (
	"errors"
	"runtime"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/link"
)

// A Request names its sandbox or exercise by its link, so the link is sure to reproduce it.
type Request struct {
	Link string
	// Infer asks for a sandbox's posterior, and not its simulation.
	Infer bool
}

// News is a step of the work. At most one of the fields after Fraction is set.
type News struct {
	Fraction   float64
	Draw       []engine.Job `json:",omitempty"` // of the excerpt, by the first chain's next sweep
	Evidence   *Figure      `json:",omitempty"` // what a student sees before predicting
	Simulation *Simulation  `json:",omitempty"`
	Outcome    *Outcome     `json:",omitempty"`
}

// IsLast reports whether the work is finished.
func (n *News) IsLast() bool { return n.Simulation != nil || n.Outcome != nil }

// An Outcome is what an experiment or a fit found.
type Outcome struct {
	Values  map[string]float64 // by the names of [exercise.Exercise.Units]
	Figures []Figure
	Verdict *Verdict // of a sandbox's fit
}

var experiments = map[string]func(*trial) error{
	exercise.Compare:     (*trial).compare,
	exercise.Sample:      (*trial).sample,
	exercise.Convergence: (*trial).convergence,
	exercise.Extrapolate: (*trial).extrapolate,
	exercise.Hidden:      (*trial).hidden,
}

// Run does what is asked. Unless it fails, the last that it tells is a Simulation or an Outcome.
func Run(r Request, tell func(News)) error {
	tell = sparingly(tell)
	place, err := link.Parse(r.Link)
	switch {
	case err != nil:
		return err
	case place.Sandbox != nil && r.Infer:
		return inferSandbox(place.Sandbox, tell)
	case place.Sandbox != nil:
		return simulateSandbox(place.Sandbox, tell)
	case place.Exercise == nil:
		return errors.New("there is nothing to run")
	}
	t := trial{Exercise: place.Exercise, tell: tell, outcome: Outcome{Values: map[string]float64{}}}
	if err := experiments[t.Experiment](&t); err != nil {
		return err
	}
	tell(News{Fraction: 1, Outcome: &t.outcome})
	return nil
}

// sparingly passes on mere progress only when it has grown by a hundredth, and never lets it fall.
func sparingly(tell func(News)) func(News) {
	var told float64
	return func(n News) {
		runtime.Gosched() // with one thread, the collector gets no other turn
		if n.Fraction >= told+0.01 || n.Draw != nil || n.Evidence != nil || n.IsLast() {
			told = max(told, n.Fraction)
			n.Fraction = told
			tell(n)
		}
	}
}

// A trial is one run of an exercise's experiment.
type trial struct {
	*exercise.Exercise
	tell    func(News)
	outcome Outcome
}

func (t *trial) present(evidence Figure) { t.tell(News{Evidence: &evidence}) }

func (t *trial) show(figures ...Figure) { t.outcome.Figures = append(t.outcome.Figures, figures...) }

func (t *trial) record(subject, measure string, value float64) {
	t.outcome.Values[subject+"."+measure] = value
}

// progress reports how far one of some equal stages has come.
func (t *trial) progress(stage, stages int) func(float64) {
	return func(fraction float64) { t.tell(News{Fraction: (float64(stage) + fraction) / float64(stages)}) }
}
