package infer

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// Before the data speak, classes are expected to differ by a factor of about e, and a class at one
	// replica to differ by 10% from what its class and its replica imply.
	classScatter, replicaScatter = 1, 0.1
	// leastCV keeps a distribution proper where all times are equal.
	leastCV = 0.01
)

// A MixTally sums the service times of each class at each queue.
type MixTally struct {
	cells [][]cell // by queue and then class
	floor float64
}

type cell struct {
	stats.Group
	moments service.Moments
}

// NewMixTally returns an empty tally. Times under floor count as that.
func NewMixTally(queues, classes int, floor float64) *MixTally {
	t := &MixTally{cells: make([][]cell, queues), floor: max(floor, 1e-9)}
	for q := range t.cells {
		t.cells[q] = make([]cell, classes)
	}
	return t
}

// Add counts a job.
func (t *MixTally) Add(queue, class int32, time float64) {
	c := &t.cells[queue][class]
	c.Add(max(time, 1e-9))
	time = max(time, t.floor)
	logTime := math.Log(time)
	c.moments.N++
	c.moments.Sum += time
	c.moments.SumLog += logTime
	c.moments.SumLogSquare += logTime * logTime
}

// Mix estimates each class's service at each queue. Within a tier, a mean is the class's own times the
// replica's own, and then a little more or less.
func (t *MixTally) Mix(classes *trace.Label, queues []trace.Queue) *posterior.Mix {
	m := &posterior.Mix{Classes: classes, Work: make([][]posterior.Work, len(t.cells)), Speeds: make([]posterior.Speed, len(t.cells))}
	tiers := map[string][]int{}
	for q := range t.cells {
		tiers[queues[q].Tier] = append(tiers[queues[q].Tier], q)
	}
	for _, replicas := range tiers {
		t.describeTier(m, replicas)
	}
	return m
}

func (t *MixTally) describeTier(m *posterior.Mix, replicas []int) {
	factors, logSDs := t.replicaFactors(replicas)
	groups := t.byClass(replicas, factors)
	var jobs, total float64
	for _, g := range groups {
		jobs += g.N
		total += g.Sum
	}
	if jobs == 0 {
		groups[0].Add(t.floor)
	}
	classes := stats.Shrink(groups, classScatter)
	families := t.families(replicas, factors)
	for k, q := range replicas {
		m.Speeds[q] = posterior.Speed{Mean: factors[k] * total / max(jobs, 1), LogSD: logSDs[k]}
		own := classes
		if len(replicas) > 1 {
			own = t.atReplica(q, classes, factors[k])
		}
		m.Work[q] = make([]posterior.Work, len(own))
		for c, s := range own {
			m.Work[q][c] = posterior.Work{Jobs: t.cells[q][c].N, Mean: s.Mean, LogSD: s.LogSD, CV: max(classes[c].CV, leastCV), Family: families[c]}
		}
	}
}

// byClass sums the replicas' times, each over its replica's factor.
func (t *MixTally) byClass(replicas []int, factors []float64) []stats.Group {
	groups := make([]stats.Group, len(t.cells[0]))
	for k, q := range replicas {
		for c := range groups {
			own := &t.cells[q][c]
			groups[c].N += own.N
			groups[c].Sum += own.Sum / factors[k]
			groups[c].Squares += own.Squares / (factors[k] * factors[k])
		}
	}
	return groups
}

// replicaFactors returns how much longer the same classes take at each replica, with the SD of its log.
// The factor is the mean of a replica's times, each over its class's mean, so every job counts alike.
// Replicas that have no class in common get equal factors.
func (t *MixTally) replicaFactors(replicas []int) (factors, logSDs []float64) {
	const rounds = 20
	factors = make([]float64, len(replicas))
	logSDs = make([]float64, len(replicas))
	for k := range factors {
		factors[k] = 1
	}
	for range rounds {
		classes := t.byClass(replicas, factors)
		for k, q := range replicas {
			var relative stats.Group
			for c, g := range classes {
				if own := &t.cells[q][c]; own.N > 0 {
					mean := g.Sum / g.N
					relative.N += own.N
					relative.Sum += own.Sum / mean
					relative.Squares += own.Squares / (mean * mean)
				}
			}
			if relative.N > 0 {
				s := stats.Shrink([]stats.Group{relative}, classScatter)[0]
				factors[k] = relative.Sum / relative.N
				logSDs[k] = s.LogSD
			}
		}
		if len(replicas) == 1 {
			break
		}
	}
	return factors, logSDs
}

// atReplica returns each class's service at one replica of several.
func (t *MixTally) atReplica(queue int, classes []stats.Shrunk, factor float64) []stats.Shrunk {
	own := make([]stats.Shrunk, len(classes))
	for c, class := range classes {
		expected := math.Log(class.Mean * factor)
		prior := class.LogSD*class.LogSD + replicaScatter*replicaScatter
		own[c] = stats.Shrunk{Mean: math.Exp(expected), LogSD: math.Sqrt(prior)}
		if g := &t.cells[queue][c]; g.N > 0 {
			variance := math.Log1p(class.CV*class.CV/g.N) + 1e-12
			weight := prior / (prior + variance)
			own[c].Mean = math.Exp(expected + weight*(math.Log(g.Sum/g.N)+variance/2-expected))
			own[c].LogSD = math.Sqrt(weight * variance)
		}
	}
	return own
}

// families returns for each class the likelier of a gamma and a lognormal.
func (t *MixTally) families(replicas []int, factors []float64) []service.Family {
	const fewest = 4
	families := make([]service.Family, len(t.cells[0]))
	for c := range families {
		var all service.Moments
		for k, q := range replicas {
			m := t.cells[q][c].moments
			shift := math.Log(factors[k])
			all.N += m.N
			all.Sum += m.Sum / factors[k]
			all.SumLog += m.SumLog - m.N*shift
			all.SumLogSquare += m.SumLogSquare - 2*shift*m.SumLog + m.N*shift*shift
		}
		families[c] = service.Lognormal
		if all.N < fewest {
			continue
		}
		gamma := service.Likeliest(service.Gamma, &all)
		lognormal := service.Likeliest(service.Lognormal, &all)
		if gamma.LogLikelihood(&all) > lognormal.LogLikelihood(&all) {
			families[c] = service.Gamma
		}
	}
	return families
}

// AddMix gives the posterior of a complete path its mix, from each job's split.
func AddMix(p *posterior.Posterior) {
	t := p.Trace
	classes := t.Classes()
	if classes == nil {
		return
	}
	tally := NewMixTally(len(t.Queues), len(classes.Values), t.Resolution/4)
	aside := t.Label(trace.AsideLabel)
	for task, class := range classes.Of {
		if aside.Is(task, trace.Freak) {
			continue
		}
		for job := t.Starts[task]; job < t.Starts[task+1]; job++ {
			if needed := p.Needed(int(job)); needed >= 0 {
				tally.Add(t.Jobs[job].Queue, class, needed)
			}
		}
	}
	queues := make([]trace.Queue, len(p.Model.Queues))
	for i, q := range p.Model.Queues {
		queues[i] = trace.Queue{Name: q.Name, Tier: q.Tier}
	}
	p.Mix = tally.Mix(classes, queues)
	p.Mix.Caused = caused(p)
}
