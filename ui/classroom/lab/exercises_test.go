package lab

import (
	"flag"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/link"
)

var seeds = flag.Int("seeds", 2, "how many seeds each exercise is tried with, from 1 on")

func allNews(t *testing.T, r Request) (all []News) {
	t.Helper()
	if err := Run(r, func(n News) { all = append(all, n) }); err != nil {
		t.Fatal(err)
	}
	return all
}

// manualExample is the link to the exercise that docs/teaching.md shows.
func manualExample(t *testing.T) string {
	t.Helper()
	manual, err := os.ReadFile("../../../docs/teaching.md")
	if err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(string(manual), "```json")
	example, _, _ := strings.Cut(rest, "```")
	return link.ToFile([]byte(example))
}

func TestEachExplanationHoldsForNineSeedsInTen(t *testing.T) {
	longtest.Skip(t)
	fragments := map[string]string{"manual": manualExample(t)}
	for _, name := range exercise.Names {
		fragments[name] = link.ToBuiltin(name)
	}
	for name, fragment := range fragments {
		t.Run(name, func(t *testing.T) {
			place, err := link.Parse(fragment)
			if err != nil {
				t.Fatal(err)
			}
			misses := 0
			for seed := 1; seed <= *seeds; seed++ {
				if failing := failingClaims(t, &place, seed); len(failing) > 0 {
					t.Logf("with seed %d, %q do not hold", seed, failing)
					misses++
				}
			}
			if misses > *seeds/10 || len(place.Exercise.Claims) == 0 {
				t.Errorf("its %d claims failed with %d of %d seeds", len(place.Exercise.Claims), misses, *seeds)
			}
		})
	}
}

// failingClaims also checks what must hold with every seed.
func failingClaims(t *testing.T, place *link.Place, seed int) []string {
	t.Helper()
	e, news := place.Exercise, allNews(t, Request{Link: place.WithSeed(seed)})
	values := news[len(news)-1].Outcome.Values
	if measured, promised := slices.Sorted(maps.Keys(values)), slices.Sorted(maps.Keys(e.Units())); !slices.Equal(measured, promised) {
		t.Fatalf("measured %v, want %v", measured, promised)
	}
	if presented := slices.ContainsFunc(news, func(n News) bool { return n.Evidence != nil }); presented == (e.Experiment == exercise.Compare) {
		t.Errorf("evidence presented: %v", presented)
	}
	for i, q := range e.Questions {
		if mark, err := q.Mark("0", e.With(values)); err != nil || q.Choices != nil && len(mark.Correct) != 1 {
			t.Errorf("seed %d, question %d: the right choices are %v (%v)", seed, i+1, mark.Correct, err)
		}
	}
	return e.With(values).Failing(e.Claims)
}
