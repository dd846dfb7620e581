package exact

import (
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// A job is one of a timeline's jobs.
type job struct {
	arrival, departure float64
	id                 int32 // its number in the timeline
	crowd              int32 // jobs present just after it arrived
}

func (j *job) response() float64 { return j.departure - j.arrival }

// A record is the jobs of one queue, or an excerpt of them.
type record struct {
	timeline *discipline.Timeline
	jobs     []job  // in order of arrival
	context  []bool // by id: jobs that are there only for their effect on others; nil for none
	peak     int    // the most jobs present at once
	servicefit.Scale

	classes []int32     // by id; nil if all are alike
	usual   []usualTime // by class; nil until a structure is chosen
	ranks   []int32     // by class; nil unless a pool that starts jobs in order serves some classes first

	aborted []bool // by id; nil unless enough jobs timed out

	spans []span    // by id; nil if no task makes a call
	held  *requests // made when first needed

	freaks   []int32 // ids; see [infer.Freaks]
	freakish float64 // the least response that is far above all others, or +Inf

	inverted inversion // by the latest structure
}

func newRecord(t *discipline.Timeline, resolution float64) *record {
	r := &record{timeline: t}
	r.list()
	responses := make([]float64, len(r.jobs))
	for i := range r.jobs {
		responses[i] = r.jobs[i].response()
	}
	r.freakish = stats.Freaks(responses)
	r.Scale = servicefit.NewScale(responses, resolution)
	return r
}

// list fills jobs and peak from the timeline. At equal times departures come first.
func (r *record) list() {
	t := r.timeline
	r.jobs = make([]job, t.Len())
	r.inverted = inversion{service: make([]float64, t.Len()), impossible: make([]bool, t.Len())}
	departed := 0
	for i := range r.jobs {
		id := t.Arrived(i)
		arrival := t.Arrival(id)
		for departed < i && t.Departure(t.Departed(departed)) <= arrival {
			departed++
		}
		r.jobs[i] = job{arrival: arrival, departure: t.Departure(id), id: id, crowd: int32(i + 1 - departed)}
		r.peak = max(r.peak, i+1-departed)
	}
}

// scored reports whether a job counts towards the likelihood.
func (r *record) scored(id int32) bool { return r.context == nil || !r.context[id] }

// derive returns an empty record, to be filled by [record.copyJob], that is judged as this one is.
func (r *record) derive() *record {
	return &record{timeline: new(discipline.Timeline), Scale: r.Scale, ranks: r.ranks, freakish: r.freakish}
}

// copyJob adds a job of another record, with the given times.
func (r *record) copyJob(from *record, id int32, arrival, departure float64, context bool) {
	r.timeline.Add(arrival, departure)
	r.context = append(r.context, context)
	if from.classes != nil {
		r.classes = append(r.classes, from.classes[id])
	}
}
