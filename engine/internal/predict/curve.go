package predict

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/pace"
)

// curveLoads are shares of the capacity, closer together where the curve bends.
var curveLoads = []float64{0.02, 0.2, 0.35, 0.5, 0.6, 0.7, 0.77, 0.83, 0.88, 0.92, 0.95}

// A Point is the forecast at one steady rate.
type Point struct {
	Rate, Unstable float64
	*Response
}

// Curve forecasts steady loads up to near the median capacity. With no limit, it goes to a
// few times the highest rate observed.
func (s *Scenario) Curve(e Effort, work pace.Pace) (points []Point, err error) {
	const beyondObserved = 4
	var capacities []float64
	for _, w := range s.worlds {
		if capacity, first := w.capacity(); first >= 0 {
			capacities = append(capacities, capacity)
		}
	}
	top := beyondObserved * s.pooled / s.workPerTask
	for _, o := range s.Observed {
		top = max(top, beyondObserved*o.Rate)
	}
	slices.Sort(capacities)
	if capacities != nil {
		top = capacities[len(capacities)/2]
	}
	for _, load := range curveLoads {
		at := Scenario{layout: s.layout, traffic: s.steady(load*top, false), worlds: s.worlds, seed: s.seed}
		response, err := at.Respond(e, work, nil)
		if err != nil || response == nil {
			return points, err
		}
		points = append(points, Point{load * top, at.Unstable(), response})
	}
	return points, nil
}
