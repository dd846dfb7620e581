package stats

import (
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
)

// directLags is about how many lags cost as much, one by one, as all do by FFT.
const directLags = 100

// autocovariances are the mean over halves of Σ x[i] x[i+lag] / length. Chains that
// mix well need only the first few, so they are computed on demand.
type autocovariances struct {
	*halves
	all []float64 // once a long lag has been asked for
}

func (a *autocovariances) at(lag int) float64 {
	if lag < directLags {
		return a.direct(lag)
	}
	if a.all == nil {
		a.all = a.byFFT()
	}
	return a.all[lag]
}

func (a *autocovariances) direct(lag int) (sum float64) {
	for _, half := range a.centred {
		for i, x := range half[lag:] {
			sum += x * half[i]
		}
	}
	return sum / float64(len(a.centred)*a.length)
}

// byFFT transforms a chain's two halves at once, as x + iy: the real part of that
// sequence's autocovariance is the sum of theirs.
func (a *autocovariances) byFFT() []float64 {
	size := 1 << bits.Len(uint(2*a.length-1)) // padded, so that no lag wraps around
	sequence := make([]complex128, size)
	power := make([]complex128, size)
	for i := 0; i < len(a.centred); i += 2 {
		clear(sequence[a.length:])
		for j := range a.length {
			sequence[j] = complex(a.centred[i][j], a.centred[i+1][j])
		}
		for j, c := range fourier.CoefficientsRadix2(sequence) {
			power[j] += complex(real(c)*real(c)+imag(c)*imag(c), 0)
		}
	}
	all := make([]float64, a.length)
	for lag, c := range fourier.SequenceRadix2(power)[:a.length] {
		all[lag] = real(c) / (float64(size) * float64(len(a.centred)*a.length))
	}
	return all
}
