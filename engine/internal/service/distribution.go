// Package service holds the distributions of service times, and learns their
// parameters from samples.
package service

import (
	"math/rand/v2"
	"slices"
)

// A Family is a kind of service distribution.
type Family uint8

// The families. Auto leaves the choice to the data.
const (
	Auto Family = iota
	Exponential
	Gamma
	Lognormal
	Mixture // of two lognormals: a fast and a slow path
)

// FamilyNames holds each family's name in model files and results.
var FamilyNames = []string{"auto", "exponential", "gamma", "lognormal", "mixture"}

func (f Family) String() string { return FamilyNames[f] }

// ParseFamily returns the family with the given name.
func ParseFamily(name string) (Family, bool) {
	i := slices.Index(FamilyNames, name)
	return Family(max(i, 0)), i >= 0
}

// A Distribution is a family with its parameters. It is a plain value and not
// an interface, so that a sampler can replace one without allocating.
type Distribution struct {
	family   Family
	mean, cv float64

	exponential exponential
	gamma       gamma
	lognormal   lognormal
	mixture     mixture
}

// New returns the distribution with the given mean and coefficient of variation
// (SD over mean), both positive. The exponential family ignores cv.
func New(family Family, mean, cv float64) Distribution {
	d := Distribution{family: family, mean: mean, cv: cv}
	switch family {
	case Gamma:
		d.gamma = newGamma(mean, cv)
	case Lognormal:
		d.lognormal = newLognormal(mean, cv)
	case Mixture:
		return NewMixture(balancedParts(mean, cv))
	case Auto, Exponential:
		d.family = Exponential
		d.cv = 1
		d.exponential = newExponential(mean)
	}
	return d
}

// Family returns the distribution's family.
func (d *Distribution) Family() Family { return d.family }

// Mean returns the mean service time.
func (d *Distribution) Mean() float64 { return d.mean }

// CV returns the SD of service times over their mean.
func (d *Distribution) CV() float64 { return d.cv }

// LogDensity returns the log density at s, which must be positive.
func (d *Distribution) LogDensity(s float64) float64 {
	switch d.family {
	case Gamma:
		return d.gamma.logDensity(s)
	case Lognormal:
		return d.lognormal.logDensity(s)
	case Mixture:
		return d.mixture.logDensity(s)
	case Auto, Exponential:
	}
	return d.exponential.logDensity(s)
}

// Rand draws a service time.
func (d *Distribution) Rand(rng *rand.Rand) float64 {
	switch d.family {
	case Gamma:
		return d.gamma.rand(rng)
	case Lognormal:
		return d.lognormal.rand(rng)
	case Mixture:
		return d.mixture.rand(rng)
	case Auto, Exponential:
	}
	return d.exponential.rand(rng)
}
