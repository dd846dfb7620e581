package detect

import (
	"cmp"
	"math"
	"slices"
)

const (
	// finishing is the share of a table's jobs that finish in its step of service.
	finishing = 1.0 / 20
	// leastStretch is the fewest consecutive jobs that are compared with each other.
	leastStretch = 100
	classes      = 96 // of ages
)

// A trial is one job's chance to finish within one step of service. If nothing is hidden
// that chance is the same for every trial of a table, whatever has happened until then
// at any queue, and whatever the distribution of service times.
type trial struct {
	time     float64 // at which the step begins
	table    int32
	class    [orders]uint8 // of the job's ages then
	finished bool
}

// A table counts the trials of like jobs that have had the same service so far.
type table struct{ trials, finished float64 }

// classes coarsens the times since a job arrived and since it started.
func (s *station) classes(sinceArrival, sinceStart float64) [orders]uint8 {
	class := func(age float64) uint8 {
		if age <= 0 {
			return 0
		}
		return uint8(min(int(8*math.Sqrt(age/s.mean)), classes-1))
	}
	return [orders]uint8{class(sinceArrival), class(sinceStart)}
}

// prepare fills in what the scores need. Jobs are alike if they came in the same stretch
// of time, so that service may drift, and if both or neither found the queue empty, so
// that it may depend on the queue's own load.
func (s *station) prepare() {
	s.follow()
	n := float64(len(s.jobs))
	stretches := max(int(n/max(leastStretch, 4*math.Sqrt(n))), 1)
	s.trials = make([]trial, 0, int(n/finishing))
	lastDeparture := math.Inf(-1)
	for k := range stretches {
		stretch := s.jobs[k*len(s.jobs)/stretches : (k+1)*len(s.jobs)/stretches]
		var alone, crowded []job
		for _, j := range stretch {
			if lastDeparture > j.arrival {
				crowded = append(crowded, j)
			} else {
				alone = append(alone, j)
			}
			lastDeparture = max(lastDeparture, j.departure)
		}
		first := len(s.trials)
		s.addTables(alone)
		s.addTables(crowded)
		slices.SortFunc(s.trials[first:], func(a, b trial) int { return cmp.Compare(a.time, b.time) })
		s.stage.add(s.stageScore(slices.Clone(stretch)))
	}
}

// eachStep sorts jobs by service, and cuts it into steps. It yields the jobs that reach
// each step, of which the first few finish in it.
func (s *station) eachStep(jobs []job, yield func(reaching []job, finished int)) {
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(a.service, b.service) })
	tie := 1e-5 * s.mean // times that differ by less differ by rounding alone
	for len(jobs) > 1 {
		finished := int(math.Ceil(finishing * float64(len(jobs))))
		for finished < len(jobs) && jobs[finished].service-jobs[finished-1].service < tie {
			finished++
		}
		yield(jobs, finished)
		jobs = jobs[finished:]
	}
}

func (s *station) addTables(jobs []job) {
	served := 0.0
	s.eachStep(jobs, func(reaching []job, finished int) {
		// No job finishes before the shortest, so a step may begin just short of it, where
		// what is known of other queues is fresher.
		served = max(served, reaching[0].service-s.mean/10)
		for i := range reaching {
			j := &reaching[i]
			time := s.reaches(j, served)
			s.trials = append(s.trials, trial{time, int32(len(s.tables)), s.classes(time-j.arrival, time-s.start(j)), i < finished})
		}
		s.tables = append(s.tables, table{float64(len(reaching)), float64(finished)})
		served = reaching[finished-1].service
	})
}
