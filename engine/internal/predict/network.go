package predict

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/minheap"
)

const (
	noFrame    = -1
	unmeasured = -1
)

// A frame is a task, a visit or a job that is under way.
type frame struct {
	visit, parent, unit int32
	next, done          int32 // of a visit's steps: the next to start, and how many have ended
	pending             int32 // steps that wait out their lags
	phase               int32 // of its task
	holding             bool  // a server

	start float64
	work  float64 // a job's service time; for a visit, all of its time at its own unit
	// excess is the time that it would have lost by now, beyond what is simulated, if waits
	// were stretched.
	excess float64
}

// A station is a unit at work.
type station struct {
	supply
	queue   discipline.Station // nil where no job waits
	free    int                // servers, if visits hold them
	line    []int32            // the visits that wait to hold one
	present int                // visits

	visits, away float64 // totals
}

type eventKind uint8

const (
	departs    eventKind = iota // the next job leaves the station, unless an arrival has changed that
	stepBegins                  // its lag has passed
	jobEnds
	visitEnds
)

type event struct {
	kind    eventKind
	subject int32 // a station or a frame
	step    int32
}

// A network simulates one world, event by event.
type network struct {
	*world
	rng      *rand.Rand
	stations []station
	balancer balancer
	calendar minheap.Heap[event]
	frames   []frame
	spare    []int32

	// stretch holds, by phase and then unit, the factor on waits less 1. It is nil for none.
	stretch [][]float64
	onExit  func(phase int32, response float64)
	inside  int // measured tasks
}

func (w *world) newNetwork(supplies []supply, rng *rand.Rand) *network {
	n := &network{world: w, rng: rng, stations: make([]station, len(w.units)), balancer: newBalancer(w)}
	for i, u := range w.units {
		if n.stations[i] = (station{supply: supplies[i], free: u.Servers}); !u.Holds && !u.Discipline.Unlimited() {
			n.stations[i].queue = u.NewStation(rng)
		}
	}
	return n
}

// enter starts a task, at a time no earlier than the last.
func (n *network) enter(now float64, script int, phase int32) {
	n.advance(now)
	if phase != unmeasured {
		n.inside++
	}
	n.proceed(n.open(frame{visit: n.scripts.tasks[script], parent: noFrame, unit: noQueue, phase: phase, start: now}), now)
}

// advance carries out every event up to and at the given time.
func (n *network) advance(until float64) {
	for n.calendar.Len() > 0 && n.calendar.Min() <= until {
		switch now, e := n.calendar.Pop(); e.kind {
		case departs:
			if queue := n.stations[e.subject].queue; now == queue.Next() {
				job := queue.Depart()
				n.watch(e.subject)
				n.endJob(job, now)
			}
		case stepBegins:
			n.begin(e.subject, e.step, now)
			n.letGo(e.subject)
		case jobEnds:
			n.endJob(e.subject, now)
		case visitEnds:
			n.endVisit(e.subject, now)
		}
	}
}

func (n *network) open(f frame) int32 {
	if last := len(n.spare) - 1; last >= 0 {
		id := n.spare[last]
		n.frames[id], n.spare = f, n.spare[:last]
		return id
	}
	n.frames = append(n.frames, f)
	return int32(len(n.frames) - 1)
}

// letGo frees a visit's frame once it has ended and no step of it is still to begin.
func (n *network) letGo(id int32) {
	f := &n.frames[id]
	if f.pending--; f.pending < 0 {
		n.spare = append(n.spare, id)
	}
}

// watch puts a station's next departure on the calendar.
func (n *network) watch(unit int32) {
	if next := n.stations[unit].queue.Next(); !math.IsInf(next, 1) {
		n.calendar.Push(next, event{kind: departs, subject: unit})
	}
}
