package predict

import (
	"math"
	"math/rand/v2"
)

// correct carries what the probes measured over to every world, without the noise of their runs.
// A world is given as its log approximation, by which both are sorted. It reports whether more probes
// would make no difference to speak of.
//
// Each log metric is a line in the log approximation, plus what the nearest probe is off that line
// by, shrunk to the part that noise cannot explain.
func correct(worlds []float64, probes []measurement, rng *rand.Rand) (latencies []Latency, settled bool) {
	const (
		slopeSpread = 0.5 // of the belief that the slope is 1
		// The error of simulation is to be under this, or under a share of the posterior SD.
		fine, ofDoubt = 0.005, 0.1
	)
	n := float64(len(probes))
	nearest := make([]int, len(worlds))
	errors := make([]float64, len(worlds))
	for i := range worlds {
		// Probes are spread evenly, and each stands for as many worlds.
		nearest[i] = i * len(probes) / len(worlds)
		errors[i] = rng.NormFloat64()
	}
	latencies = make([]Latency, len(worlds))
	settled = true
	for m := range Metrics {
		var centreX, centreY, noise, xx, xy float64
		for _, p := range probes {
			centreX += p.approximation / n
			centreY += p.logs[m] / n
			noise += p.noise[m] / n
		}
		for _, p := range probes {
			x := p.approximation - centreX
			xx += x * x
			xy += x * (p.logs[m] - centreY)
		}
		belief := noise/(slopeSpread*slopeSpread) + 1e-12
		slope := (xy + belief) / (xx + belief)
		onLine := func(x float64) float64 { return centreY + slope*(x-centreX) }
		var scatter float64
		for _, p := range probes {
			scatter += math.Pow(p.logs[m]-onLine(p.approximation), 2) / (n - 2)
		}
		keep := math.Sqrt(max(1-noise/(scatter+1e-18), 0))
		standardError := math.Sqrt(scatter / n)
		for i := range worlds {
			p := &probes[nearest[i]]
			// The log of a noisy mean is too low by half its variance.
			latencies[i][m] = math.Exp(onLine(worlds[i]) + keep*(p.logs[m]-onLine(p.approximation)) + min(noise, scatter)/2 + standardError*errors[i])
			if m > 1 {
				latencies[i][m] = max(latencies[i][m], latencies[i][m-1])
			}
		}
		doubt := math.Sqrt(slope*slope*xx/n + keep*keep*scatter)
		settled = settled && math.Sqrt(noise/n) < max(fine, ofDoubt*doubt) && standardError < max(fine, 2*ofDoubt*doubt)
	}
	return latencies, settled
}
