package lab

import (
	"flag"
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/link"
)

var seeds = flag.Int("seeds", 4, "how many seeds each exercise is tried with, from 1 on")

func finalNews(t *testing.T, r Request) (last News) {
	t.Helper()
	if err := Run(r, func(n News) { last = n }); err != nil {
		t.Fatal(err)
	}
	return last
}

func TestEachExplanationHoldsWhateverTheSeed(t *testing.T) {
	for _, name := range exercise.Names {
		t.Run(name, func(t *testing.T) {
			for seed := 1; seed <= *seeds; seed++ {
				fragment := link.ToBuiltin(name) + "/" + strconv.Itoa(seed)
				values := finalNews(t, Request{fragment, true}).Outcome.Values
				place, _ := link.Parse(fragment)
				e := place.Exercise
				if measured, promised := slices.Sorted(maps.Keys(values)), slices.Sorted(maps.Keys(e.Units())); !slices.Equal(measured, promised) {
					t.Fatalf("measured %v, want %v", measured, promised)
				}
				t.Logf("seed %d: %.3g", seed, slices.Collect(func(yield func(float64) bool) {
					for _, name := range slices.Sorted(maps.Keys(values)) {
						yield(values[name])
					}
				}))
				if failing := e.With(values).Failing(e.Claims); len(failing) > 0 || len(e.Claims) == 0 {
					t.Errorf("seed %d: %q fail, with %v", seed, failing, values)
				}
				for i, q := range e.Questions {
					if mark, err := q.Mark("0", e.With(values)); err != nil || q.Choices != nil && len(mark.Correct) != 1 {
						t.Errorf("seed %d, question %d: the right choices are %v (%v)", seed, i+1, mark.Correct, err)
					}
				}
			}
		})
	}
}
