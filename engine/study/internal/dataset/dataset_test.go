package dataset

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/model"
)

func TestSimulatedResponsesAreThePapers(t *testing.T) {
	var sums, counts [2]float64
	for seed := range uint64(100) {
		d, err := Simulated(seed)
		if err != nil {
			t.Fatal(err)
		}
		all := d.Trace
		for task := range all.Tasks() {
			for i, fromEdge := range []float64{all.Entry(task) - all.Entry(0), all.Entry(all.Tasks()-1) - all.Entry(task)} {
				if fromEdge < 100 {
					sums[i], counts[i] = sums[i]+all.Response(task), counts[i]+1
				}
			}
		}
	}
	for i, want := range []float64{0.182, 0.307} {
		if got := sums[i] / counts[i]; math.Abs(got/want-1) > 0.04 {
			t.Errorf("mean response %.3f, and the paper has %.3f", got, want)
		}
	}
}

func TestRecordingsAreWholeAndTheirFactsApply(t *testing.T) {
	recordings, err := Recordings()
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []int{5394, 4336, 3530} {
		r := recordings[i]
		if !r.Trace.Complete() || r.Trace.Tasks() != want {
			t.Errorf("%s has %d tasks, want all %d", r.Name, r.Trace.Tasks(), want)
		}
		if _, err := model.ForTrace(r.Trace, nil, r.Structure()); err != nil {
			t.Errorf("%s: %v", r.Name, err)
		}
	}
}
