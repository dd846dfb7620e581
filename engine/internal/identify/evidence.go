package identify

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

const (
	// One log in ten is taken to be dirty, as with impatient clients: five times the
	// usual share of its jobs are impossible.
	dirtyChance, dirtyShare = 0.1, 5 * OutlierShare
	// manyTies is the share of equal arrivals from which their order matters.
	manyTies = 0.01
)

// Evidence compares structures with a delay, which explains any record.
//
// On a coarse clock a structure can win by no more than smoothing the ticks out of
// the service times, as processor sharing does. So the jobs are kept twice: as
// logged, and with each time dithered within its tick.
type evidence struct {
	logged, dithered           *record
	loggedDelay, ditheredDelay float64   // log likelihoods
	tied                       bool      // many arrivals are equal
	sample                     []float64 // reused
	logChoices                 float64   // of the excerpt
}

func newEvidence(all *record) *evidence {
	e := new(evidence)
	e.logged, e.logChoices = all.excerpt()
	e.dithered = e.logged.dither()
	e.sample = make([]float64, 0, len(e.logged.jobs))
	delay := structure{kind: discipline.Delay}
	e.loggedDelay, e.ditheredDelay = e.logLikelihood(e.logged, delay), e.logLikelihood(e.dithered, delay)
	jobs, ties := e.logged.jobs, 0
	for i := range jobs[1:] {
		if jobs[i].arrival == jobs[i+1].arrival {
			ties++
		}
	}
	e.tied = float64(ties) > manyTies*float64(len(jobs))
	return e
}

// logRatio returns the log likelihood of a structure less that of a delay.
func (e *evidence) logRatio(of structure) float64 {
	ratio := math.Inf(-1)
	if of.kind != discipline.PS {
		ratio = e.logLikelihood(e.logged, of) - e.loggedDelay
	}
	// FCFS needs the order of equal arrivals. Ordering them by departure suits a
	// small pool and a random order a large one; each errs on the low side.
	if of.kind == discipline.PS || of.kind == discipline.FCFS && e.tied {
		ratio = max(ratio, e.logLikelihood(e.dithered, of)-e.ditheredDelay)
	}
	if e.logged.mistakesBursts(of) {
		ratio = min(ratio, -negligible)
	}
	return ratio - e.logChoices
}

// mistakesBursts reports whether a structure reads bursts of steady responses as
// some jobs that do all the work, and others that wait just as long and need none.
// That fits well, but no queue gives the work only to the jobs that find it idle.
func (r *record) mistakesBursts(of structure) bool {
	margin := 0.1 * r.typical
	if r.spread > margin {
		return false
	}
	v := r.invert(of)
	var waiters, steadyWaiters, waitersWork, work float64
	for _, j := range r.jobs {
		s := max(v.service[j.id], 0)
		if work += s; s < j.response()/2 {
			waiters, waitersWork = waiters+1, waitersWork+s
			if math.Abs(j.response()-r.typical) < margin {
				steadyWaiters++
			}
		}
	}
	return steadyWaiters > waiters/2 && waitersWork/waiters < work/float64(len(r.jobs))/4
}

// dither returns the record with each time at a random place within its tick. The
// stream is fixed, so the result depends on the record alone.
func (r *record) dither() *record {
	d := &record{timeline: new(discipline.Timeline), scale: r.scale}
	d.step /= 100
	d.timeline.Reset(len(r.jobs))
	// Responses steadier than any distribution may be are spread until they are not.
	width := max(r.step, 0.01*r.typical-10*r.spread)
	rng := random.New(0, 0)
	for _, j := range r.jobs {
		arrival, departure := j.arrival+width*rng.Float64(), j.departure+width*rng.Float64()
		d.timeline.Add(min(arrival, departure), max(arrival, departure))
		d.context = append(d.context, !r.scored(j.id))
	}
	d.timeline.Sort()
	d.list()
	return d
}

// logLikelihood is that of the departures under a structure and the service
// distribution that suits it best. A stated family plays no part: were it wrong,
// the structure would be bent to make up for it.
func (e *evidence) logLikelihood(r *record, of structure) float64 {
	v := r.invert(of)
	sum, sample, impossible := v.logFactor, e.sample[:0], 0
	for i := range r.jobs {
		switch j := &r.jobs[i]; {
		case !r.scored(j.id):
		case v.impossible[j.id]:
			sum += r.logOutlier(j.response())
			impossible++
		default:
			sample = append(sample, v.service[j.id])
		}
	}
	if len(sample) == 0 {
		return sum
	}
	return sum + r.scoreSample(sample) + logDirtyGain(impossible, len(sample))
}

// scoreSample returns the log likelihood of service times in order of arrival, which it
// may overwrite. Their level may change, or a deploy that slows every job down, and so
// crowds the queue, would pass for queueing.
func (s scale) scoreSample(sample []float64) float64 {
	steady := s.newHistogram(sample).robustFit(allFamilies).score
	levels := stats.FindLevels(sample)
	if levels == nil {
		return steady
	}
	changing := -stats.LevelPenalty(levels)
	for _, l := range levels {
		factor := max(l.Mean, s.step) / max(levels[0].Mean, s.step)
		changing -= float64(l.End-l.First) * math.Log(factor)
		for i := l.First; i < l.End; i++ {
			sample[i] /= factor
		}
	}
	return max(steady, changing+s.newHistogram(sample).robustFit(allFamilies).score)
}

// logDirtyGain is what the likelihood gains if the log is better taken for dirty.
func logDirtyGain(impossible, possible int) float64 {
	return max(0, math.Log(dirtyChance)+
		float64(impossible)*math.Log(dirtyShare/OutlierShare)+float64(possible)*math.Log((1-dirtyShare)/(1-OutlierShare)))
}
