package lab

import (
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
)

// tracePoints is as many draws of a chain as a panel can show.
const tracePoints = 150

// convergence fits one sampled log in each case. The traces are the evidence, and their diagnostics the answer.
func (t *trial) convergence() error {
	w, err := simulate(&t.Setup, 0)
	if err != nil {
		return err
	}
	sweeps := 0
	for _, c := range t.Cases {
		sweeps += c.Sweeps
	}
	truth := t.Model.Queues[t.Model.Index(t.Queue)].Mean
	t.record("true", "service", truth)
	plots := &Plots{X: "Sweep", Y: "Mean service time", YUnit: exercise.Seconds}
	table := &Table{Columns: []string{"Run", "Draws kept", "Effective draws", "R-hat"}}
	var ranges []Range
	done := 0
	for _, c := range t.Cases {
		progress := func(fraction float64) { t.progress(done, sweeps)(fraction * float64(c.Sweeps)) }
		run, err := w.fit(engine.FitOptions{Sweeps: c.Sweeps, Sampler: c.Sampler}, c.Sweeps+1, progress, nil)
		if err != nil {
			return err
		}
		done += c.Sweeps
		r := run.Result()
		queue, err := queueIn(r, t.Queue)
		if err != nil {
			return err
		}
		e := r.Queues[queue].MeanService
		kept := float64(r.Chains * (r.Sweeps - r.Warmup))
		for measure, value := range map[string]float64{"service": e.Mean, "low": e.Low, "high": e.High, "rhat": e.Rhat, "ess": math.Round(e.ESS), "draws": kept} {
			t.record(c.Name, measure, value)
		}
		plots.Panels = append(plots.Panels, Panel{Label: c.Title(), Series: traces(run.TakeDraws(), queue, len(r.Queues))})
		table.Rows = append(table.Rows, Row{c.Title(), []exercise.Quantity{plain(kept), plain(math.Round(e.ESS)), plain(e.Rhat)}})
		ranges = append(ranges, Range{Label: c.Title(), Estimate: e, Truth: truth})
	}
	plots.Floor, plots.Top = bulk(plots.Panels)
	t.present(Figure{Title: "Each chain’s draws for " + t.Queue, Plots: plots})
	t.show(Figure{Title: "The diagnostics", Table: table}, Figure{Title: "The mean service time that each run reports", Ranges: ranges})
	return nil
}

// bulk is the range of all but the most extreme values, which are the chains' starting points.
func bulk(panels []Panel) (low, high float64) {
	var values []float64
	for _, p := range panels {
		for _, s := range p.Series {
			for _, y := range s.Y {
				values = append(values, float64(y))
			}
		}
	}
	slices.Sort(values)
	return quantile(values, 0.005), quantile(values, 0.995)
}

func traces(chains []engine.Draws, queue, queues int) (series []Series) {
	for _, d := range chains {
		s := Series{Label: "chain " + strconv.Itoa(d.Chain+1), Style: "chain-" + strconv.Itoa(d.Chain)}
		sweeps := len(d.MeanService) / queues
		for sweep := 0; sweep < sweeps; sweep += (sweeps + tracePoints - 1) / tracePoints {
			s.add(float64(sweep), d.MeanService[sweep*queues+queue])
		}
		series = append(series, s)
	}
	return series
}
