package infer

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// caused returns [posterior.Mix.Caused] for a complete path.
func caused(p *posterior.Posterior) [][]float64 {
	classes := p.Mix.Classes
	caused := make([][]float64, len(p.Model.Queues))
	blames := make([]*discipline.Blame, len(caused))
	for q := range caused {
		caused[q] = make([]float64, len(classes.Values))
		if p.Model.Queues[q].Discipline.WaitsInLine() {
			blames[q] = discipline.NewBlame(caused[q])
		}
	}
	type classedStay struct {
		posterior.Stay
		class int32
	}
	// A task's later jobs wait here until all that arrive before them are known.
	var pending minheap.Heap[classedStay]
	flush := func(until float64) {
		for pending.Len() > 0 && pending.Min() <= until {
			_, s := pending.Pop()
			blames[s.Queue].Add(s.class, s.Arrival, s.Start, s.Release)
		}
	}
	var stays []posterior.Stay
	var tree trace.Tree
	for task, class := range classes.Of {
		flush(p.Trace.Entry(task))
		stays = p.AppendStays(stays[:0], task, &tree)
		for _, s := range stays {
			if blames[s.Queue] == nil {
				caused[s.Queue][class] += s.Start - s.Arrival
			} else {
				pending.Push(s.Arrival, classedStay{s, class})
			}
		}
	}
	flush(math.Inf(1))
	for q, b := range blames {
		if b == nil {
			continue
		}
		b.Finish()
		for c, wait := range caused[q] {
			caused[q][c] = max(wait, 0) // a difference of sums can round below it
		}
	}
	return caused
}
