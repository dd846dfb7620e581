package engine

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// detail is the part of a result that its JSON leaves out.
type detail struct {
	trace     *trace.Trace
	posterior *posterior.Posterior
	run       *Run
	basis     func() *predict.Basis // made when first needed
}

var errNoDraws = error(fault.NewInput(fault.Stopped, "the result holds no draws"))

func (r *Result) hasDraws() bool { return r.detail != nil && r.detail.posterior.HasDraws() }

// checkUsable returns an error unless a forecast or a search can be built on the result.
func (r *Result) checkUsable() error {
	switch {
	case r == nil || !r.hasDraws():
		return errNoDraws
	case r.detail.posterior.Rough:
		return fault.About("time-limit", fault.NewInput(fault.Stopped, "the fit was stopped too early to build on; give it more time"))
	}
	return nil
}

// WriteJobs writes a CSV with a row for each observed job: its times, the posterior
// means of its wait and service, and the central 90% interval of its wait.
func (r *Result) WriteJobs(w io.Writer) error { return r.writeJobs(w) }

// WriteLabelledJobs is [Result.WriteJobs] with the columns class and outcome, which are empty where the log does not say.
func (r *Result) WriteLabelledJobs(w io.Writer) error {
	return r.writeJobs(w, trace.ClassLabel, trace.OutcomeLabel)
}

func (r *Result) writeJobs(w io.Writer, labels ...string) error {
	if !r.hasDraws() {
		return errNoDraws
	}
	t := r.detail.trace
	out := csv.NewWriter(w)
	seconds := func(x float64) string { return strconv.FormatFloat(math.Round(x*1e9)/1e9, 'f', -1, 64) }
	row := append([]string{"task", "queue", "arrival", "departure", "wait", "service", "wait_low", "wait_high"}, labels...)
	if err := out.Write(row); err != nil {
		return err
	}
	for task := range t.Tasks() {
		var previous float64
		for i, j := range t.Path(task) {
			split := r.detail.posterior.Split(int(t.Starts[task]) + i)
			if math.IsNaN(j.Arrival) {
				j.Arrival = previous
			}
			if math.IsNaN(j.Departure) {
				j.Departure = j.Arrival + split.Wait + split.Service
			}
			previous = j.Departure
			row = append(row[:0], trace.TextCell(t.ID(task)), trace.TextCell(t.Queues[j.Queue].Name),
				string(t.AppendTime(nil, j.Arrival)), string(t.AppendTime(nil, j.Departure)),
				seconds(split.Wait), seconds(split.Service), seconds(split.WaitLow), seconds(split.WaitHigh))
			for _, name := range labels {
				row = append(row, trace.TextCell(labelOf(t, name, task)))
			}
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

// WriteDraws writes a CSV of the draws after warm-up: the chain and the draw, each
// counted from 1, and then each queue's mean service time.
func (r *Result) WriteDraws(w io.Writer) error {
	if !r.hasDraws() {
		return errNoDraws
	}
	p := r.detail.posterior
	out := csv.NewWriter(w)
	row := []string{"chain", "draw"}
	for _, q := range p.Model.Queues {
		row = append(row, trace.TextCell(q.Name))
	}
	if err := out.Write(row); err != nil {
		return err
	}
	for chain := range p.Draws.Chains() {
		for sweep := p.Warmup; sweep < p.Sweeps; sweep++ {
			row = append(row[:0], strconv.Itoa(chain+1), strconv.Itoa(sweep-p.Warmup+1))
			for q := range p.Model.Queues {
				row = append(row, strconv.FormatFloat(p.Draws.At(chain, sweep, q, posterior.MeanService), 'g', -1, 64))
			}
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}
