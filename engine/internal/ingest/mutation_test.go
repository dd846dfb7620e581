package ingest_test

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/internal/longtest"
)

func TestMutatedFixtures(t *testing.T) {
	longtest.Skip(t)
	const mutants = 200
	err := fs.WalkDir(os.DirFS("testdata"), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(name, "fuzz/") {
			return err
		}
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			text := readtest.Fixture(t, name)
			for range mutants {
				mutant := text
				for range 1 + random.IntN(3) {
					mutant = mutated(mutant, random)
				}
				readtest.ReadAnything(t, ingest.Options{}, mutant)
			}
		})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func mutated(text string, random *rand.Rand) string {
	pieces := strings.Split("\n|\"|,|;|:|.|-| |{|}|[|]|\\|0|null|99999999999999999999|1e99|\xff|\x00", "|")
	from := random.IntN(len(text) + 1)
	to := min(len(text), from+random.IntN(1<<random.IntN(7)))
	switch random.IntN(8) {
	case 0:
		return text[:from]
	case 1, 2:
		return text[:from] + text[to:]
	case 3:
		return text[:to] + text[from:]
	}
	return text[:from] + pieces[random.IntN(len(pieces))] + text[to:]
}
