package engine

import (
	"sync"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/predict"
)

// Result returns what the draws so far say. Before the first draw it has only the
// queues' facts, and its Sweeps is 0. Once the run is done, every call returns the same
// Result.
func (r *Run) Result() *Result {
	if r.final != nil {
		return r.final
	}
	result := r.resultOf(r.fit.Posterior(), r.Done())
	if r.Done() {
		r.final = result
	}
	return result
}

func (r *Run) resultOf(p *posterior.Posterior, done bool) *Result {
	result := &Result{
		Version: resultVersion, Converged: p.Converged, Inference: p.Path.String(), Rough: p.Rough,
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
	case p.Path == posterior.Exact:
		result.Stop = StopExact
	case p.Path == posterior.Imputed:
		result.Stop = StopImputed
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

func (r *Run) queueResults(p *posterior.Posterior) []QueueResult {
	estimate := func(e posterior.Estimate) Estimate { return Estimate{e.Mean, e.SD, e.Low, e.High, e.Rhat, e.ESS} }
	queues := make([]QueueResult, len(p.Model.Queues))
	for i, q := range p.Model.Queues {
		e := &p.Estimates[i]
		queues[i] = QueueResult{
			Name: q.Name, Tier: q.Tier, Discipline: q.Discipline.String(), ServersAtLeast: p.AtLeast[i], Service: q.Family.String(),
			MeanService: estimate(e[posterior.MeanService]), CV: estimate(e[posterior.CV]),
			MeanWait: estimate(e[posterior.MeanWait]), Utilization: estimate(e[posterior.Utilization]),
			Holds: q.Holding == model.Holds, Candidates: []Candidate{}, Unexamined: p.Unexamined(i),
		}
		queues[i].Priority, queues[i].PriorityLevels = priorityOf(q.Priority)
		if !q.Discipline.Unlimited() {
			queues[i].Servers = &q.Servers
		}
		for _, c := range p.Candidates[i] {
			candidate := Candidate{c.Discipline.String(), nil, c.Holds, c.Weight, c.MeanService, c.MeanWait}
			if !c.Discipline.Unlimited() {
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
