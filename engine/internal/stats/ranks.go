package stats

import (
	"math"
	"slices"
)

// A draw is a value with its place among the halves of the chains, laid end to end.
type draw struct {
	value float64
	place int
}

// middle is the place of the draw that a chain of odd length has in neither half.
const middle = -1

// A ranking is the draws of all halves, sorted.
type ranking struct {
	draws      []draw
	halfLength int
	median     float64   // of the whole chains
	scores     []float64 // the normal score of each rank
}

// rank reports false if the chains are too short, constant or not finite.
func rank(chains [][]float64) (r ranking, ok bool) {
	if len(chains) == 0 {
		return r, false
	}
	length := len(chains[0])
	for _, chain := range chains {
		length = min(length, len(chain))
	}
	r.halfLength = length / 2
	if r.halfLength < minHalfLength {
		return r, false
	}
	all := make([]draw, 0, len(chains)*length)
	place := 0
	for _, chain := range chains {
		for i, x := range chain[:length] {
			switch {
			case math.IsNaN(x) || math.IsInf(x, 0):
				return r, false
			case length%2 == 1 && i == r.halfLength:
				all = append(all, draw{x, middle})
			default:
				all = append(all, draw{x, place})
				place++
			}
		}
	}
	slices.SortFunc(all, byValue)
	r.median = (all[(len(all)-1)/2].value + all[len(all)/2].value) / 2
	r.draws = slices.DeleteFunc(all, func(d draw) bool { return d.place == middle })

	r.scores = make([]float64, place)
	for i := range place / 2 {
		score := normalScore(float64(i), place)
		r.scores[i] = score
		r.scores[place-1-i] = -score
	}
	return r, r.draws[0].value < r.draws[place-1].value
}

func byValue(a, b draw) int {
	switch {
	case a.value < b.value:
		return -1
	case a.value > b.value:
		return 1
	}
	return 0
}

// normalScore is Blom's Φ⁻¹((r - 3/8) / (n + 1/4)), for the rank r-1.
func normalScore(rank float64, n int) float64 {
	return math.Sqrt2 * math.Erfinv(2*(rank+0.625)/(float64(n)+0.25)-1)
}

// normalise replaces sorted draws by their normal scores. Ties share their mean rank.
func (r *ranking) normalise(sorted []draw) *halves {
	values := make([]float64, len(sorted))
	for first := 0; first < len(sorted); {
		end := first + 1
		for end < len(sorted) && sorted[end].value == sorted[first].value {
			end++
		}
		score := r.scores[first]
		if end > first+1 {
			score = normalScore(float64(first+end-1)/2, len(sorted))
		}
		for _, d := range sorted[first:end] {
			values[d.place] = score
		}
		first = end
	}
	return newHalves(values, r.halfLength)
}

// fold returns the sorted distances from the median. The farthest that remains is
// always at one end of the sorted draws, so no second sort is needed.
func (r *ranking) fold() []draw {
	folded := make([]draw, len(r.draws))
	for low, high := 0, len(folded)-1; low <= high; {
		below, above := r.median-r.draws[low].value, r.draws[high].value-r.median
		if below > above {
			folded[high-low] = draw{below, r.draws[low].place}
			low++
		} else {
			folded[high-low] = draw{above, r.draws[high].place}
			high--
		}
	}
	return folded
}
