package predict

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// sharePrior is the Dirichlet weight of each replica's share, if the shares are not equal.
	sharePrior = 2
	// judgedVisits of each tier are enough to tell its balance.
	judgedVisits = 20_000
)

type stay struct {
	arrival, release float64
	replica          int
}

// findBalances counts each queue's visits, and tells from their order how replicas were
// chosen, unless that was stated. A sample shows no order, and coarse stamps do not show who was busy.
func (b *Basis) findBalances(t *trace.Trace, complete, coarse bool) {
	stays := make([][]stay, len(b.tiers))
	replicas := make([]int, len(b.sources))
	for _, tier := range b.tiers {
		for i, q := range tier.sources {
			replicas[q] = i
		}
	}
	var tree trace.Tree
	for task := range t.Tasks() {
		tree.Load(t, task)
		for _, v := range tree.Visits {
			s := &b.sources[v.Queue]
			s.visits++
			if s.visits == 1 {
				s.firstSeen = t.Entry(task)
			}
			// The middle of a trace is likelier than its start to have all replicas at work.
			s.lastSeen = t.Entry(task)
			if complete && len(stays[s.tier]) < judgedVisits && task >= (t.Tasks()-judgedVisits)/2 {
				stays[s.tier] = append(stays[s.tier], stay{t.Path(task)[v.First].Arrival, v.Release, replicas[v.Queue]})
			}
		}
	}
	for i := range b.tiers {
		tier := &b.tiers[i]
		tier.even = b.chanceEven(tier)
		if tier.balance != model.AutoBalance {
			continue
		}
		tier.balance = model.Random
		if len(tier.sources) < 2 {
			continue
		}
		slices.SortStableFunc(stays[i], func(a, b stay) int { return cmp.Compare(a.arrival, b.arrival) })
		// Least-busy takes turns too while all are idle, and strict turns often find the least busy.
		const strict, loose = 0.02, 0.6
		switch spread := turnSpread(stays[i], len(tier.sources)); {
		case spread > strict && !coarse && avoidsBusy(stays[i], len(tier.sources)):
			tier.balance = model.LeastBusy
		case spread < loose:
			tier.balance = model.RoundRobin
		}
	}
}

// chanceEven weighs equal shares against a Dirichlet, at even odds.
func (b *Basis) chanceEven(t *tier) float64 {
	var total, logUneven float64
	for _, q := range t.sources {
		total += b.sources[q].visits
		logUneven += logGamma(b.sources[q].visits+sharePrior) - logGamma(sharePrior)
	}
	n := float64(len(t.sources))
	logUneven += logGamma(n*sharePrior) - logGamma(total+n*sharePrior)
	return 1 / (1 + math.Exp(logUneven+total*math.Log(n)))
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// turnSpread returns the variance of the visits from one of a replica's turns to its next,
// over what random choice would give. It is 1 where there are too few to tell.
func turnSpread(stays []stay, replicas int) float64 {
	const fewest = 30
	type turns struct{ last, n, sum, squares float64 }
	all := make([]turns, replicas)
	for i, s := range stays {
		r := &all[s.replica]
		if gap := float64(i+1) - r.last; r.last > 0 {
			r.n++
			r.sum += gap
			r.squares += gap * gap
		}
		r.last = float64(i + 1)
	}
	var seen, freedom float64
	for _, r := range all {
		if mean := r.sum / r.n; r.n > 1 && mean > 1 {
			seen += (r.squares - r.sum*mean) / (mean * (mean - 1))
			freedom += r.n - 1
		}
	}
	if freedom < fewest {
		return 1
	}
	return seen / freedom
}

// avoidsBusy reports whether visits passed over a less busy replica far more seldom than at random.
func avoidsBusy(stays []stay, replicas int) bool {
	const fewest, seldom = 20, 0.15
	present := make([]int, replicas)
	shares := make([]float64, replicas)
	for _, s := range stays {
		shares[s.replica] += 1 / float64(len(stays))
	}
	var releases minheap.Heap[int]
	var passed, byChance float64
	for _, s := range stays {
		for releases.Min() <= s.arrival {
			_, replica := releases.Pop()
			present[replica]--
		}
		least := slices.Min(present)
		for replica, n := range present {
			if n > least {
				byChance += shares[replica]
			}
		}
		if present[s.replica] > least {
			passed++
		}
		present[s.replica]++
		releases.Push(s.release, s.replica)
	}
	return byChance >= fewest && passed < seldom*byChance
}
