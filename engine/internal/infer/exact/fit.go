// Package exact fits a complete trace with precise times.
//
// Each structure turns a queue's arrivals and departures into service times. The right one
// turns them into a sample of a simple distribution, so structures are compared by the
// likelihood of the distribution that fits best. Only that choice and the parameters are uncertain.
package exact

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The shares of a fit's time that have passed once structures are found, and once parameters are drawn.
const explained, drawn = 0.7, 0.85

// Fit fits a model that has just the trace's queues. If the pace stops it, it returns an [infer.Sketch].
func Fit(t *trace.Trace, m *model.Model, options infer.Options, work pace.Pace) *posterior.Posterior {
	rng := random.New(options.Seed, 0)
	spans := spansOf(t)
	candidates, slots := explain(t, m, spans, work.Part(0, explained))

	p := posterior.New(posterior.Exact, m.Clone())
	if !work.Stopped() {
		p.Sweeps = options.Draws(len(m.Queues))
		p.Draws = drawParameters(t, m, candidates, options, rng, work.Part(explained, drawn))
		p.SummarizeDraws(work.Part(drawn, 1))
	}
	if work.Stopped() {
		return infer.Sketch(posterior.Exact, t, m, fitsOf(candidates), options, rng)
	}

	p.Converged = true
	p.Trace = t
	for q := range candidates {
		addCandidates(p, q, candidates[q])
	}
	p.Splits = func(job int) posterior.Split {
		j := &t.Jobs[job]
		return splitOf(candidates[j.Queue], slots[job], j.Departure-j.Arrival)
	}
	if slices.ContainsFunc(p.Incidents, func(i posterior.Incidents) bool { return i.Timeouts != nil }) {
		p.Needs = func(job int) float64 {
			if needed := candidates[t.Jobs[job].Queue][0].needed; needed != nil {
				return needed[slots[job]]
			}
			return p.Splits(job).Service
		}
	}
	markFreaks(p, candidates, slots)
	p.ObserveCourse()
	addHeld(p, spans)
	infer.AddMix(p)
	return p
}

func fitsOf(candidates [][]candidate) [][]identify.Fit {
	fits := make([][]identify.Fit, len(candidates))
	for q := range candidates {
		for _, c := range candidates[q] {
			fits[q] = append(fits[q], c.Fit)
		}
	}
	return fits
}

// addCandidates puts a queue's candidates into a posterior that has its estimates.
func addCandidates(p *posterior.Posterior, q int, candidates []candidate) {
	var versions []posterior.Version
	for _, c := range candidates {
		p.Candidates[q] = append(p.Candidates[q], posterior.Candidate{
			Structure: c.Structure, Weight: c.Weight, MeanService: c.Service.Mean(), MeanWait: c.meanWait,
		})
		v := posterior.Version{Queue: c.queue(p.Model.Queues[q]), Weight: c.Weight, AtLeast: c.AtLeast, Draws: c.drawn}
		if v.Draws == nil {
			v.Draws = []posterior.Parameters{{Mean: v.Queue.Mean, CV: v.Queue.CV}}
		}
		versions = append(versions, v)
	}
	p.OwnVersions = append(p.OwnVersions, versions)
	p.Incidents = append(p.Incidents, candidates[0].Incidents)
	p.AtLeast[q] = candidates[0].AtLeast
	p.Impossible += candidates[0].impossible
	p.Model.Queues[q] = versions[0].Queue
	posterior.SetParameters(&p.Model.Queues[q], &p.Estimates[q])
}

// splitOf averages a job's split over the candidates. Its interval spans those
// that are likely enough to matter to a 90% interval.
func splitOf(candidates []candidate, slot int32, response float64) posterior.Split {
	split := posterior.Split{WaitLow: response}
	for i := range candidates {
		c := &candidates[i]
		wait := max(response-c.services[slot], 0)
		split.Wait += c.Weight * wait
		if i == 0 || c.Weight >= identify.NotableWeight {
			split.WaitLow = min(split.WaitLow, wait)
			split.WaitHigh = max(split.WaitHigh, wait)
		}
	}
	split.Service = max(response-split.Wait, 0)
	return split
}

// markFreaks lists the jobs that the candidates have left out, and sets their tasks aside.
func markFreaks(p *posterior.Posterior, candidates [][]candidate, slots []int32) {
	if !slices.ContainsFunc(candidates, func(own []candidate) bool { return own[0].freaks != nil }) {
		return
	}
	t := p.Trace
	aside := t.CopyLabel(trace.AsideLabel)
	for task := range t.Tasks() {
		for job := t.Starts[task]; job < t.Starts[task+1]; job++ {
			queue := t.Jobs[job].Queue
			if c := &candidates[queue][0]; slices.Contains(c.freaks, slots[job]) && !aside.Is(task, trace.Direct) {
				p.Freaks = append(p.Freaks, posterior.Freak{
					ID: t.ID(task), Queue: int(queue), Time: c.services[slots[job]], Job: int(job), Serverless: slices.Contains(c.serverless, slots[job]),
				})
				aside.Of[task] = aside.Place(trace.Freak)
			}
		}
	}
	p.Trace = t.WithLabel(aside)
}
