package reconstruct

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// workloadWindow is the paper's: a job's workload is the arrivals of the last 500 ms.
const workloadWindow = 0.5

// NoWait takes each observed job's response for its service.
func (s *Sample) NoWait() Grid { return s.reference.meanResponse(s.reference.visits(s.trace)) }

// NoWaitAll does so for every job, observed or not.
func (s *Sample) NoWaitAll() Grid {
	return s.reference.meanResponse(s.reference.visits(s.reference.posterior.Trace))
}

func (r *Reference) meanResponse(visits []visit) Grid {
	t := r.newTally()
	for _, v := range visits {
		t.add(v.tier, v.bin, v.response(), 1)
	}
	return t.means()
}

// Regression takes a job's wait to be proportional to its workload. A sample shows no waits,
// but service does not depend on workload, so a queue's responses have the same slope. The
// workload is the queue's observed arrivals, plus its share of the hidden tasks.
func (s *Sample) Regression() Grid {
	t := s.reference.newTally()
	for _, visits := range s.reference.byQueue(s.reference.visits(s.trace)) {
		workloads := recentArrivals(visits)
		responses := make([]float64, len(visits))
		share := float64(len(visits)) / float64(s.trace.Tasks())
		for i, v := range visits {
			from := v.Arrival - workloadWindow
			hidden := s.entered(from, v.Arrival) - float64(s.trace.EnteredBefore(v.Arrival)-s.trace.EnteredBefore(from))
			workloads[i] += share * max(hidden, 0)
			responses[i] = v.response()
		}
		_, slope := line(workloads, responses)
		for i, v := range visits {
			t.add(v.tier, v.bin, v.response()-max(slope, 0)*workloads[i], 1)
		}
	}
	return t.means()
}

// RegressionAll is told more than a sample shows: the waits of the observed jobs, to which it
// fits a line for each queue, and the response and workload of every job, observed or not.
func (s *Sample) RegressionAll() Grid {
	r := s.reference
	observed := map[int]bool{}
	for _, v := range r.visits(s.trace) {
		observed[v.source] = true
	}
	t := r.newTally()
	for _, visits := range r.byQueue(r.visits(r.posterior.Trace)) {
		workloads := recentArrivals(visits)
		var x, waits []float64
		for i, v := range visits {
			if observed[v.source] {
				x = append(x, workloads[i])
				waits = append(waits, r.posterior.Split(v.source).Wait)
			}
		}
		intercept, slope := line(x, waits)
		for i, v := range visits {
			t.add(v.tier, v.bin, v.response()-intercept-slope*workloads[i], 1)
		}
	}
	return t.means()
}

// recentArrivals counts, for each visit, those that arrived in the window before it.
func recentArrivals(visits []visit) []float64 {
	arrivals := make([]float64, len(visits))
	counts := make([]float64, len(visits))
	for i, v := range visits {
		arrivals[i] = v.Arrival
	}
	slices.Sort(arrivals)
	for i, v := range visits {
		first, _ := slices.BinarySearch(arrivals, v.Arrival-workloadWindow)
		end, _ := slices.BinarySearch(arrivals, v.Arrival)
		counts[i] = float64(end - first)
	}
	return counts
}

// line fits by least squares. It is flat where x does not vary.
func line(x, y []float64) (intercept, slope float64) {
	switch {
	case len(x) == 0:
		return 0, 0
	case slices.Min(x) == slices.Max(x):
		return stat.Mean(y, nil), 0
	}
	return stat.LinearRegression(x, y, nil, false)
}
