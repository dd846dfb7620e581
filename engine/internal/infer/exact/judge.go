package exact

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
)

// A judge scores structures for the one queue whose record it has.
type judge struct {
	all      *record
	evidence func() *evidence                   // made when first needed
	splits   map[discipline.Structure][]float64 // of the evidence's jobs
}

func newJudge(all *record) *judge {
	return &judge{
		all:      all,
		evidence: sync.OnceValue(func() *evidence { return newEvidence(all) }),
		splits:   map[discipline.Structure][]float64{},
	}
}

// Effort implements [identify.Judge].
func (j *judge) Effort() identify.Effort { return identify.Thorough(min(len(j.all.jobs), excerptJobs)) }

// Knows implements [identify.Judge]. Every discipline has an inverse.
func (*judge) Knows(discipline.Kind) bool { return true }

// CallShare implements [identify.Judge].
func (j *judge) CallShare(int) float64 { return j.all.callShare() }

// Peak implements [identify.Judge].
func (j *judge) Peak(_ int, holds bool) int { return j.all.peakOf(holds) }

// Sizes implements [identify.Judge]. A few overtakers rule no size out: they count against it.
func (j *judge) Sizes(_ int, holds bool) (least, most int) {
	return 1, j.evidence().logged.peakOf(holds) - 1
}

// Score implements [identify.Judge].
func (j *judge) Score(_ []int, s discipline.Structure) []identify.Fit {
	f := identify.Fit{Structure: s}
	if !s.Discipline.Unlimited() {
		f.Score = j.evidence().logRatio(s)
	}
	return []identify.Fit{f}
}

// SameSplit implements [identify.Judge]. No record rules out the pools just under its peak, where a job
// or two would have waited. Those that are unlikely count as a delay, or together they would claim waiting.
func (j *judge) SameSplit(_ int, a, b *identify.Fit) bool {
	if a.Discipline.Unlimited() && b.Weight < min(a.Weight, identify.NotableWeight) {
		return floats.Sum(j.split(b.Structure)) > (1-identify.NoWaiting)*floats.Sum(j.split(a.Structure))
	}
	return slices.EqualFunc(j.split(a.Structure), j.split(b.Structure), func(x, y float64) bool {
		return math.Abs(x-y) <= j.all.Zero()
	})
}

func (j *judge) split(s discipline.Structure) []float64 {
	if j.splits[s] == nil {
		logged := j.evidence().logged
		j.splits[s] = logged.repair(logged.invert(s))
	}
	return j.splits[s]
}
