package servicefit

import (
	"sort"

	"github.com/sojourn/sojourn/engine/internal/service"
)

// Survival returns the chance that job i needs more than the given service. It is never under that of
// one stratum, since a few jobs may take any time at all.
func (l *Law) Survival(i int, s float64) float64 {
	return float64(max(service.Strata-l.strataUnder(i, s), 1)) / service.Strata
}

// Beyond returns the quantile u, from 0 up to 1, of job i's service, given that it needs more than s.
func (l *Law) Beyond(i int, s, u float64) float64 {
	under := l.strataUnder(i, s)
	if under == service.Strata {
		return s + u*l.Scales[i]*l.Shape.Mean()
	}
	return l.Scales[i] * l.Values[under+int(u*float64(service.Strata-under))]
}

func (l *Law) strataUnder(i int, s float64) int {
	if s <= 0 {
		return 0
	}
	return sort.SearchFloat64s(l.Values[:], s/l.Scales[i])
}
