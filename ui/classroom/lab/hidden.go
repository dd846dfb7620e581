package lab

import (
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
)

const (
	shownTasks  = 800
	shownBins   = 50
	shownGroups = 5
)

// hidden leaves one queue out of the log, and has the engine look for it.
func (t *trial) hidden() error {
	w, err := simulate(&t.Setup, 0)
	if err != nil {
		return err
	}
	unlogged := t.Model.Index(t.Queue)
	log := withoutQueue(w.jobs, unlogged)
	t.present(Figure{Title: "Response time at each queue, as logged", Plots: w.responseByTime(log, unlogged)})
	result, err := w.fitAsComplete(log)
	if err != nil {
		return err
	}
	// The verdict comes first, and the rest is the hidden queue's size, which the simulation knows.
	ctx, enough := context.WithCancel(context.Background())
	defer enough()
	d, err := engine.Detect(ctx, result, engine.DetectOptions{Seed: uint64(t.Seed), Progress: func(fraction float64, sofar *engine.Detection) {
		t.progress(0, 1)(fraction)
		if sofar != nil {
			enough()
		}
	}})
	if err != nil {
		return err
	}

	var bars []Bar
	for i, load := range w.loads() {
		name := t.Model.Queues[i].Name
		switch {
		case i == unlogged:
			t.record("true", "utilization", load.Utilization)
			t.record("true", "wait", load.Wait)
			name += " (not logged)"
		case slices.Contains(d.Queues, name):
			t.record(name, "shares", 1)
		default:
			t.record(name, "shares", 0)
		}
		bars = append(bars, Bar{name, load.Wait, load.Service})
	}
	t.record("detect", "queues", float64(len(d.Queues)))
	t.record("detect", "z", 0)
	table := &Table{Columns: []string{"Queues", "z"}}
	for i, group := range d.Candidates[:min(len(d.Candidates), shownGroups)] {
		if i == 0 {
			t.record("detect", "z", group.Z)
		}
		table.Rows = append(table.Rows, Row{strings.Join(group.Queues, ", "), []exercise.Quantity{plain(group.Z)}})
	}
	t.show(Figure{Title: "The engine’s evidence that a group shares a queue", Table: table}, Figure{Title: "The true mean time of a job", Bars: bars})
	return nil
}

// withoutQueue counts the time at one queue, which no task starts at, as part of the job before.
func withoutQueue(jobs []engine.Job, unlogged int) (log []engine.Job) {
	for _, j := range jobs {
		if j.Queue == unlogged {
			log[len(log)-1].Departure = j.Departure
		} else {
			log = append(log, j)
		}
	}
	return log
}

func (w *world) responseByTime(log []engine.Job, unlogged int) *Plots {
	width := w.entry(min(shownTasks, w.Tasks-1)) / shownBins
	plots := &Plots{X: "Time", XUnit: exercise.Seconds, Y: "Mean response", YUnit: exercise.Seconds, Stacked: true}
	for i, q := range w.Model.Queues {
		var sums, counts [shownBins]float64
		for _, j := range log {
			if bin := j.Arrival / width; j.Queue == i && bin < shownBins {
				sums[int(bin)] += j.Departure - j.Arrival
				counts[int(bin)]++
			}
		}
		line := Series{Label: "mean response", Style: Posterior}
		for bin, n := range counts {
			if n > 0 {
				line.add((float64(bin)+0.5)*width, sums[bin]/n)
			}
		}
		if i != unlogged {
			plots.Panels = append(plots.Panels, Panel{Label: q.Name, XEnd: width * shownBins, Series: []Series{line}})
		}
	}
	return plots
}
