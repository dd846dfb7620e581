package extrapolate

import (
	"errors"
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func TestSplitTakesBothEndsOfATrace(t *testing.T) {
	all := &trace.Trace{Queues: []trace.Queue{{Name: "q", Tier: "q"}}, Starts: []int32{0}}
	for i := range 300 { // one a second from 10 s, each taking as many milliseconds as its number
		all.Jobs = append(all.Jobs, trace.Job{Arrival: float64(10 + i), Departure: float64(10+i) + float64(i)/1000})
		all.Starts = append(all.Starts, int32(i+1))
	}
	s := NewSplit(all)
	first, last := s.trainingBins[0], s.Test[len(s.Test)-1]
	if s.training.Tasks() != 100 || len(s.Test) != 20 || first.Requests != 5 || last.Requests != 5 ||
		math.Abs(first.Response-0.002) > 1e-9 || math.Abs(last.Response-0.297) > 1e-9 {
		t.Errorf("%d tasks to train on; the first bin is %+v, and the last of %d is %+v", s.training.Tasks(), first, len(s.Test), last)
	}
}

func TestScoreSkipsEmptyBins(t *testing.T) {
	s := &Split{Test: []Bin{{Requests: 1, Response: 1}, {}, {Requests: 1, Response: 9}}}
	if rmse, coverage := s.Score(Forecast{Bins: []Interval{{2, 0, 3}, {}, {2, 0, 3}}}); rmse != 5 || coverage != 0.5 {
		t.Errorf("RMSE %v and coverage %v, want 5 and 0.5", rmse, coverage)
	}
}

func TestRegressionsCoverTheirOwnLaws(t *testing.T) {
	const sets = 2000
	rng := random.New(1, 0)
	for regression, law := range map[Regression]func(x, noise float64) float64{
		{Degree: 1}:             func(x, noise float64) float64 { return 3 + 2*x + noise },
		{Degree: 2}:             func(x, noise float64) float64 { return 3 + x*x + noise },
		{Degree: 1, Logs: true}: func(x, noise float64) float64 { return 3 * math.Sqrt(x) * math.Exp(noise) },
	} {
		draw := func(requests int) Bin {
			return Bin{Requests: requests, Response: law(float64(requests), rng.NormFloat64())}
		}
		var mean float64
		for range sets {
			s := &Split{Test: []Bin{draw(40)}, trainingBins: []Bin{{}}}
			for requests := range 8 {
				s.trainingBins = append(s.trainingBins, draw(5+requests))
			}
			f, err := regression.Forecast(t.Context(), s, 0)
			if err != nil {
				t.Fatal(err)
			}
			_, coverage := s.Score(f)
			mean += coverage / sets
		}
		if math.Abs(mean-0.9) > 0.025 {
			t.Errorf("%+v covers %.3f", regression, mean)
		}
	}
}

func TestRegressionRefusesASingleCount(t *testing.T) {
	s := &Split{trainingBins: []Bin{{0, 4, 1}, {5, 4, 2}, {10, 4, 3}}}
	_, err := Regression{Degree: 1}.Forecast(t.Context(), s, 0)
	if _, refused := errors.AsType[*fault.Input](err); !refused {
		t.Errorf("got %v", err)
	}
}
