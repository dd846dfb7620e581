package exact

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/random"
)

const (
	// One log in ten is taken to be dirty, as with impatient clients: five times the
	// usual share of its jobs are impossible.
	dirtyChance, dirtyShare = 0.1, 5 * servicefit.OutlierShare
	// manyTies is the share of equal arrivals from which their order matters.
	manyTies = 0.01
	// ruledOut is a log ratio that leaves a structure no weight to speak of.
	ruledOut = -8
)

// Evidence compares structures with a delay, which explains any record.
//
// On a coarse clock a structure can win by no more than smoothing the ticks out of
// the service times, as processor sharing does. So the jobs are kept twice: as
// logged, and with each time dithered within its tick.
type evidence struct {
	logged, dithered           *record
	loggedDelay, ditheredDelay float64              // log likelihoods
	tied                       bool                 // many arrivals are equal
	sample                     []float64            // reused
	classes                    []int32              // of the sample
	grouping                   *servicefit.Grouping // nil if jobs are all of one class
	logChoices                 float64              // of the excerpt
}

func newEvidence(all *record) *evidence {
	e := new(evidence)
	e.logged, e.logChoices = all.excerpt()
	e.dithered = e.logged.dither()
	e.sample = make([]float64, 0, len(e.logged.jobs))
	if classes := e.logged.classes; classes != nil {
		e.grouping = servicefit.NewGrouping(classes)
	}
	delay := discipline.NoWaiting
	e.loggedDelay = e.logLikelihood(e.logged, delay)
	e.ditheredDelay = e.logLikelihood(e.dithered, delay)
	jobs := e.logged.jobs
	ties := 0
	for i := range jobs[1:] {
		if jobs[i].arrival == jobs[i+1].arrival {
			ties++
		}
	}
	e.tied = float64(ties) > manyTies*float64(len(jobs))
	return e
}

// logRatio returns the log likelihood of a structure less that of a delay.
func (e *evidence) logRatio(of discipline.Structure) float64 {
	ratio := math.Inf(-1)
	if !of.Discipline.Shares() {
		ratio = e.logLikelihood(e.logged, of) - e.loggedDelay
	}
	// FCFS needs the order of equal arrivals. Ordering them by departure suits a
	// small pool and a random order a large one; each errs on the low side.
	if of.Discipline.Shares() || of.Discipline.InOrder() && !of.Holds && e.tied {
		ratio = max(ratio, e.logLikelihood(e.dithered, of)-e.ditheredDelay)
	}
	if e.logged.mistakesBursts(of) {
		ratio = min(ratio, ruledOut)
	}
	return ratio - e.logChoices
}

// mistakesBursts reports whether a structure reads bursts of steady responses as
// some jobs that do all the work, and others that wait just as long and need none.
// That fits well, but no queue gives the work only to the jobs that find it idle.
func (r *record) mistakesBursts(of discipline.Structure) bool {
	margin := 0.1 * r.Typical
	if r.Spread > margin {
		return false
	}
	v := r.invert(of)
	var waiters, steadyWaiters, waitersWork, work float64
	for _, j := range r.jobs {
		s := max(v.service[j.id], 0)
		work += s
		if s < j.response()/2 {
			waiters++
			waitersWork += s
			if math.Abs(j.response()-r.Typical) < margin {
				steadyWaiters++
			}
		}
	}
	return steadyWaiters > waiters/2 && waitersWork/waiters < work/float64(len(r.jobs))/4
}

// dither returns the record with each time at a random place within its tick. The
// stream is fixed, so the result depends on the record alone.
func (r *record) dither() *record {
	d := r.derive()
	d.Step /= 100
	d.timeline.Reset(len(r.jobs))
	// Responses steadier than any distribution may be are spread until they are not.
	width := max(r.Step, 0.01*r.Typical-10*r.Spread)
	rng := random.New(0, 0)
	for _, j := range r.jobs {
		arrival, departure := j.arrival+width*rng.Float64(), j.departure+width*rng.Float64()
		d.copyJob(r, j.id, min(arrival, departure), max(arrival, departure), !r.scored(j.id))
	}
	d.timeline.Sort()
	d.list()
	return d
}

// logLikelihood is that of the departures under a structure and the service
// distribution that suits it best. A stated family plays no part: were it wrong,
// the structure would be bent to make up for it.
func (e *evidence) logLikelihood(r *record, of discipline.Structure) float64 {
	v := r.invert(of)
	sum := v.logFactor
	sample := e.sample[:0]
	e.classes = e.classes[:0]
	impossible := 0
	for i := range r.jobs {
		switch j := &r.jobs[i]; {
		case !r.scored(j.id):
		case v.impossible[j.id]:
			sum += r.LogOutlier(j.response())
			impossible++
		default:
			sample = append(sample, v.service[j.id])
			if e.grouping != nil {
				e.classes = append(e.classes, r.classes[j.id])
			}
		}
	}
	if len(sample) == 0 {
		return sum
	}
	if e.grouping != nil {
		sum += r.ScoreClasses(sample, e.classes, e.grouping)
	} else {
		sum += r.ScoreSample(sample)
	}
	return sum + logDirtyGain(impossible, len(sample))
}

// logDirtyGain is what the likelihood gains if the log is better taken for dirty.
func logDirtyGain(impossible, possible int) float64 {
	return max(0, math.Log(dirtyChance)+
		float64(impossible)*math.Log(dirtyShare/servicefit.OutlierShare)+float64(possible)*math.Log((1-dirtyShare)/(1-servicefit.OutlierShare)))
}
