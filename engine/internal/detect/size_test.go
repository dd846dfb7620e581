package detect

import (
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/planted"
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/internal/longtest"
)

// stationsOf inverts each queue of a planted network exactly.
func stationsOf(n *planted.Network, p *posterior.Posterior) (stations []*station) {
	for q := range p.Trace.Queues {
		var timeline discipline.Timeline
		s := &station{Structure: n.Kind.With(n.Servers), mean: 1}
		for _, j := range p.Trace.Jobs {
			if int(j.Queue) == q {
				timeline.Add(j.Arrival, j.Departure)
			}
		}
		timeline.Sort()
		timeline.Invert(s.Structure)
		for i := range int32(timeline.Len()) {
			s.jobs = append(s.jobs, job{timeline.Arrival(i), timeline.Departure(i), timeline.Service[i]})
		}
		stations = append(stations, s)
	}
	return stations
}

// The joint distribution of parameters and data is the same whether the parameters made
// the data or were drawn given it (Geweke, 2004). So the drawn ones follow the prior, and
// are as close to the data as the true ones.
func TestChainKeepsTheJointDistribution(t *testing.T) {
	longtest.Skip(t)
	const sets, tasks, sweeps, spread = 1000, 10, 240, 0.5
	for i, variant := range []struct {
		servers int
		held    bool
	}{{1, false}, {2, false}, {1, true}} {
		rng := random.New(1, i)
		differences := make([][]float64, 5)
		for range sets {
			// These are the centres that newChain gives stations of mean 1.
			draw := func(centre float64) float64 { return centre * math.Exp(spread*rng.NormFloat64()) }
			n := planted.Network{
				Means: []float64{draw(0.5), draw(0.5)}, Kind: discipline.FCFS, Servers: variant.servers, Family: service.Exponential, CV: 1,
				Balancer: planted.RoundRobin, Stages: []planted.Stage{{Behind: []int{0, 1}, Mean: draw(0.25), Kind: discipline.FCFS, Held: variant.held}},
			}
			a := newAugmented(stationsOf(&n, &posterior.Posterior{Trace: n.Run(simulate.Constant(tasks, 2*float64(variant.servers), rng), rng)}), variant.held)
			c := a.newChain(service.Exponential, spread, 0, 0.5, rng)
			for sweep := range sweeps {
				c.sweep(sweep%3 == 1)
			}
			measures := func(work, hidden float64) []float64 {
				w, h, data := math.Log(work/0.5), math.Log(hidden/0.25), math.Log(a.response())
				return []float64{w, h, h * h, w * data, h * data}
			}
			truth := measures(n.Means[0], n.Stages[0].Mean)
			for k, drawn := range measures(c.learners[0].Mean(), c.hidden().Mean()) {
				differences[k] = append(differences[k], drawn-truth[k])
			}
		}
		for k, d := range differences {
			if s := stats.Summarize(d); math.Abs(s.Mean) > 3.5*s.SD/math.Sqrt(sets) {
				t.Errorf("%+v, measure %d: drawn and true differ by %.3f, with SD %.3f", variant, k, s.Mean, s.SD)
			}
		}
	}
}

func TestSizeMatchesTheTruth(t *testing.T) {
	longtest.Skip(t)
	for i, name := range []string{"pair, gamma", "pair, servers held"} {
		c := named(t, name)
		s := Screen(fitted(t, c, c.Draw(3000, random.New(uint64(i), 0))), []int{1, 3}, pace.Pace{})
		size := s.Size(&s.Groups[0], 1, pace.Pace{})
		for what, pair := range map[string]struct {
			got  posterior.Estimate
			want float64
		}{
			"mean service": {size.MeanService, c.Stages[0].Mean},
			"utilisation":  {size.Utilization, 0.5},
			"gain":         {size.Gain, c.Gain(3000, uint64(i))},
		} {
			if math.Abs(pair.got.Mean-pair.want) > 3.5*pair.got.SD || pair.got.SD > 0.1*pair.want {
				t.Errorf("%s: %s is %+v, want %v", name, what, pair.got, pair.want)
			}
		}
	}
}

func TestAnExcerptKeepsEveryPassPossible(t *testing.T) {
	c := named(t, "pair, pools of 3")
	s := Screen(fitted(t, c, c.Draw(10_000, random.New(1, 0))), []int{1, 3}, pace.Pace{})
	chain := s.augment(&s.Groups[0], false).newChain(service.Gamma, 1.5, 0, 0.5, random.New(1, 1))
	for range 10 {
		chain.sweep(false)
	}
	inOrder := slices.IsSortedFunc(chain.visits, func(a, b visit) int { return int(math.Copysign(1, a.pass-b.pass)) })
	impossible := slices.ContainsFunc(chain.visits, func(v visit) bool { return v.pass < chain.start(&v) || v.pass > v.departure })
	if len(chain.visits) > maxVisits+2*windows || !inOrder || impossible {
		t.Errorf("%d visits, in order: %v, impossible: %v", len(chain.visits), inOrder, impossible)
	}
}
