package extrapolate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// A Regression fits a bin's mean response as a polynomial in its requests, by least squares.
type Regression struct {
	Degree int
	Logs   bool // of both: with degree 1, a power law
}

// Forecast gives the usual prediction intervals, ŷ ± t·s·√(1 + x'(X'X)⁻¹x). It needs
// neither the context nor the seed.
func (r Regression) Forecast(_ context.Context, s *Split, _ uint64) (Forecast, error) {
	scale := math.Log
	unscale := math.Exp
	if !r.Logs {
		scale = func(x float64) float64 { return x }
		unscale = scale
	}
	terms := func(bin Bin) (powers []float64) {
		for k := range r.Degree + 1 {
			powers = append(powers, math.Pow(scale(float64(bin.Requests)), float64(k)))
		}
		return powers
	}
	var rows, responses []float64
	for _, bin := range s.trainingBins {
		if bin.Requests > 0 {
			rows = append(rows, terms(bin)...)
			responses = append(responses, scale(bin.Response))
		}
	}
	n := len(responses)
	p := r.Degree + 1
	x, y := mat.NewDense(n, p, rows), mat.NewVecDense(n, responses)
	var gram, inverse mat.Dense
	var coefficients, residuals mat.VecDense
	gram.Mul(x.T(), x)
	if n <= p || inverse.Inverse(&gram) != nil || coefficients.SolveVec(x, y) != nil {
		return Forecast{}, fault.NewInput(fault.BadInput, "the training bins have too few different counts")
	}
	residuals.MulVec(x, &coefficients)
	residuals.SubVec(y, &residuals)
	reach := distuv.StudentsT{Sigma: math.Sqrt(mat.Dot(&residuals, &residuals) / float64(n-p)), Nu: float64(n - p)}.Quantile(0.95)

	f := Forecast{Bins: make([]Interval, len(s.Test))}
	for i, bin := range s.Test {
		if bin.Requests > 0 {
			at := mat.NewVecDense(p, terms(bin))
			mean := mat.Dot(at, &coefficients)
			half := reach * math.Sqrt(1+mat.Inner(at, &inverse, at))
			f.Bins[i] = Interval{unscale(mean), unscale(mean - half), unscale(mean + half)}
		}
	}
	return f, nil
}
