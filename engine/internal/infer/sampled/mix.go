package sampled

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A MixDraw is what a snapshot holds of classes.
type MixDraw struct {
	Means, CVs []float32 // of each of the network's Services
	Factors    []float32 // by queue
	// These are by queue and then class: the sums over observed jobs, and the blame for the waiting of all.
	ClassWait, ClassService, Caused []float32
}

func (c *Chain) mixDraw() (m MixDraw) {
	p := c.plan.Network
	for d := range c.sampler.Distributions {
		m.Means = append(m.Means, float32(d.Mean()))
		m.CVs = append(m.CVs, float32(d.CV()))
	}
	var kinds []discipline.Kind
	for q := range p.Queues {
		m.Factors = append(m.Factors, float32(c.sampler.Factor(q)))
		kinds = append(kinds, p.Queues[q].Discipline)
	}
	classes := len(p.Classes.Prior)
	m.ClassWait = make([]float32, len(kinds)*classes)
	m.ClassService = make([]float32, len(m.ClassWait))
	blames := infer.NewBlames(kinds, classes)
	for v := range c.sampler.Visits {
		if v.First {
			blames.Enter(v.Entry)
		}
		if kinds[v.Queue].Unlimited() {
			v.Wait = 0 // not a rounding error
		}
		start := v.Arrival + v.Wait
		blames.Add(v.Class, posterior.Stay{Queue: v.Queue, Arrival: v.Arrival, Start: start, Release: start + v.Service})
		if cell := int(v.Queue)*classes + int(v.Class); v.Source >= 0 {
			m.ClassWait[cell] += float32(v.Wait)
			m.ClassService[cell] += float32(v.Service)
		}
	}
	for _, byClass := range blames.Finish() {
		for _, wait := range byClass {
			m.Caused = append(m.Caused, float32(wait))
		}
	}
	return m
}

// mix summarises the classes in one or more snapshots.
func (s *setting) mix(snapshots []Snapshot) *posterior.Mix {
	queues, classes := len(s.network.Queues), len(s.network.Classes.Prior)
	m := &posterior.Mix{
		Classes: s.trace.Label(trace.ClassLabel), Work: make([][]posterior.Work, queues), Speeds: make([]posterior.Speed, queues), Caused: make([][]float64, queues),
	}
	for q := range queues {
		m.Work[q] = make([]posterior.Work, classes)
		m.Caused[q] = make([]float64, classes)
	}
	for _, j := range s.network.Jobs {
		m.Work[j.Queue][j.Class].Jobs++
	}
	services := s.network.Services()
	first := 0
	for _, tier := range s.network.Classes.Tiers {
		for _, q := range tier.Queues {
			for class := range classes {
				own := first + int(tier.ServiceOf[class])
				cell := cell{snapshots, q, own, q*classes + class}
				w := &m.Work[q][class]
				w.Family = services[own].Family
				cell.describe(w)
				s.allowForOthers(w, q, uint16(class))
				m.Caused[q][class] = cell.mean(func(d *MixDraw) float32 { return d.Caused[cell.place] })
			}
		}
		for _, q := range tier.Queues {
			m.Speeds[q] = speed(snapshots, q, first, tier.ServiceOf, s.tierJobs(m, q))
		}
		first += len(tier.Services)
	}
	return m
}

// A cell is one class at one queue.
type cell struct {
	snapshots             []Snapshot
	queue, service, place int
}

func (c *cell) mean(of func(*MixDraw) float32) (mean float64) {
	for i := range c.snapshots {
		mean += float64(of(&c.snapshots[i].MixDraw)) / float64(len(c.snapshots))
	}
	return mean
}

func (c *cell) summary(of func(*MixDraw) float32) stats.Summary {
	return summarize(c.snapshots, func(d *MixDraw) float64 { return float64(of(d)) })
}

func summarize(snapshots []Snapshot, of func(*MixDraw) float64) stats.Summary {
	values := make([]float64, len(snapshots))
	for i := range snapshots {
		values[i] = of(&snapshots[i].MixDraw)
	}
	return stats.Summarize(values)
}

func (c *cell) describe(w *posterior.Work) {
	logMean := summarize(c.snapshots, func(d *MixDraw) float64 { return math.Log(float64(d.Factors[c.queue] * d.Means[c.service])) })
	w.Mean = math.Exp(logMean.Mean)
	w.LogSD = logMean.SD
	w.Low = math.Exp(logMean.Low)
	w.High = math.Exp(logMean.High)
	w.CV = c.mean(func(d *MixDraw) float32 { return d.CVs[c.service] })
	if w.Family == service.Mixture {
		w.Family = service.Lognormal // which a mean and a cv describe
	}
	if w.Jobs == 0 {
		return
	}
	wait := c.summary(func(d *MixDraw) float32 { return d.ClassWait[c.place] })
	served := c.summary(func(d *MixDraw) float32 { return d.ClassService[c.place] })
	w.Observed = posterior.Split{Wait: wait.Mean / w.Jobs, Service: served.Mean / w.Jobs, WaitLow: wait.Low / w.Jobs, WaitHigh: wait.High / w.Jobs}
}

// allowForOthers mixes in what a class would need under the queue's other structures, and spans the plausible ones.
func (s *setting) allowForOthers(w *posterior.Work, queue int, class uint16) {
	if s.drawn == nil || len(s.drawn[queue]) < 2 || s.drawn[queue][0][class] == nil {
		return
	}
	likeliest := stat.Mean(s.drawn[queue][0][class], nil)
	own := *w
	response := own.Observed.Wait + own.Observed.Service
	for k, fit := range s.others[queue] {
		services := s.drawn[queue][k][class]
		if k == 0 || services == nil || !(likeliest > 0) {
			continue
		}
		ratio := stat.Mean(services, nil) / likeliest
		wait := max(response-ratio*own.Observed.Service, 0)
		if fit.Discipline.Unlimited() || fit.AtLeast > 0 {
			wait = 0
		}
		w.Observed.Wait += fit.Weight * (wait - own.Observed.Wait)
		if fit.Plausible {
			w.Low = min(w.Low, ratio*own.Low)
			w.High = max(w.High, ratio*own.High)
			w.Observed.WaitLow = min(w.Observed.WaitLow, wait)
			w.Observed.WaitHigh = max(w.Observed.WaitHigh, wait)
		}
	}
	w.Observed.Service = response - w.Observed.Wait
}

// tierJobs returns, by class, the observed jobs at a queue and its replicas.
func (s *setting) tierJobs(m *posterior.Mix, queue int) []float64 {
	jobs := make([]float64, len(m.Work[queue]))
	for q, replica := range s.model.Queues {
		if replica.Tier != s.model.Queues[queue].Tier {
			continue
		}
		for class, w := range m.Work[q] {
			jobs[class] += w.Jobs
		}
	}
	return jobs
}

// speed summarises a replica's mean service for some jobs of each class. Its tier's services begin at first.
func speed(snapshots []Snapshot, queue, first int, serviceOf []int32, jobs []float64) posterior.Speed {
	logMean := summarize(snapshots, func(d *MixDraw) float64 {
		// The commonest class stands in where there is no job.
		const little = 1e-9
		work, total := little*float64(d.Means[first]), little
		for class, n := range jobs {
			work += n * float64(d.Means[first+int(serviceOf[class])])
			total += n
		}
		return math.Log(float64(d.Factors[queue]) * work / total)
	})
	return posterior.Speed{Mean: math.Exp(logMean.Mean), LogSD: logMean.SD}
}
