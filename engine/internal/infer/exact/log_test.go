package exact

import (
	"fmt"
	"math"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

type loggedJob struct {
	arrival, departure float64
	wait               float64 // the truth
}

// A jobLog is the jobs of one queue.
type jobLog []loggedJob

const meanService = 0.1

var (
	exponential = service.New(service.Exponential, meanService, 1)
	gamma       = service.New(service.Gamma, meanService, 0.5)
	lognormal   = service.New(service.Lognormal, meanService, 1.2)
	steady      = service.New(service.Gamma, meanService, 0.03)
	twoPaths    = service.NewMixture([2]service.Part{{Weight: 0.8, Mean: 0.025, CV: 0.3}, {Weight: 0.2, Mean: 0.4, CV: 0.4}})
)

// simulateLog loads each server to the given utilisation. A delay's servers are
// only a measure of its load.
func simulateLog(s discipline.Structure, d service.Distribution, load float64, jobs int, seed uint64) jobLog {
	entries := simulate.Constant(jobs, load*float64(s.Servers)/d.Mean(), random.New(seed, 0))
	return simulateEntries(s, d, entries, seed)
}

func simulateEntries(s discipline.Structure, d service.Distribution, entries []float64, seed uint64) jobLog {
	m := &model.Model{
		Queues: []model.Queue{{Discipline: s.Discipline, Servers: s.Servers}},
		Routes: model.Routes{{{To: 0, Weight: 1}}, {{To: model.Outside, Weight: 1}}},
	}
	m.Queues[0].SetDistribution(d)
	truth := simulate.Run(m, entries, random.New(seed, 1))
	log := make(jobLog, len(entries))
	for i, j := range truth.Trace.Jobs {
		log[i] = loggedJob{j.Arrival, j.Departure, truth.Wait(i)}
	}
	return log
}

func (l jobLog) rounded(step float64) jobLog {
	for i := range l {
		l[i].arrival, l[i].departure = step*math.Round(l[i].arrival/step), step*math.Round(l[i].departure/step)
	}
	return l
}

func (l jobLog) timeline() *discipline.Timeline {
	t := new(discipline.Timeline)
	for _, j := range l {
		t.Add(j.arrival, j.departure)
	}
	t.Sort()
	return t
}

func (l jobLog) identify(stated model.Queue, resolution float64) []candidate {
	return candidatesOf(newRecord(l.timeline(), resolution), stated, pace.Pace{})
}

// waitError returns the RMSE of the posterior mean waits over that of "no wait".
func (l jobLog) waitError(candidates []candidate) float64 {
	var squares, noWait float64
	for i, j := range l {
		var wait float64
		for _, c := range candidates {
			wait += c.Weight * (j.departure - j.arrival - c.services[i])
		}
		squares += (wait - j.wait) * (wait - j.wait)
		noWait += j.wait * j.wait
	}
	return math.Sqrt(squares / noWait)
}

func structureOf(c candidate) discipline.Structure {
	return c.Structure
}

func describe(candidates []candidate) string {
	var lines []string
	for _, c := range candidates {
		q := c.queue(model.Queue{})
		lines = append(lines, fmt.Sprintf("%.0f%% %v %d %v(%.4g, %.2f), %d impossible",
			100*c.Weight, q.Discipline, q.Servers, q.Family, q.Mean, q.CV, c.impossible))
	}
	return strings.Join(lines, "; ")
}
