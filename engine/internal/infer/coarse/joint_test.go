package coarse

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	span, rate = 4.0, 4.0
	replicates = 3000
	maxScore   = 4
)

// A world is two replicas behind one log, which stamps either end to the second.
type world struct {
	discipline.Structure
	stampsArrival bool
}

// draw returns a chain at the true places, which are an exact draw from its posterior.
func (w world) draw(rng *rand.Rand, laws map[int]*servicefit.Law) *chain {
	d := service.New(service.Gamma, 0.3*float64(w.Servers), 0.7)
	m := &model.Model{Routes: model.Routes{{{To: 0, Weight: 0.5}, {To: 1, Weight: 0.5}}, {{To: model.Outside, Weight: 1}}, {{To: model.Outside, Weight: 1}}}}
	for range 2 {
		q := model.Queue{Discipline: w.Discipline, Servers: w.Servers}
		q.SetDistribution(d)
		m.Queues = append(m.Queues, q)
	}
	var entries []float64
	for t := rng.ExpFloat64() / rate; t < span; t += rng.ExpFloat64() / rate {
		entries = append(entries, t)
	}
	t := simulate.Run(m, entries, rng).Trace
	for _, j := range t.Jobs {
		stamped := j.Departure
		if w.stampsArrival {
			stamped = j.Arrival
		}
		into := stamped - math.Floor(stamped)
		t.Leeways = append(t.Leeways, trace.Leeway{Earlier: float32(min(into, j.Arrival)), Later: float32(min(1-into, span-j.Arrival)), Log: 1})
	}
	c := newChain(t, rng)
	c.OpenAll()
	for q := range c.ledgers {
		l := &c.ledgers[q]
		n := len(l.responses)
		if laws[n] == nil { // the true one, with no outliers to speak of
			laws[n] = &servicefit.Law{Scales: make([]float64, n), Outliers: make([]float64, n)}
			for i := range n {
				laws[n].Scales[i], laws[n].Outliers[i] = 1, 1e-12
			}
			laws[n].SetShape(d)
		}
		l.structure, l.law, l.weights = w.Structure, laws[n], make([]float64, n)
		c.fillTimeline(q)
		l.timeline.Invert(w.Structure)
		l.reweigh()
	}
	return c
}

func describe(c *chain) (stats [5]float64) {
	for i, r := range c.requests {
		departure, wait, _ := c.Job(i)
		stats[0] += 1 - math.Exp(-3*wait)
		stats[1] += math.Exp(-3 * (r.response - wait))
		stats[2] += math.Sin(2 * math.Pi * departure)
		stats[3] += math.Cos(2 * math.Pi * (departure - r.response))
		stats[4] += math.Tanh(math.Log(c.ledgers[r.queue].weights[r.slot]))
	}
	return stats
}

// worstShift is Geweke's test: sweeps from an exact draw must shift no statistic on average.
func worstShift(t *testing.T, w world, power float64) (worst float64) {
	rng, laws := random.New(1, 0), map[int]*servicefit.Law{}
	var sums, squares [5]float64
	for range replicates {
		c := w.draw(rng, laws)
		before := describe(c)
		for range 10 {
			c.sweep(power)
		}
		for i, after := range describe(c) {
			sums[i], squares[i] = sums[i]+after-before[i], squares[i]+(after-before[i])*(after-before[i])
		}
		for q := range c.ledgers {
			l := &c.ledgers[q]
			tracked := l.logLikelihood
			c.fillTimeline(q)
			l.timeline.Invert(w.Structure)
			if l.reweigh(); math.Abs(tracked-l.logLikelihood) > 1e-6 {
				t.Fatalf("the log likelihood is tracked as %v, and recomputed as %v", tracked, l.logLikelihood)
			}
		}
	}
	for i := range sums {
		if squares[i] == 0 {
			t.Fatalf("statistic %d never moved", i)
		}
		worst = max(worst, math.Abs(sums[i])/math.Sqrt(squares[i]))
	}
	return worst
}

func TestPlacingKeepsTheJointDistribution(t *testing.T) {
	for _, s := range []discipline.Structure{
		{Discipline: discipline.FCFS, Servers: 1}, {Discipline: discipline.FCFS, Servers: 2}, {Discipline: discipline.RSS, Servers: 1},
		{Discipline: discipline.PS, Servers: 1}, {Discipline: discipline.PS, Servers: 2},
	} {
		for _, w := range []world{{s, false}, {s, true}} {
			t.Run(fmt.Sprint(w), func(t *testing.T) {
				if z := worstShift(t, w, 1); z > maxScore {
					t.Errorf("a statistic shifted by z = %.1f", z)
				}
			})
		}
	}
}

func TestTheJointTestFailsUnderAWeakenedLikelihood(t *testing.T) {
	if z := worstShift(t, world{Structure: discipline.PS.With(1)}, 0.5); z <= maxScore {
		t.Errorf("z = %.1f", z)
	}
}
