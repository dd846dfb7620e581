package lab

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine"
)

// A watcher sees a chain's draw of the jobs, whose queues are numbered as the model's are.
type watcher func(chain, sweep int, jobs iter.Seq[engine.Job])

// fit infers the service times behind the world's log, given its structure. It stops after
// mostSweeps, and not after some time, so that a seed gives one result on any machine.
func (w *world) fit(opts engine.FitOptions, mostSweeps int, progress func(float64), watch watcher) (*engine.Run, error) {
	opts.Model = w.model
	opts.Seed = uint64(w.Seed)
	run, err := engine.NewRun(w.trace, opts)
	if err != nil {
		return nil, err
	}
	var position []int
	for _, q := range run.Result().Queues {
		position = append(position, w.Model.Index(q.Name))
	}
	chains := make([]*engine.Chain, run.Chains())
	for i := range chains {
		if chains[i], err = engine.NewChain(run.Plan(), i); err != nil {
			return nil, err
		}
		if watch != nil {
			chains[i].Watch(func(sweep int, jobs iter.Seq[engine.Job]) { watch(i, sweep, renumbered(jobs, position)) })
		}
	}
	for turn := 0; !run.Done(); turn++ {
		if batch := chains[turn%len(chains)].Next(); batch != nil {
			if err := run.Add(batch); err != nil {
				return nil, err
			}
		}
		p := run.Progress()
		progress(min(max(p.Fraction, float64(p.Sweeps)/float64(mostSweeps)), 1))
		if p.Sweeps >= mostSweeps {
			run.Stop(engine.StopTimeLimit)
		}
	}
	return run, nil
}

func renumbered(jobs iter.Seq[engine.Job], position []int) iter.Seq[engine.Job] {
	return func(yield func(engine.Job) bool) {
		for j := range jobs {
			j.Queue = position[j.Queue]
			if !yield(j) {
				return
			}
		}
	}
}

// fitAsComplete fits a log of the given jobs that does not say that anything is missing.
func (w *world) fitAsComplete(jobs []engine.Job) (*engine.Result, error) {
	var log bytes.Buffer
	rows := csv.NewWriter(&log)
	_ = rows.Write([]string{"task", "queue", "arrival", "departure"}) // a Buffer never fails
	logged := make([]bool, len(w.Model.Queues))
	for _, j := range jobs {
		logged[j.Queue] = true
		_ = rows.Write([]string{
			strconv.Itoa(j.Task), w.Model.Queues[j.Queue].Name,
			strconv.FormatFloat(j.Arrival, 'f', 9, 64), strconv.FormatFloat(j.Departure, 'f', 9, 64),
		})
	}
	rows.Flush()
	trace, err := engine.Read([]engine.File{{Name: "the simulated log", Reader: &log}}, engine.ReadOptions{Format: "table", Unit: "s"})
	if err != nil {
		return nil, err
	}
	known := *w.Model
	known.Queues = nil
	known.Routes = nil
	for i, q := range w.Model.Queues {
		if logged[i] {
			known.Queues = append(known.Queues, q)
		}
	}
	m, err := known.Model()
	if err != nil {
		return nil, err
	}
	run, err := engine.NewRun(trace, engine.FitOptions{Model: m, Seed: uint64(w.Seed)})
	if err != nil {
		return nil, err
	}
	return run.Result(), nil
}

// queueIn returns the position of a queue in a result.
func queueIn(r *engine.Result, name string) (int, error) {
	i := slices.IndexFunc(r.Queues, func(q engine.QueueResult) bool { return q.Name == name })
	if i < 0 {
		return 0, fmt.Errorf("no task in the log visits %q: use more tasks, or hide fewer", name)
	}
	return i, nil
}

func observed(jobs []engine.Job) []engine.Job {
	return slices.DeleteFunc(slices.Clone(jobs), func(j engine.Job) bool { return j.Hidden })
}
