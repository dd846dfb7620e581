package predict

import "math"

const (
	// Runs of gaps are compared at lengths 1, 4, 16 and so on, while there are minPairs pairs of them.
	scaleGrowth, minPairs = 4, 12
	// maxScale is longer than the busy periods that a forecast simulates.
	maxScale = 256
	// Two dispersions differ if by over chanceZ standard errors, and by over this factor.
	chanceZ, materialRatio = 3.5, 1.15
)

// burstiness is how entries bunch, apart from slow changes in their rate.
type burstiness struct {
	// dispersion is the variance of the time for many entries, over what Poisson arrivals have.
	dispersion float64
	// block is the mean length of the runs in which gaps are to be replayed. It is 1 if they are
	// independent, and 0 if they are exponential too.
	block int
}

// kind names the arrivals for a result.
func (b burstiness) kind() string {
	switch {
	case b.block == 0:
		return "poisson"
	case b.dispersion < 1:
		return "regular"
	}
	return "bursty"
}

type dispersionAt struct {
	scale        int
	value, error float64 // the error is that of the log
}

func (d dispersionAt) differsFrom(value float64) bool {
	const floor = 0.01 // all that is more regular than this is alike
	return math.Abs(math.Log(max(d.value, floor)/max(value, floor))) > max(chanceZ*d.error, math.Log(materialRatio))
}

// measureBurstiness finds the shortest runs beyond which longer ones vary as if independent.
func measureBurstiness(gaps []float64) burstiness {
	var found []dispersionAt
	poisson := true
	for scale := 1; scale <= maxScale && len(gaps) >= 2*minPairs*scale; scale *= scaleGrowth {
		d := dispersionOf(gaps, scale)
		found = append(found, d)
		poisson = poisson && !d.differsFrom(1)
	}
	if poisson {
		return burstiness{dispersion: 1}
	}
	flat := len(found) - 1
	for i := flat - 1; i >= 0; i-- {
		agrees := true
		for _, longer := range found[i+1:] {
			agrees = agrees && !longer.differsFrom(found[i].value)
		}
		if agrees {
			flat = i
		}
	}
	b := burstiness{dispersion: found[flat].value, block: 1}
	if flat > 0 {
		b.block = scaleGrowth * found[flat].scale
	}
	return b
}

// dispersionOf compares neighbouring runs of gaps, which a trend does not disturb. For gamma
// gaps of squared cv c, (A-B)/(A+B) has the variance 1/(2*scale/c + 1).
func dispersionOf(gaps []float64, scale int) dispersionAt {
	const enough, most = 20_000, 1000
	var squares, pairs float64
	stride := scale * (1 + len(gaps)/scale/enough)
	for i := 0; i+2*scale <= len(gaps); i += stride {
		if a, b := sum(gaps[i:i+scale]), sum(gaps[i+scale:i+2*scale]); a+b > 0 {
			squares += (a - b) * (a - b) / ((a + b) * (a + b))
			pairs++
		}
	}
	if pairs == 0 {
		return dispersionAt{scale, most, 0}
	}
	// Pairs that overlap are worth two thirds of as many that do not.
	return dispersionAt{scale, min(2*float64(scale)*squares/(pairs-squares), most), math.Sqrt(3 / pairs)}
}
