package sampler

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// A replay simulates a stretch of the history again. A free job keeps its service
// time and gets a new departure; a pinned job keeps its departure and gets a new
// service time. Changes are written into the jobs and can be undone.
//
// It is apart from package simulate because of the pins, and because its state
// must be cheap to save and restore.
type replay struct {
	jobs     []job
	stations []station
	// calendar lists coming events by time: the arrival of job id if id >= 0, or else
	// the next departure from station ^id. At equal times departures come first, so
	// that a job that loops has left its queue when it returns.
	calendar list
	releases []float64 // for every FCFS server, when it is next free

	// tolerance is the rounding error of a time. A smaller change is none.
	tolerance float64
	pinFrom   int32 // jobs from this position on count as pinned
	lenient   bool  // a newly unserved job is penalised, not a failure
	retrying  bool  // an unserved job is served if it can be; otherwise it stays unserved
	choice    choice
	rng       *rand.Rand

	undoLog  []change
	logRatio float64   // of the pinned jobs' densities, new over old
	weights  float64   // the same ratio for the RSS jobs' weights
	paces    []float64 // scratch for a race
	failed   bool
	horizon  float64 // the old and the new history cannot have rejoined before it
	work     int     // jobs simulated, the measure of cost in tuning
}

func newReplay(p *partial.Network, rng *rand.Rand) replay {
	start, end := p.Span()
	r := replay{calendar: newList(), tolerance: partial.Tolerance(max(math.Abs(start), math.Abs(end))), rng: rng}
	for _, queue := range p.Queues {
		s := station{
			occupancy: occupancy{free: newList(), pinned: newList()},
			kind:      queue.Discipline, servers: int32(queue.Servers), perServer: 1 / float64(queue.Servers),
			factor: 1, perFactor: 1, floor: queue.Floor, onlyFirst: true,
		}
		for crowd := range int32(64) {
			s.logFactors = append(s.logFactors, discipline.LogFactor(queue.Servers, crowd))
		}
		r.stations = append(r.stations, s)
		if s.kind == discipline.FCFS {
			r.releases = append(r.releases, make([]float64, s.servers)...)
		}
	}
	for _, routes := range p.Routes[1:] {
		for _, route := range routes {
			if route.To != model.Outside {
				r.stations[route.To].onlyFirst = false
			}
		}
	}
	releases := r.releases
	for q := range r.stations {
		if s := &r.stations[q]; s.kind == discipline.FCFS {
			s.releases = releases[:s.servers]
			releases = releases[s.servers:]
		}
	}
	return r
}

// run lets the tasks in jobs[from:to] enter, and goes on to the time until.
func (r *replay) run(from, to int32, until float64) {
	for i := from; i < to; i = nextTask(r.jobs, i) {
		entry := r.jobs[i].arrival
		r.advance(entry)
		r.arrive(i, entry)
	}
	r.advance(until)
}

// rejoin lets the tasks from jobs[from] on enter until the new history has
// rejoined the old. After reach of them the rest are pinned, which bounds the
// cost however long a busy period lasts.
func (r *replay) rejoin(from int32, reach int) {
	for i := from; int(i) < len(r.jobs) && !r.failed; i = nextTask(r.jobs, i) {
		entry := r.jobs[i].arrival
		r.advance(entry)
		if entry > r.horizon && r.forgotten() {
			return
		}
		if reach == 0 {
			r.pinFrom = i
		}
		reach--
		// Where tasks only enter, a queue that has emptied since its last change
		// will never differ again, and its jobs' recorded times hold.
		if j, s := &r.jobs[i], &r.stations[r.jobs[i].queue]; !s.onlyFirst || s.present > 0 || entry <= s.changedUntil {
			r.arrive(i, entry)
		} else if !j.last {
			r.calendar.pushBehind(r.jobs[i+1].arrival, i+1)
		}
	}
	if !r.failed {
		r.advance(math.MaxFloat64)
	}
}

// forgotten reports whether no job that is present has felt a change. Only PS and
// RSS queues can hold one, as other departures are known on arrival.
func (r *replay) forgotten() bool {
	for _, e := range r.calendar.items() {
		if e.id >= 0 {
			continue
		}
		s := &r.stations[^e.id]
		if s.kind == discipline.RSS && s.remembersRSS() || s.kind == discipline.PS && r.remembersPS(s) {
			return false
		}
	}
	return true
}

// advance handles every event up to the given time.
func (r *replay) advance(until float64) {
	for {
		e := r.calendar.top()
		if e.key > until {
			return
		}
		r.calendar.pop()
		switch {
		case e.id >= 0:
			r.arrive(e.id, e.key)
		case r.stations[^e.id].kind == discipline.PS:
			r.departPS(^e.id, e.key)
		case r.stations[^e.id].kind == discipline.RSS:
			r.departRSS(^e.id, e.key)
		}
	}
}

func (r *replay) isPinned(i int32) bool { return r.jobs[i].pinned || i >= r.pinFrom }

func (r *replay) arrive(i int32, now float64) {
	r.work++
	j := &r.jobs[i]
	s := &r.stations[j.queue]
	pinned := r.isPinned(i)
	departureKnown := pinned
	switch {
	case j.service < 0 && (j.impossible || !r.retrying):
	case s.kind == discipline.PS:
		r.arrivePS(s, i, now, pinned)
	case s.kind == discipline.RSS:
		r.arriveRSS(s, i, now)
	case s.kind == discipline.FCFS:
		r.arriveFCFS(s, i, now, pinned)
		departureKnown = true
	case s.kind == discipline.Delay:
		r.serve(s, i, now, pinned)
		departureKnown = true
	}
	if departureKnown && !j.last {
		// The next arrival is in the past only after an unserved job.
		r.calendar.pushBehind(later(now, r.jobs[i+1].arrival), i+1)
	}
}

// serve starts a job's service at full speed. It reports false if the job is unserved.
func (r *replay) serve(s *station, i int32, start float64, pinned bool) bool {
	j := &r.jobs[i]
	if pinned {
		return r.setService(s, i, j.departure-start, 0)
	}
	r.setDeparture(i, start+j.service, 0)
	return true
}

// replayAll simulates the whole history, and keeps the result.
func (c *Chain) replayAll() {
	r := &c.replay
	r.jobs = c.history.jobs
	r.empty()
	r.begin(true)
	for i := int32(0); i < c.history.done; i = nextTask(r.jobs, i) {
		r.undoLog = r.undoLog[:0] // nothing will be undone, so it need not grow
		r.advance(r.jobs[i].arrival)
		r.arrive(i, r.jobs[i].arrival)
	}
	r.advance(math.MaxFloat64)
}
