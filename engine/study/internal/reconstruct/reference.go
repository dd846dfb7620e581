// Package reconstruct estimates mean service times, by tier and bin of time, from a sample
// of a trace: with the sampler, and with the baselines of the diagnosis study.
package reconstruct

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Reference is what the full data gives.
type Reference struct {
	Tiers []string
	Bins  posterior.Bins // of the time of entry: 50, for 400 tasks or more
	Course

	facts     []string
	posterior *posterior.Posterior
	tierOf    []int // by queue
}

// A Course is the mean service and wait of a job.
type Course struct {
	Service, Wait Grid
}

// A Grid holds a mean by tier and then by bin.
type Grid [][]float64

// NewReference fits a complete trace. The facts settle each queue's discipline and servers.
func NewReference(all *trace.Trace, facts []string) (*Reference, error) {
	m, err := model.ForTrace(all, nil, facts)
	if err != nil {
		return nil, err
	}
	// The splits follow from the times and the facts, so draws of parameters are not needed.
	run, err := fit.Start(all, m, infer.Options{Chains: 1, Sweeps: 8}, pace.Pace{})
	if err != nil {
		return nil, err
	}
	r := &Reference{facts: facts, posterior: run.Posterior()}
	for _, q := range all.Queues {
		if !slices.Contains(r.Tiers, q.Tier) {
			r.Tiers = append(r.Tiers, q.Tier)
		}
		r.tierOf = append(r.tierOf, slices.Index(r.Tiers, q.Tier))
	}
	r.Bins = r.posterior.Bins
	r.Course = r.course(r.posterior)
	return r, nil
}

// RMSE returns the error of an estimate of mean service, over all tiers and bins.
func (r *Reference) RMSE(service Grid) float64 {
	var squares float64
	for tier, bins := range r.Service {
		for bin, want := range bins {
			squares += (service[tier][bin] - want) * (service[tier][bin] - want)
		}
	}
	return math.Sqrt(squares / float64(len(r.Tiers)*r.Bins.Count))
}

// course reads the means off a posterior that has the reference's bins and queues.
func (r *Reference) course(p *posterior.Posterior) Course {
	service := r.newTally()
	wait := r.newTally()
	for i, jobs := range p.Course.Jobs {
		tier := r.tierOf[i/r.Bins.Count]
		bin := i % r.Bins.Count
		service.add(tier, bin, float64(p.Course.Service[i]), float64(jobs))
		wait.add(tier, bin, float64(p.Course.Wait[i]), float64(jobs))
	}
	return Course{service.means(), wait.means()}
}

// A tally is the sums behind a grid.
type tally struct {
	sums, jobs Grid
}

func (r *Reference) newTally() (t tally) {
	for range r.Tiers {
		t.sums = append(t.sums, make([]float64, r.Bins.Count))
		t.jobs = append(t.jobs, make([]float64, r.Bins.Count))
	}
	return t
}

func (t tally) add(tier, bin int, sum, jobs float64) {
	t.sums[tier][bin] += sum
	t.jobs[tier][bin] += jobs
}

// means returns the means, none below 0. A bin with no job gets the mean of the tier's other bins.
func (t tally) means() Grid {
	means := make(Grid, len(t.sums))
	for tier, jobs := range t.jobs {
		means[tier] = make([]float64, len(jobs))
		var total, filled float64
		for bin, n := range jobs {
			if n > 0 {
				means[tier][bin] = max(0, t.sums[tier][bin]/n)
				total += means[tier][bin]
				filled++
			}
		}
		for bin, n := range jobs {
			if n == 0 {
				means[tier][bin] = total / max(filled, 1)
			}
		}
	}
	return means
}
