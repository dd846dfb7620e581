package engine

import (
	"sync"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/predict"
)

// Result returns what the draws so far say. Before the first draw it has only the
// queues' facts, and its Sweeps is 0. Once the run is done, every call returns the same
// Result.
func (r *Run) Result() *Result {
	if r.final != nil {
		return r.final
	}
	p := r.exact
	if p == nil {
		p = r.collector.Posterior()
	}
	result := r.resultOf(p, r.Done())
	if r.Done() {
		r.final = result
	}
	return result
}

func (r *Run) resultOf(p *fit.Posterior, done bool) *Result {
	result := &Result{
		Version: resultVersion, Converged: p.Converged,
		Chains: r.options.Chains, Sweeps: p.Sweeps, Warmup: p.Warmup,
		Tasks:  TaskCounts{Observed: r.trace.data.Tasks(), Hidden: p.Hidden},
		Queues: r.queueResults(p), Flows: r.flows(), Windows: []Window{},
		detail: &detail{p.Trace, p, r, sync.OnceValue(func() *predict.Basis {
			return predict.NewBasis(p, r.trace.data, r.stated, r.options.Seed)
		})},
	}
	switch {
	case !done:
	case r.stop != "":
		result.Stop = r.stop
	case r.replayedStop != "" && p.Sweeps == r.replayedSweeps:
		result.Stop = r.replayedStop
	case p.Converged && r.options.Sweeps == 0:
		result.Stop = StopConverged
	default:
		result.Stop = StopSweeps
	}
	for _, w := range p.Windows {
		result.Windows = append(result.Windows, Window{w.From - p.Bins.Start, w.Until - p.Bins.Start})
	}
	r.addDiagnosis(result, p)
	return result
}

func (r *Run) queueResults(p *fit.Posterior) []QueueResult {
	estimate := func(e fit.Estimate) Estimate { return Estimate{e.Mean, e.SD, e.Low, e.High, e.Rhat, e.ESS} }
	queues := make([]QueueResult, len(p.Model.Queues))
	for i, q := range p.Model.Queues {
		e := &p.Estimates[i]
		queues[i] = QueueResult{
			Name: q.Name, Tier: q.Tier, Discipline: q.Discipline.String(), ServersAtLeast: p.AtLeast[i], Service: q.Family.String(),
			MeanService: estimate(e[fit.MeanService]), CV: estimate(e[fit.CV]),
			MeanWait: estimate(e[fit.MeanWait]), Utilization: estimate(e[fit.Utilization]),
			Holds: q.Holding == model.Holds, Candidates: []Candidate{},
		}
		if q.Discipline != discipline.Delay {
			queues[i].Servers = &q.Servers
		}
		for _, c := range p.Candidates[i] {
			candidate := Candidate{c.Discipline.String(), nil, c.Holds, c.Weight, c.MeanService, c.MeanWait}
			if c.Discipline != discipline.Delay {
				candidate.Servers = &c.Servers
			}
			queues[i].Candidates = append(queues[i].Candidates, candidate)
		}
	}
	for _, j := range p.Trace.Jobs {
		queues[j.Queue].Jobs++
	}
	return queues
}
