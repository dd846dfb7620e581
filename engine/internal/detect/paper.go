package detect

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// PaperZ returns the statistic of Sutton and Jordan for a hidden queue behind the given
// queues: the mean of the draws of its mean service over their SD. Service is exponential,
// the prior is 1/mean, and the first tenth of the sweeps is left out. It is 0 if the pace
// stops it, or if a queue was not tested.
func (s *Search) PaperZ(queues []int, sweeps int, seed uint64, work pace.Pace) float64 {
	var g Group
	for m, station := range s.stations {
		if slices.Contains(queues, station.queue) {
			g.members = append(g.members, m)
		}
	}
	if len(g.members) < len(queues) {
		return 0
	}
	c := s.augment(&g, false).newChain(service.Exponential, math.Inf(1), 0, 0.5, random.New(seed, len(seedShares)))
	var draws []float64
	for sweep := range sweeps {
		if sweep%thinning == 0 && !work.Reach(float64(sweep)/float64(sweeps)) {
			return 0
		}
		c.sweep(false)
		if sweep >= sweeps/10 {
			draws = append(draws, c.hidden().Mean())
		}
	}
	summary := stats.Summarize(draws)
	return summary.Mean / summary.SD
}
