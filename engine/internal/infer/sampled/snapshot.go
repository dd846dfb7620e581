package sampled

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// A Snapshot is the part of a draw that is too large to keep from every sweep.
type Snapshot struct {
	Sweep         int
	Wait, Service []float32 // of each job of the trace
	Course        posterior.Course
	Parts         [][2]service.Part // by queue; nil if tasks have classes
	Routes        model.Routes
	Unserved      int
	MixDraw
}

func (c *Chain) snapshot() Snapshot {
	p := c.plan.Network
	s := Snapshot{
		Sweep: c.sweeps, Wait: make([]float32, len(p.Jobs)), Service: make([]float32, len(p.Jobs)),
		Course: posterior.NewCourse(c.plan.Bins, len(p.Queues)), Routes: c.sampler.Routes().Clone(), Unserved: c.sampler.Unserved(),
	}
	if p.Classes != nil {
		s.MixDraw = c.mixDraw()
	} else {
		for d := range c.sampler.Distributions {
			s.Parts = append(s.Parts, d.Parts())
		}
	}
	var bin int
	var binned bool
	for v := range c.sampler.Visits {
		if v.Source >= 0 {
			s.Wait[v.Source] = float32(v.Wait)
			s.Service[v.Source] = float32(v.Service)
		} else if p.Narrowed {
			continue
		}
		if v.First {
			bin, binned = c.plan.Bins.Of(v.Entry)
			if binned {
				s.Course.Tasks[bin]++
			}
		}
		if binned {
			s.Course.AddJob(v.Queue, bin, v.Wait, v.Service)
		}
	}
	return s
}

func snapshotSplit(snapshots []Snapshot) func(int) posterior.Split {
	if len(snapshots) == 0 {
		return nil
	}
	return func(job int) posterior.Split {
		waits := make([]float64, len(snapshots))
		meanService := 0.0
		for i := range snapshots {
			waits[i] = float64(snapshots[i].Wait[job])
			meanService += float64(snapshots[i].Service[job]) / float64(len(snapshots))
		}
		wait := stats.Summarize(waits)
		return posterior.Split{Wait: wait.Mean, Service: meanService, WaitLow: wait.Low, WaitHigh: wait.High}
	}
}

// fittedModel returns the stated model with posterior means as its parameters.
func fittedModel(stated *model.Model, estimates []posterior.Estimates, snapshots []Snapshot) *model.Model {
	m := &model.Model{Queues: slices.Clone(stated.Queues), Routes: stated.Routes}
	if len(snapshots) == 0 {
		return m
	}
	for i := range m.Queues {
		q := &m.Queues[i]
		if snapshots[0].Parts != nil {
			q.Parts = meanParts(snapshots, i)
		}
		posterior.SetParameters(q, &estimates[i])
	}
	m.Routes = snapshots[0].Routes.Clone()
	for _, s := range snapshots[1:] {
		for from, routes := range s.Routes {
			for k, route := range routes {
				m.Routes[from][k].Weight += route.Weight
			}
		}
	}
	m.Routes.Normalize()
	return m
}

func meanParts(snapshots []Snapshot, queue int) (parts [2]service.Part) {
	n := float64(len(snapshots))
	for _, s := range snapshots {
		for k, part := range s.Parts[queue] {
			parts[k].Weight += part.Weight / n
			parts[k].Mean += part.Mean / n
			parts[k].CV += part.CV / n
		}
	}
	return parts
}
