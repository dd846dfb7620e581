package service

import "math"

const (
	// A table has 64 points to each doubling, which are the leading bits of a float64.
	tableShift = 46
	// It reaches this many doublings below and above the mean.
	doublingsBelow, doublingsAbove = 20, 10
	// tableCV is the least cv that those points can follow.
	tableCV = 0.02
	// Strata is the number of equally likely values that stand for a distribution.
	Strata = 1024
)

// A Table is a distribution made quick to score and to draw from, at some loss of precision.
type Table struct {
	// Values holds a value from each stratum, scaled to have the distribution's mean.
	Values    [Strata]float64
	first     int // the bits of the first point
	densities []float64
}

// NewTable tabulates a distribution.
func NewTable(d Distribution) *Table {
	d = d.Stretched(1, 1, tableCV)
	t := &Table{
		first:     int(math.Float64bits(math.Ldexp(d.mean, -doublingsBelow)) >> tableShift),
		densities: make([]float64, (doublingsBelow+doublingsAbove)<<(52-tableShift)),
	}
	point := func(i int) float64 { return math.Float64frombits(uint64(t.first+i) << tableShift) }
	masses := make([]float64, len(t.densities))
	total := 0.0
	for i := range t.densities {
		t.densities[i] = math.Exp(d.LogDensity(point(i)))
		if i > 0 {
			masses[i] = (t.densities[i-1] + t.densities[i]) / 2 * (point(i) - point(i-1))
			total += masses[i]
		}
	}
	i := 0
	below := 1 - total // what the points miss lies under the first
	sum := 0.0
	for k := range t.Values {
		for ; below < (float64(k)+0.5)/Strata && i+1 < len(masses); below += masses[i] {
			i++
		}
		t.Values[k] = point(i)
		sum += t.Values[k]
	}
	for k := range t.Values {
		t.Values[k] *= d.mean * Strata / sum
	}
	return t
}

// Density returns the density at s. It is 0 for a negative s, and far above the mean.
func (t *Table) Density(s float64) float64 {
	bits := math.Float64bits(s)
	i := max(int(bits>>tableShift)-t.first, 0)
	if i+1 >= len(t.densities) { // the sign bit counts as large
		return 0
	}
	between := float64(int64(bits&(1<<tableShift-1))) / (1 << tableShift)
	return t.densities[i] + between*(t.densities[i+1]-t.densities[i])
}

// Stretched returns the distribution with its mean multiplied by one factor, and its cv, or
// each part's, by another, to no less than leastCV.
func (d *Distribution) Stretched(mean, cv, leastCV float64) Distribution {
	if d.family != Mixture {
		return New(d.family, mean*d.mean, max(cv*d.cv, leastCV))
	}
	parts := d.Parts()
	for i := range parts {
		parts[i].Mean = mean * parts[i].Mean
		parts[i].CV = max(cv*parts[i].CV, leastCV)
	}
	return NewMixture(parts)
}
