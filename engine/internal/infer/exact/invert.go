package exact

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
)

// An inversion is what a structure makes of a record. Slices are by job id.
type inversion struct {
	service    []float64
	impossible []bool
	logFactor  float64   // of the density, summed over the scored jobs
	needed     []float64 // nil unless aborted jobs were taken as such; see [pass]
}

// invert agrees with [discipline.Timeline.Invert] where no two times are equal and
// every job is possible. The next call reuses the result.
func (r *record) invert(s discipline.Structure) *inversion {
	v := &r.inverted
	v.logFactor = 0
	v.needed = nil
	clear(v.impossible)
	switch forgiving := forgivingInverses[s.Discipline]; {
	case s.Holds:
		r.invertHeld(v, s)
	case r.ranks != nil && s.Discipline.InOrder():
		r.invertRanked(v, s.Servers)
	case forgiving != nil:
		forgiving(r, v, s.Servers)
	default:
		r.invertStrictly(v, s)
	}
	return v
}

// forgivingInverses take the place of a discipline's own. In a dirty log they keep the
// damage to the jobs at fault.
var forgivingInverses = map[discipline.Kind]func(r *record, v *inversion, servers int){
	discipline.FCFS: (*record).invertFCFS,
	discipline.RSS:  (*record).invertRSS,
}

// invertStrictly uses the discipline's own inverse.
func (r *record) invertStrictly(v *inversion, s discipline.Structure) {
	r.timeline.Invert(s)
	copy(v.service, r.timeline.Service)
	// Where no job waits in line, none is impossible, and a negative time is an error of rounding.
	strict := s.Discipline.WaitsInLine()
	for id := range int32(len(r.jobs)) {
		v.impossible[id] = strict && v.service[id] < 0
		if r.scored(id) && !v.impossible[id] {
			v.logFactor += r.timeline.LogFactor(id)
		}
	}
}

// invertRSS starts each job at its arrival or at the departure before its own. It
// is impossible if the server had idled by then while another job waited.
func (r *record) invertRSS(v *inversion, _ int) {
	free := r.jobs[0].arrival
	arrived := 0
	for rank := range r.jobs {
		id := r.timeline.Departed(rank)
		arrival, departure := r.timeline.Arrival(id), r.timeline.Departure(id)
		start := max(arrival, free)
		for arrived < len(r.jobs) && r.jobs[arrived].arrival <= start {
			arrived++
		}
		v.service[id] = departure - start
		v.impossible[id] = start-max(r.jobs[rank].arrival, free) > r.nearTie(departure-start)
		if r.scored(id) && !v.impossible[id] {
			v.logFactor += discipline.LogFactor(1, int32(arrived-rank))
		}
		free = departure
	}
}

// nearTie returns the gap within which two events may have been logged in the
// wrong order, beside a job of the given service time.
func (r *record) nearTie(service float64) float64 { return r.Slack + 0.05*service }

// repair returns the service times, each brought within its job's response.
func (r *record) repair(v *inversion) []float64 {
	repaired := make([]float64, len(r.jobs))
	for i := range r.jobs {
		j := &r.jobs[i]
		repaired[j.id] = min(max(v.service[j.id], 0), j.response())
	}
	return repaired
}

// sample returns the service times of the possible jobs that are no freaks, of which every
// inversion has at least one, and counts the impossible ones.
func (r *record) sample(v *inversion) (sample []float64, impossible int) {
	sample = make([]float64, 0, len(r.jobs))
	times := v.service
	if v.needed != nil {
		times = v.needed
	}
	for id, s := range times {
		switch {
		case v.impossible[id]:
			impossible++
		case v.needed != nil && s < 0:
		case !slices.Contains(r.freaks, int32(id)):
			sample = append(sample, max(s, 0))
		}
	}
	if len(sample) == 0 { // a stated structure can leave none but a freak
		sample = append(sample, r.Typical)
	}
	return sample, impossible
}
