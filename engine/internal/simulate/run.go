package simulate

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Truth is a complete trace with the service times that produced it.
type Truth struct {
	Trace   *trace.Trace
	Service []float64 // per job of Trace.Jobs
	// Deadlocked says that queues which hold their servers came to wait for each other.
	// The trace then lacks times, and is of no use.
	Deadlocked bool
}

// Run sends a task into an empty network at each of the sorted entries, and
// follows all of them to their exits. The model has every fact and its routes, as
// after [Settle]. The trace has the model's queues, visited or not, in its order.
func Run(m *model.Model, entries []float64, rng *rand.Rand) *Truth {
	paths := drawPaths(m, len(entries), rng)
	t := paths.trace
	truth := &Truth{Trace: t, Service: make([]float64, len(t.Jobs))}
	distributions := distributionsOf(m, paths.classes.Values)
	for task, class := range paths.classes.Of {
		for job := t.Starts[task]; job < t.Starts[task+1]; job++ {
			truth.Service[job] = distributions[t.Jobs[job].Queue][class].Rand(rng)
		}
	}
	n := NewNetwork(layoutOf(m, paths.classes.Values), Hooks{
		Service: func(job, station int32, _ float64) float64 {
			if station != t.Jobs[job].Queue { // a balancer has sent it to another replica
				truth.Service[job] = distributions[station][paths.classOf(job)].Rand(rng)
			}
			return truth.Service[job]
		},
		JobEnded: func(job, station int32, arrival, departure float64) {
			t.Jobs[job] = trace.Job{Arrival: arrival, Departure: departure, Queue: station}
		},
	}, rng)
	var scripts []*Visit // kept only where the path alone does not show who called whom
	for task, entry := range entries {
		script := paths.script(task)
		if m.Calls != nil {
			scripts = append(scripts, script)
		}
		n.Enter(entry, script, 0)
	}
	truth.Deadlocked = !n.Drain()
	if scripts != nil {
		truth.addSpans(scripts)
	}
	return truth
}

// distributionsOf returns the distribution by queue and then class.
func distributionsOf(m *model.Model, classes []string) [][]*service.Distribution {
	distributions := make([][]*service.Distribution, len(m.Queues))
	for q := range m.Queues {
		queue := &m.Queues[q]
		usual := queue.Distribution()
		for _, class := range classes {
			d := &usual
			if own := queue.For(class); own != queue {
				d = new(own.Distribution())
			}
			distributions[q] = append(distributions[q], d)
		}
	}
	return distributions
}

// layoutOf gives each queue a station. Routes and calls already choose replicas at random.
func layoutOf(m *model.Model, classes []string) *Layout {
	l := &Layout{}
	balances := m.Balances()
	tiers := map[string]int{}
	for i := range m.Queues {
		q := &m.Queues[i]
		name := cmp.Or(q.Tier, q.Name)
		if _, ok := tiers[name]; !ok {
			tiers[name] = len(l.Balances)
			l.Balances = append(l.Balances, model.AutoBalance)
		}
		if balances[name] != model.Random {
			l.Balances[tiers[name]] = balances[name]
		}
		l.Stations = append(l.Stations, Station{Structure: q.Structure(), Tier: tiers[name], Ranks: q.Ranks(classes)})
		l.Queues = append(l.Queues, Queue{Tier: tiers[name], Station: int32(i)})
	}
	if slices.Contains(l.Balances, model.RoundRobin) {
		jobs, _ := m.Jobs() // a model has no endless routes
		totals := make([]float64, len(tiers))
		for i, s := range l.Stations {
			totals[s.Tier] += jobs[i]
		}
		for i := range l.Stations {
			l.Stations[i].Share = jobs[i] / totals[l.Stations[i].Tier]
		}
	}
	return l
}
