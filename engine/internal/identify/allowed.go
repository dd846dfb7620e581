package identify

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// minCallShare is the least time in calls, beside that at the queue, for which the data
// could show whether a server is held.
const minCallShare = 0.05

// A pool is a structure with its size left open.
type pool struct {
	kind  discipline.Kind
	holds bool
}

func poolOf(s discipline.Structure) pool { return pool{s.Discipline, s.Holds} }

func (p pool) with(servers int) discipline.Structure {
	s := p.kind.With(servers)
	s.Holds = p.holds
	return s
}

// allowedPools returns the pools that the stated facts allow, the plainer first. The first is never left out.
func allowedPools(stated model.Queue, queue int, judge Judge) (pools []pool) {
	kinds := []discipline.Kind{stated.Discipline}
	if stated.Discipline == discipline.Auto {
		kinds = slices.DeleteFunc(discipline.All(), func(k discipline.Kind) bool {
			return k.Unlimited() || !judge.Knows(k) || k.PriorOdds() < judge.Effort().leastOdds || k.OneServer() && stated.Servers > 1
		})
	}
	var held []pool
	for _, kind := range kinds {
		var callShare float64
		if kind.CanHold() && stated.Holding != model.Frees {
			callShare = judge.CallShare(queue)
		}
		holds := stated.Holding == model.Holds && callShare > 0
		pools = append(pools, pool{kind, holds})
		if stated.Holding == model.AutoHolding && callShare > minCallShare {
			held = append(held, pool{kind, true})
		}
	}
	return append(pools, held...)
}

// Only returns the structure of a queue if the stated facts leave no choice that the data could make.
func Only(stated model.Queue, queue int, judge Judge) (discipline.Structure, bool) {
	pools := allowedPools(stated, queue, judge)
	plainest := pools[0].with(stated.Servers)
	if len(pools) == 1 {
		return plainest, plainest.Servers > 0 || plainest.Discipline.Unlimited()
	}
	couldFill := func(p pool) bool {
		peak := judge.Peak(queue, p.holds)
		return peak == 0 || peak > stated.Servers
	}
	return plainest, !slices.ContainsFunc(pools, couldFill)
}
