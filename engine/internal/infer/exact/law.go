package exact

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
)

// calmLaw returns a law for the record's jobs, in order of arrival, that is learnt from the quarter which met the
// smallest crowds. Those waited least, whatever the structure.
func (r *record) calmLaw() *servicefit.Law {
	var crowds []int32
	for _, j := range r.jobs {
		if !r.isAborted(j.id) {
			crowds = append(crowds, j.crowd)
		}
	}
	slices.Sort(crowds)
	responses := make([]float64, len(r.jobs))
	calm := make([]float64, len(r.jobs))
	var classes []int32
	for i, j := range r.jobs {
		responses[i] = j.response()
		calm[i] = -1
		if !r.isAborted(j.id) && j.crowd <= crowds[len(crowds)/4] {
			calm[i] = responses[i]
		}
		if r.classes != nil {
			classes = append(classes, r.classes[j.id])
		}
	}
	law := servicefit.NewLaw(responses, classes, r.Step)
	law.Learn(calm)
	return law
}

// learningSteps is the steps of EM that fit a law to one account of a record.
const learningSteps = 3

// scoreByLaw returns the log likelihood of a structure's own inverse, with each aborted job cancelled, under a
// law that it refits. It also returns the service that each job needed, as [pass] has it.
func (r *record) scoreByLaw(s discipline.Structure, law *servicefit.Law) (score float64, needed []float64) {
	v := r.invert(s)
	needed = make([]float64, len(r.jobs))
	steps := 1
	if r.aborted != nil {
		steps = learningSteps
	}
	for range steps {
		for i, j := range r.jobs {
			switch {
			case v.impossible[j.id]:
				needed[i] = -1
			case r.isAborted(j.id):
				needed[i] = law.Beyond(i, v.service[j.id], evenlySpread(i))
			default:
				needed[i] = max(v.service[j.id], 0)
			}
		}
		law.Learn(needed)
	}
	score = v.logFactor - law.Penalty
	for i, j := range r.jobs {
		if r.isAborted(j.id) {
			score += math.Log(law.Survival(i, v.service[j.id])) - r.logFactorOf(s, j.id)
		} else {
			score += math.Log(law.Weigh(i, needed[i], 1))
		}
	}
	return score, needed
}

// logFactorOf returns a job's part in the log factor of the latest inversion, where servers are shared. An aborted
// job has none, as its departure was not the server's doing.
func (r *record) logFactorOf(s discipline.Structure, id int32) float64 {
	if !s.Discipline.Shares() {
		return 0
	}
	return r.timeline.LogFactor(id)
}

// evenlySpread returns the i-th of a sequence that fills the interval from 0 up to 1 evenly.
func evenlySpread(i int) float64 {
	_, fraction := math.Modf(float64(i+1) * math.Phi)
	return fraction
}
