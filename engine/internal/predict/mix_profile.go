package predict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A levelMix says how the classes of one level differ from those of the whole trace.
type levelMix struct {
	tilts []float64 // by class: the factor on its share; nil if the mix was steady
	kept  []float64 // by class: its share of the level's gaps; nil unless their classes are known
}

// tilted returns the shares of the classes in the level, given those in the whole.
func (m *levelMix) tilted(shares []float64) []float64 {
	tilted := slices.Clone(shares)
	for c, tilt := range m.tilts {
		tilted[c] *= tilt
	}
	return normalize(tilted)
}

// tiltsOf returns the tilts of the stretches between some times, or nil if they differ only by chance.
// How many tasks use a pool is judged apart from which, so that a burst of images moves no other class.
// Tasks that come in bunches say only as much as their bunches do.
func (b *Basis) tiltsOf(t *trace.Trace, starts []float64, bunching float64) [][]float64 {
	label := t.Label(trace.ClassLabel)
	var kinds, pooled [][]float64
	for k, start := range starts {
		end := t.Tasks()
		if k+1 < len(starts) {
			end = t.EnteredBefore(starts[k+1])
		}
		kinds = append(kinds, make([]float64, 2))
		pooled = append(pooled, make([]float64, len(b.classes)))
		for _, c := range label.Of[t.EnteredBefore(start):end] {
			if b.isDirect(c) {
				kinds[k][1]++
			} else {
				kinds[k][0]++
				pooled[k][c] += 1 / max(bunching, 1)
			}
		}
	}
	ofKinds, kindsVary := shrunkTilts(kinds)
	tilts, classesVary := shrunkTilts(pooled)
	if !kindsVary && !classesVary {
		return nil
	}
	for k := range tilts {
		for c := range tilts[k] {
			if b.isDirect(int32(c)) {
				tilts[k][c] = ofKinds[k][1]
			} else {
				tilts[k][c] *= ofKinds[k][0]
			}
		}
	}
	return tilts
}

// shrunkTilts returns each count, by level and then class, over what a steady mix would give. A class's
// tilts are taken to be gamma, with the shape that its counts make likeliest, and are their posterior means.
func shrunkTilts(counts [][]float64) (tilts [][]float64, vary bool) {
	// A steady class gains leastGain in log likelihood under once in 1,000 times.
	const leastGain, rounds = 5, 10
	ofLevels := make([]float64, len(counts))
	ofClasses := make([]float64, len(counts[0]))
	for k, row := range counts {
		ofLevels[k] = sum(row)
		tilts = append(tilts, slices.Repeat([]float64{1}, len(row)))
		for c, n := range row {
			ofClasses[c] += n
		}
	}
	total := sum(ofLevels)
	for c, ofClass := range ofClasses {
		best := float64(leastGain)
		for shape := 0.03; shape < 3000 && ofClass > 0; shape *= 2 {
			var gain float64
			for k, row := range counts {
				n, expected := row[c], ofClass*ofLevels[k]/total
				gain += logGamma(n+shape) - logGamma(shape) + shape*math.Log(shape) - (n+shape)*math.Log(expected+shape) + expected
			}
			if gain > best {
				best = gain
				vary = true
				for k, row := range counts {
					tilts[k][c] = (row[c] + shape) / (ofClass*ofLevels[k]/total + shape)
				}
			}
		}
	}
	// Proportional fitting brings both margins back to what was counted.
	for round := 0; vary && round < rounds; round++ {
		for c := range ofClasses {
			var average float64
			for k := range tilts {
				average += tilts[k][c] * ofLevels[k] / total
			}
			for k := range tilts {
				tilts[k][c] /= average
			}
		}
		for _, row := range tilts {
			floats.Scale(total/floats.Dot(row, ofClasses), row)
		}
	}
	return tilts, vary
}

// workOfTasks returns the work that each task's class leads one to expect of it.
func (b *Basis) workOfTasks(mix *posterior.Mix, label *trace.Label) []float64 {
	ofClass := make([]float64, len(b.classes))
	for _, works := range mix.Work {
		for c, w := range works {
			if !b.isDirect(int32(c)) {
				ofClass[c] += w.Jobs * w.Mean / max(b.classes[c].tasks, 1)
			}
		}
	}
	works := make([]float64, len(label.Of))
	for task, c := range label.Of {
		works[task] = ofClass[c]
	}
	return works
}

// measureBunching finds whether heavy tasks come together, as when a timer starts many exports. The
// dispersion is the variance of the work in a run of tasks, over what it would be in a random order.
func measureBunching(works []float64) burstiness {
	b := burstiness{dispersion: 1}
	variance := stat.PopVariance(works, nil)
	if !(variance > 1e-12*math.Pow(stat.Mean(works, nil), 2)) {
		return b
	}
	kurtosis := max(stat.ExKurtosis(works, nil), 0)
	for scale := scaleGrowth; scale <= maxScale && len(works) >= 2*minPairs*scale; scale *= scaleGrowth {
		// Neighbouring runs are compared, which a trend does not disturb.
		var squares, pairs float64
		for i := 0; i+2*scale <= len(works); i += scale {
			squares += math.Pow(sum(works[i:i+scale])-sum(works[i+scale:i+2*scale]), 2)
			pairs++
		}
		d := dispersionAt{scale, squares / (2 * float64(scale) * pairs * variance), math.Sqrt((3 + kurtosis/float64(scale)) / pairs)}
		if d.value > b.dispersion && d.differsFrom(1) {
			b = burstiness{dispersion: d.value, block: scaleGrowth * scale}
		}
	}
	return b
}

// addMixes gives each level its mix, and the gaps their classes if those are known.
func (a *arrivals) addMixes(label *trace.Label, tilts [][]float64) {
	for _, task := range a.tasks {
		a.sequence = append(a.sequence, label.Of[task])
	}
	mixOf := func(first, end int) *levelMix {
		if a.sequence == nil {
			return &levelMix{}
		}
		kept := make([]float64, len(label.Values))
		for _, c := range a.sequence[first:end] {
			kept[c]++
		}
		return &levelMix{kept: normalize(kept)}
	}
	a.mix = mixOf(0, len(a.sequence))
	for k := range a.levels {
		l := &a.levels[k]
		l.mix = mixOf(l.first, l.end)
		if tilts != nil {
			l.mix.tilts = tilts[k]
		}
	}
}

// normalize scales values so that they add up to 1, and returns them.
func normalize(values []float64) []float64 {
	floats.Scale(1/sum(values), values)
	return values
}
