package identify

import "math"

const (
	// heldOdds is the prior odds of a pool that holds its servers, against the same pool if it does not.
	heldOdds = 0.5
	// alike is the prior chance that replicas which are searched together all have the same structure.
	alike = 0.98
)

// prior returns a trial's odds against a pool that never fills.
//
// K servers have the discipline's odds over K, as befits a size of unknown scale. A size that was
// tried also stands for the untried ones nearest to it, so it gets the integral of that over them.
func (s *search) prior(t *trial) float64 {
	if t.Discipline.Unlimited() {
		return 1
	}
	odds := t.Discipline.PriorOdds()
	if t.Holds {
		odds *= heldOdds
	}
	below, above := s.around(t)
	return odds * math.Log(float64(t.Servers+above)/float64(t.Servers+below))
}
