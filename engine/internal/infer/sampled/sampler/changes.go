package sampler

import "math"

// A change is what a job held before a replay overwrote it.
type change struct {
	job                int32
	crowd              int32
	weight             float32
	departure, service float64
}

// begin starts to record changes.
func (r *replay) begin(lenient bool) {
	r.undoLog = r.undoLog[:0]
	r.logRatio = 0
	r.weights = 1
	r.failed = false
	r.lenient = lenient
	r.pinFrom = math.MaxInt32
	r.horizon = math.Inf(-1)
	r.retrying = r.choice == byFit
	for i := range r.stations {
		r.stations[i].changedUntil = math.Inf(-1)
	}
}

// undo takes back every change since begin.
func (r *replay) undo() {
	for k := len(r.undoLog) - 1; k >= 0; k-- {
		c := &r.undoLog[k]
		j := &r.jobs[c.job]
		if !j.last && j.departure != c.departure {
			r.jobs[c.job+1].arrival = c.departure
		}
		j.departure = c.departure
		j.service = c.service
		j.crowd = c.crowd
		j.weight = c.weight
	}
}

// touch records that the old and the new history differ at a queue up to time t.
func (r *replay) touch(queue int32, t float64) {
	s := &r.stations[queue]
	s.changedUntil = later(s.changedUntil, t)
	r.horizon = later(r.horizon, t)
}

// touchDeparture records that job i departs, and so its successor arrives, at
// time t in only one of the two histories.
func (r *replay) touchDeparture(i int32, t float64) {
	r.touch(r.jobs[i].queue, t)
	if !r.jobs[i].last {
		r.touch(r.jobs[i+1].queue, t)
	}
}

// setDeparture records when a free job departs.
func (r *replay) setDeparture(i int32, departure float64, crowd int32) {
	j := &r.jobs[i]
	if math.Abs(departure-j.departure) <= r.tolerance {
		return
	}
	latest := later(departure, j.departure)
	r.undoLog = append(r.undoLog, change{i, j.crowd, j.weight, j.departure, j.service})
	j.departure = departure
	j.crowd = crowd
	r.touch(j.queue, latest)
	if !j.last {
		next := &r.jobs[i+1]
		next.arrival = departure
		r.touch(next.queue, latest)
	}
}

// setService records the service that a pinned job got, and scores it. It
// reports false if the job is unserved.
func (r *replay) setService(s *station, i int32, service float64, crowd int32) bool {
	j := &r.jobs[i]
	if service < 0 {
		service = -1
		crowd = 0
		r.failed = r.failed || !j.pinned || !r.lenient && j.service >= 0
	}
	if math.Abs(service-j.service) <= r.tolerance && crowd == j.crowd {
		return service >= 0
	}
	r.undoLog = append(r.undoLog, change{i, j.crowd, j.weight, j.departure, j.service})
	if service < 0 || j.service < 0 {
		r.touchDeparture(i, j.departure) // it takes a server in only one of the histories
	}
	if s.rate > 0 && service >= 0 && j.service >= 0 {
		r.logRatio += s.rate * (j.service - service)
	} else {
		r.logRatio += s.logDensity(service, j.class, j.pinned) - s.logDensity(j.service, j.class, j.pinned)
	}
	if crowd != j.crowd {
		r.logRatio += s.logFactor(crowd) - s.logFactor(j.crowd)
	}
	j.service = service
	j.crowd = crowd
	return service >= 0
}
