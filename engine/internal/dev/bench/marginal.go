package main

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A marginal summarises one chain's draws of a queue's mean service time.
type marginal struct {
	Mean, SD, ESS float64
	// spreadESS is the ESS of the squared deviations, or 0 if unknown. Over-relaxation
	// makes it less than ESS.
	spreadESS float64
}

func marginalOf(draws []float64) marginal {
	mean, sd := stat.MeanStdDev(draws, nil)
	squares := make([]float64, len(draws))
	for i, x := range draws {
		squares[i] = (x - mean) * (x - mean)
	}
	return marginal{mean, sd, geyerESS(draws), geyerESS(squares)}
}

// geyerESS is Geyer's (1992) initial positive sequence estimator. The product
// reports bulk ESS, but a comparison needs the estimator that the baseline uses.
func geyerESS(draws []float64) float64 {
	n := len(draws)
	centred := slices.Clone(draws)
	floats.AddConst(-stat.Mean(draws, nil), centred)
	product := func(lag int) float64 { return floats.Dot(centred[lag:], centred[:n-lag]) }
	var sum float64
	for lag := 0; lag < n/2; lag += 2 {
		pair := product(lag) + product(lag+1)
		if pair < 0 {
			break
		}
		sum += pair
	}
	return float64(n) / (2*sum/product(0) - 1)
}
