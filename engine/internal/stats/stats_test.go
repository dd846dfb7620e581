package stats

import (
	_ "embed"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

//go:embed testdata/reference.json
var referenceJSON []byte

func TestAgreesWithR(t *testing.T) {
	var cases []struct {
		Name      string
		Rhat, ESS float64
		Summary   [4]float64
		Chains    [][]float64
	}
	if err := json.Unmarshal(referenceJSON, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		rhat, ess := Diagnose(c.Chains)
		s := Summarize(slices.Concat(c.Chains...))
		got := []float64{rhat, ess, s.Mean, s.SD, s.Low, s.High}
		want := append([]float64{c.Rhat, c.ESS}, c.Summary[:]...)
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }) {
			t.Errorf("%s: R-hat, ESS and summary are %v, and R gives %v", c.Name, got, want)
		}
	}
}

func TestDiagnoseDeclines(t *testing.T) {
	for name, chains := range map[string][][]float64{
		"no chains":       nil,
		"an empty chain":  {{1, 2, 3, 4, 5, 6}, {}},
		"five draws":      {{1, 2, 3, 4, 5}, {5, 3, 1, 2, 4}},
		"constant":        {{2, 2, 2, 2, 2, 2}, {2, 2, 2, 2, 2, 2}},
		"only the middle": {{2, 2, 2, 9, 2, 2, 2}},
		"not a number":    {{1, 2, 3, math.NaN(), 5, 6}},
		"infinite":        {{1, 2, 3, math.Inf(1), 5, 6}},
	} {
		if rhat, ess := Diagnose(chains); rhat != 0 || ess != 0 {
			t.Errorf("%s: got %v, %v", name, rhat, ess)
		}
	}
}

func TestStuckChainsGetAFiniteBadVerdict(t *testing.T) {
	rhat, ess := Diagnose([][]float64{slices.Repeat([]float64{1}, 100), slices.Repeat([]float64{2}, 100)})
	if rhat != maxRhat || !(ess > 0 && ess < 5) {
		t.Errorf("got %v, %v", rhat, ess)
	}
}

func TestLongerChainsAreCut(t *testing.T) {
	chains := autoregressive(2, 100, 0.5)
	wantRhat, wantESS := Diagnose([][]float64{chains[0][:80], chains[1][:80]})
	if rhat, ess := Diagnose([][]float64{chains[0], chains[1][:80]}); rhat != wantRhat || ess != wantESS {
		t.Errorf("got %v, %v, want %v, %v", rhat, ess, wantRhat, wantESS)
	}
}

func TestFFTEqualsDirectSums(t *testing.T) {
	for _, length := range []int{3, 64, 129} {
		a := autocovariances{halves: newHalves(autoregressive(1, 4*length, 0.9)[0], length)}
		for lag, got := range a.byFFT() {
			if want := a.direct(lag); math.Abs(got-want) > 1e-10 {
				t.Fatalf("length %d, lag %d: got %v, want %v", length, lag, got, want)
			}
		}
	}
}

func TestSummarizeEdges(t *testing.T) {
	draws := []float64{3, 1, 2}
	Summarize(draws)
	if !slices.Equal(draws, []float64{3, 1, 2}) {
		t.Errorf("the draws became %v", draws)
	}
	if s := Summarize(nil); s != (Summary{}) {
		t.Errorf("no draws: %+v", s)
	}
	for _, n := range []int{1, 1000} {
		if s := Summarize(slices.Repeat([]float64{0.1}, n)); s != (Summary{Mean: 0.1, Low: 0.1, High: 0.1}) {
			t.Errorf("%d equal draws: %+v", n, s)
		}
	}
}

func TestQuantile(t *testing.T) {
	for p, want := range map[float64]float64{-1: 10, 0: 10, 0.25: 15, 0.5: 20, 0.75: 30, 1: 40, 2: 40} {
		if got := Quantile([]float64{10, 20, 40}, p); got != want {
			t.Errorf("p = %v: got %v, want %v", p, got, want)
		}
	}
}

func BenchmarkDiagnose(b *testing.B) {
	for name, phi := range map[string]float64{"mixed": 0.8, "unmixed": 1} {
		chains := autoregressive(4, 2000, phi)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Diagnose(chains)
			}
		})
	}
}

func autoregressive(count, length int, phi float64) [][]float64 {
	rng := random.New(1, 0)
	chains := make([][]float64, count)
	for i := range chains {
		var x float64
		for range length {
			x = phi*x + rng.NormFloat64()
			chains[i] = append(chains[i], x)
		}
	}
	return chains
}
