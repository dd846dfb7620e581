package infer

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/stats"
)

// Freaks returns the places of the few times, if any, that would move a fit by themselves. Two or more
// that are all of their class are no freaks, but what that class takes. Classes may be nil.
func Freaks(times []float64, classes []int32) (freaks []int32) {
	least := stats.Freaks(times)
	for i, x := range times {
		if x >= least {
			freaks = append(freaks, int32(i))
		}
	}
	if len(freaks) < 2 || classes == nil {
		return freaks
	}
	long, all := map[int32]int{}, map[int32]int{}
	for i, class := range classes {
		all[class]++
		if times[i] >= least {
			long[class]++
		}
	}
	freaks = slices.DeleteFunc(freaks, func(i int32) bool { return long[classes[i]] >= 2 && long[classes[i]] == all[classes[i]] })
	if len(freaks) == 0 {
		return nil
	}
	return freaks
}
