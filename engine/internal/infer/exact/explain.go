package exact

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// Each candidate costs time and memory for every job, so a long record gets few.
	candidateJobs                = 2_000_000
	minCandidates, maxCandidates = 3, 20
)

// A candidate is one explanation of a queue's jobs.
type candidate struct {
	// Fit has the fitted distribution too. Its AtLeast is the peak of jobs in service if no job waited.
	identify.Fit
	// services is each job's service time, repaired to lie within its response.
	services []float64
	// sample is the positive service times to learn parameters from, never empty.
	// It lacks impossible jobs, and the odd time too short for the distribution.
	sample []float64

	posterior.Incidents
	needed []float64 // by job, if it has timeouts; see [pass]

	freaks     []int32 // jobs that are left out of the sample for their length
	serverless []int32 // those of them that are impossible
	impossible int     // jobs that the queue cannot have produced
	meanWait   float64
	held       float64 // the time for which its servers stood idle during calls

	learner service.Learner
	drawn   []posterior.Parameters // the first few
}

// explain returns the candidates of every queue, as far as the pace lets it come, and each
// job's number within its queue.
func explain(t *trace.Trace, m *model.Model, spans []span, p pace.Pace) (candidates [][]candidate, slots []int32) {
	byQueue := make([][]int32, len(m.Queues))
	slots = make([]int32, len(t.Jobs))
	for i, j := range t.Jobs {
		slots[i] = int32(len(byQueue[j.Queue]))
		byQueue[j.Queue] = append(byQueue[j.Queue], int32(i))
	}
	candidates = make([][]candidate, len(m.Queues))
	var timeline discipline.Timeline
	classes := t.JobClasses()
	aborted := abortedJobs(t)
	for q, jobs := range byQueue {
		own := p.Nth(q, len(byQueue))
		if !own.Continue() {
			break
		}
		timeline.Reset(len(jobs))
		var ownSpans []span
		for _, i := range jobs {
			timeline.Add(t.Jobs[i].Arrival, t.Jobs[i].Departure)
			if spans != nil {
				ownSpans = append(ownSpans, spans[i])
			}
		}
		timeline.Sort()
		all := newRecord(&timeline, t.Resolution)
		all.spans = ownSpans
		all.classes = classesOf(jobs, classes)
		if all.classes != nil {
			all.ranks = m.Queues[q].Ranks(t.Label(trace.ClassLabel).Values)
		}
		all.markAborted(jobs, aborted)
		candidates[q] = candidatesOf(all, m.Queues[q], own)
	}
	return candidates, slots
}

// classesOf returns the classes of some jobs, or nil if they are all of one.
func classesOf(jobs, classOf []int32) []int32 {
	if classOf == nil || !slices.ContainsFunc(jobs, func(job int32) bool { return classOf[job] != classOf[jobs[0]] }) {
		return nil
	}
	classes := make([]int32, len(jobs))
	for i, job := range jobs {
		classes[i] = classOf[job]
	}
	return classes
}

// candidatesOf returns the explanations of a record of one or more jobs, best first, or nil if the pace stops it.
func candidatesOf(all *record, stated model.Queue, p pace.Pace) []candidate {
	fits := structuresOf(all, stated, p)
	if fits != nil && all.aborted != nil {
		return all.withTimeouts(fits, stated, p)
	}
	candidates := all.steadyOrResized(fits, stated, p)
	if candidates == nil || all.spans != nil {
		return candidates
	}
	if pauses := all.findPauses(&candidates[0]); pauses != nil {
		if paused := all.withPauses(pauses, stated, p); paused != nil {
			return paused
		}
	}
	return candidates
}

func (r *record) steadyOrResized(fits []identify.Fit, stated model.Queue, p pace.Pace) []candidate {
	steady := r.candidates(fits, stated.Family, r.invertByClass, p)
	if steady == nil || steady[0].Holds {
		return steady
	}
	if resized := r.withSizes(&steady[0], stated, p); resized != nil {
		return resized
	}
	return steady
}

// candidates returns one for each fit, or nil if the pace stops it.
func (r *record) candidates(fits []identify.Fit, family service.Family, invert func(discipline.Structure) *inversion, p pace.Pace) (candidates []candidate) {
	for i, f := range fits {
		if !p.Continue() {
			return nil
		}
		inverted := invert(f.Structure)
		services := r.repair(inverted)
		if i == 0 {
			r.freaks = infer.Freaks(services, r.classes)
		}
		candidates = append(candidates, r.newCandidate(f, family, inverted, services))
	}
	return candidates
}

// structuresOf returns the structures that the stated facts allow and the data support, best first.
func structuresOf(all *record, stated model.Queue, p pace.Pace) []identify.Fit {
	j := newJudge(all)
	if only, ok := identify.Only(stated, 0, j); ok {
		return []identify.Fit{{Structure: only, Weight: 1}}
	}
	found := identify.Search(stated, []int{0}, j, p)
	if found == nil {
		return nil
	}
	return all.likeliest(found[0])
}

// likeliest keeps as many of a search's fits as are worth their cost.
func (r *record) likeliest(fits []identify.Fit) []identify.Fit {
	most := min(max(candidateJobs/len(r.jobs), minCandidates), maxCandidates, len(fits))
	kept := 1
	for kept < most && fits[kept].Weight >= identify.MinWeight {
		kept++
	}
	identify.Normalize(fits[:kept])
	return fits[:kept]
}

func (r *record) newCandidate(f identify.Fit, family service.Family, inverted *inversion, services []float64) candidate {
	c := candidate{Fit: f, services: services, needed: inverted.needed, freaks: r.freaks}
	c.sample, c.impossible = r.sample(inverted)
	distribution, shortest := r.ChooseDistribution(c.sample, family)
	var shrink float64
	c.sample, shrink = r.CleanSample(c.sample, shortest)
	c.Service = distribution.Stretched(shrink, 1, 0)

	var waited, stayed float64
	for id := range int32(len(r.jobs)) {
		job := trace.Job{Arrival: r.timeline.Arrival(id), Departure: r.timeline.Departure(id)}
		if slices.Contains(r.freaks, id) {
			if inverted.impossible[id] {
				c.serverless = append(c.serverless, id)
			}
			continue
		}
		stayed += job.Departure - job.Arrival
		waited += max(job.Departure-job.Arrival-c.services[id], 0)
		if f.Holds {
			c.held += heldIdle(&job, r.spans[id])
		}
	}
	c.meanWait = waited / float64(len(r.jobs))
	c.WaitShare = waited / max(stayed, r.Zero())
	c.LogSD = min(c.Service.CV()/math.Sqrt(float64(len(c.sample))), 1)
	return c
}

// queue returns the stated facts, with the others settled by the candidate.
func (c *candidate) queue(stated model.Queue) model.Queue {
	stated.SetStructure(c.Structure)
	stated.SetDistribution(c.Service)
	if !c.Discipline.InOrder() {
		stated.Priority = nil
	}
	return stated
}
