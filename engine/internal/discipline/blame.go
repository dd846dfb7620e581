package discipline

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/minheap"
)

// A Blame shares out the waiting at a queue whose jobs wait in line: each moment that a job waits is
// shared equally among the jobs that then have a server.
//
// With W jobs waiting and N served, each of the N is blamed at the rate W/N. So a job's blame is the
// rise of one running integral from its start to its release, and no pairs of jobs are visited.
//
// Where jobs share their servers instead, a job's lost time is shared among the others present. Each is
// then blamed for just as much as it loses, so its blame is its own wait.
type Blame struct {
	caused           []float64 // by class
	pending          minheap.Heap[blameEvent]
	now, integral    float64
	waiting, serving int
}

type blameEvent struct {
	class   int32
	starts  bool
	release float64
}

// NewBlame returns a blame that adds to the totals of each class.
func NewBlame(caused []float64) *Blame { return &Blame{caused: caused} }

// Add counts a job. Jobs come in order of arrival.
func (b *Blame) Add(class int32, arrival, start, release float64) {
	b.carryOut(arrival)
	b.advance(arrival)
	b.waiting++
	b.pending.Push(start, blameEvent{class, true, max(release, start)})
}

// Finish must follow the last Add.
func (b *Blame) Finish() { b.carryOut(math.Inf(1)) }

func (b *Blame) carryOut(until float64) {
	for b.pending.Len() > 0 && b.pending.Min() <= until {
		now, e := b.pending.Pop()
		b.advance(now)
		if e.starts {
			b.waiting--
			b.serving++
			b.caused[e.class] -= b.integral
			b.pending.Push(e.release, blameEvent{class: e.class})
		} else {
			b.serving--
			b.caused[e.class] += b.integral
		}
	}
}

func (b *Blame) advance(now float64) {
	if b.serving > 0 {
		b.integral += (now - b.now) * float64(b.waiting) / float64(b.serving)
	}
	b.now = now
}
