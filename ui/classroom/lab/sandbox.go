package lab

import (
	"iter"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// ShownSweeps is how many of the first chain's draws are sent to be watched.
const ShownSweeps = 60

const (
	// A fit that has not converged ends at either of these, for one chain.
	maxSandboxSweeps    = 8000
	maxSandboxJobSweeps = 4_000_000

	// So many tasks can be told apart in a picture on a phone.
	sandboxTasks = 40
	// The jobs present are counted at so many moments, in every censusStride-th sweep.
	moments      = 160
	censusStride = 8
	// Later sweeps add nothing visible to the band. Warm-up is an eighth of a run, and so ends well before.
	lastCensus = maxSandboxSweeps / 4
)

// A Simulation is the truth of a sandbox.
type Simulation struct {
	Loads    []Load // by queue, over all tasks
	Excerpt  *Excerpt
	Observed int // tasks
}

// A Verdict says whether to trust a fit.
type Verdict struct {
	Converged bool
	engine.Progress
}

func simulateSandbox(s *network.Setup, tell func(News)) error {
	w, err := simulate(s, 0)
	if err != nil {
		return err
	}
	tell(News{Fraction: 1, Simulation: &Simulation{w.loads(), w.opening(sandboxTasks), w.trace.Inspect().Tasks}})
	return nil
}

// A census counts the jobs present, by queue and then by moment.
type census struct {
	sweep   int
	present [][moments]uint16
}

func (e *Excerpt) census(sweep int, jobs []engine.Job) census {
	c := census{sweep, make([][moments]uint16, len(e.Rows))}
	moment := func(time float64) int { return int(min(max(math.Ceil(time/e.Until*(moments-1)), 0), moments)) }
	for _, j := range jobs {
		for m := moment(j.Arrival); m < moment(j.Departure); m++ {
			c.present[j.Queue][m]++
		}
	}
	return c
}

func inferSandbox(s *network.Setup, tell func(News)) error {
	w, err := simulate(s, 0)
	if err != nil {
		return err
	}
	excerpt := w.opening(sandboxTasks)
	var draws []census
	progress := func(fraction float64) { tell(News{Fraction: fraction}) }
	mostSweeps := min(maxSandboxSweeps, maxSandboxJobSweeps/len(w.jobs))
	run, err := w.fit(engine.FitOptions{}, mostSweeps, progress, func(chain, sweep int, jobs iter.Seq[engine.Job]) {
		if chain == 0 && sweep < ShownSweeps {
			tell(News{Draw: excerpt.cut(jobs)})
		}
		if sweep%censusStride == 0 && sweep < lastCensus {
			draws = append(draws, excerpt.census(sweep, excerpt.cut(jobs)))
		}
	})
	if err != nil {
		return err
	}
	r := run.Result()
	figures := []Figure{{Title: "Mean time of a job", Ranges: w.ranges(r)}}
	draws = slices.DeleteFunc(draws, func(c census) bool { return c.sweep < r.Warmup })
	if len(draws) > 0 {
		figures = append(figures, Figure{Title: "Jobs at each queue, hidden ones included", Plots: excerpt.crowds(draws)})
	}
	tell(News{Fraction: 1, Outcome: &Outcome{Figures: figures, Verdict: &Verdict{r.Converged, run.Progress()}}})
	return nil
}

// ranges sets each queue's posterior beside its truth: the model's mean service time, and these jobs' mean wait.
func (w *world) ranges(r *engine.Result) (ranges []Range) {
	for i, load := range w.loads() {
		q := w.Model.Queues[i]
		if at, err := queueIn(r, q.Name); err == nil && load.Jobs > 0 {
			ranges = append(ranges, Range{q.Name, false, r.Queues[at].MeanService, q.Mean})
			if q.Servers > 0 {
				ranges = append(ranges, Range{q.Name, true, r.Queues[at].MeanWait, load.Wait})
			}
		}
	}
	return ranges
}

// crowds plots the posterior of the jobs present, and the truth.
func (e *Excerpt) crowds(draws []census) *Plots {
	plots := &Plots{X: "Time", XUnit: exercise.Seconds, Y: "Jobs present", Stacked: true}
	actual := e.census(0, e.Jobs)
	counts := make([]float64, len(draws))
	for q, name := range e.Rows {
		posterior := Series{Label: "posterior mean", Style: Posterior}
		truth := Series{Label: "truth", Style: Truth}
		for m := range moments {
			var mean float64
			for i, d := range draws {
				counts[i] = float64(d.present[q][m])
				mean += counts[i] / float64(len(draws))
			}
			slices.Sort(counts)
			time := e.Until * float64(m) / (moments - 1)
			posterior.addBanded(time, engine.Estimate{Mean: mean, Low: quantile(counts, 0.05), High: quantile(counts, 0.95)})
			truth.add(time, float64(actual.present[q][m]))
		}
		plots.Panels = append(plots.Panels, Panel{Label: name, Series: []Series{posterior, truth}})
	}
	return plots
}

func quantile(sorted []float64, p float64) float64 { return sorted[int(p*float64(len(sorted)))] }
