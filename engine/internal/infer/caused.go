package infer

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Blames sums [posterior.Mix.Caused] over tasks that come in order of entry.
type Blames struct {
	caused  [][]float64
	byQueue []*discipline.Blame // nil where jobs do not wait in line
	// A task's later jobs wait here until all that arrive before them are known.
	pending minheap.Heap[classedStay]
}

type classedStay struct {
	posterior.Stay
	class int32
}

// NewBlames returns the blames for queues of the given disciplines.
func NewBlames(kinds []discipline.Kind, classes int) *Blames {
	b := &Blames{caused: make([][]float64, len(kinds)), byQueue: make([]*discipline.Blame, len(kinds))}
	for q, kind := range kinds {
		b.caused[q] = make([]float64, classes)
		if kind.WaitsInLine() {
			b.byQueue[q] = discipline.NewBlame(b.caused[q])
		}
	}
	return b
}

// Enter must come before the stays of each task.
func (b *Blames) Enter(entry float64) {
	for b.pending.Len() > 0 && b.pending.Min() <= entry {
		_, s := b.pending.Pop()
		b.byQueue[s.Queue].Add(s.class, s.Arrival, s.Start, s.Release)
	}
}

// Add counts a stay.
func (b *Blames) Add(class int32, s posterior.Stay) {
	if b.byQueue[s.Queue] == nil {
		b.caused[s.Queue][class] += s.Start - s.Arrival
	} else {
		b.pending.Push(s.Arrival, classedStay{s, class})
	}
}

// Finish returns the waiting that was caused, by queue and then class.
func (b *Blames) Finish() [][]float64 {
	b.Enter(math.Inf(1))
	for q, blame := range b.byQueue {
		if blame == nil {
			continue
		}
		blame.Finish()
		for c, wait := range b.caused[q] {
			b.caused[q][c] = max(wait, 0) // a difference of sums can round below it
		}
	}
	return b.caused
}

// caused returns [posterior.Mix.Caused] for a complete path.
func caused(p *posterior.Posterior) [][]float64 {
	var kinds []discipline.Kind
	for _, q := range p.Model.Queues {
		kinds = append(kinds, q.Discipline)
	}
	blames := NewBlames(kinds, len(p.Mix.Classes.Values))
	var stays []posterior.Stay
	var tree trace.Tree
	for task, class := range p.Mix.Classes.Of {
		blames.Enter(p.Trace.Entry(task))
		stays = p.AppendStays(stays[:0], task, &tree)
		for _, s := range stays {
			blames.Add(class, s)
		}
	}
	return blames.Finish()
}
