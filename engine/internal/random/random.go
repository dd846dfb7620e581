// Package random holds the random streams and the general-purpose samplers.
package random

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext/prng"
)

// New returns the given stream of a seed. Streams are independent.
//
// Xoshiro needs no 128-bit product, which WebAssembly lacks and PCG would need.
func New(seed uint64, stream int) *rand.Rand {
	mixed := prng.NewSplitMix64(seed).Uint64() ^ uint64(stream)
	return rand.New(prng.NewXoshiro256plusplus(prng.NewSplitMix64(mixed).Uint64()))
}

// Gamma draws from the gamma distribution with scale 1, by the method of
// Marsaglia and Tsang (2000). Unlike gonum's, it does not allocate.
func Gamma(rng *rand.Rand, shape float64) float64 {
	if shape < 1 {
		return Gamma(rng, shape+1) * math.Exp(-rng.ExpFloat64()/shape)
	}
	base := shape - 1.0/3
	slope := 1 / math.Sqrt(9*base)
	for {
		z := rng.NormFloat64()
		root := 1 + slope*z
		if root <= 0 {
			continue
		}
		cube := root * root * root
		u := rng.Float64()
		if u < 1-0.0331*z*z*z*z || math.Log(u) < z*z/2+base*(1-cube+math.Log(cube)) {
			return base * cube
		}
	}
}
