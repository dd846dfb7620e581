// Package simulate runs tasks through a network of queues, event by event.
//
// A task is a script: a [Visit], whose steps are jobs and calls. Scripts are drawn from a model ([Run]),
// taken from a trace ([Recorded]) or written by the caller. A [Network] sends each visit to a station,
// and asks its [Hooks] for the service times.
package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// Unmeasured is the group of a task whose response nobody wants, such as one that warms a network up.
const Unmeasured = -1

const (
	noFrame   = -1
	noStation = -1
)

// A Layout is a network's stations, and how the queues that scripts name map to them.
type Layout struct {
	Stations []Station
	Queues   []Queue
	// Balances is by tier. Under [model.AutoBalance], each visit goes to its queue's own station.
	Balances []model.Balance
	Detours  []Detour // by class; nil if none has one
}

// A Detour sends all of a class's visits to one tier to another, whose replicas no script names.
type Detour struct{ From, To int }

// NoDetour leaves a class on its route.
var NoDetour = Detour{-1, -1}

// A Station is one queue of a layout.
type Station struct {
	discipline.Structure
	Tier  int
	Share float64 // of its tier's visits, if they go at random or in turn
	// Ranks is by class, and nil unless an FCFS station serves the lowest rank first.
	Ranks []int32
}

// A Queue is one that scripts name.
type Queue struct {
	Tier    int
	Station int32   // its own; negative if the layout has left it out
	Share   float64 // of its tier's visits in the scripts
}

// Apart returns the layout in which each queue is a tier with one station.
func Apart(structures ...discipline.Structure) *Layout {
	l := &Layout{Balances: make([]model.Balance, len(structures))}
	for i, s := range structures {
		l.Stations = append(l.Stations, Station{Structure: s, Tier: i})
		l.Queues = append(l.Queues, Queue{Tier: i, Station: int32(i)})
	}
	return l
}

// Hooks give a network its service times, and hear what happens in it.
type Hooks struct {
	// Service is called as a job reaches its station.
	Service func(job, station int32, now float64) float64
	// ClassService, if set, is called in its place.
	ClassService func(job, class, station int32) float64
	// JobEnded may be nil. The first job of a visit that holds a server arrived with that visit.
	JobEnded func(job, station int32, arrival, departure float64)
	// TaskEnded may be nil. It is not called for [Unmeasured] tasks.
	TaskEnded func(group int32, response float64)
}

// A Network is one simulation of a layout. It starts empty.
type Network struct {
	Hooks
	// Stretch may be nil. It holds, by group and then station, a factor on waits less 1. A response
	// includes what that would add along its critical path, though nothing is held up by it.
	Stretch [][]float64

	stations []station
	balancer balancer
	calendar minheap.Heap[event]
	frames   []frame
	spare    []int32
	inside   int
}

// A frame is a visit or a job that is under way.
type frame struct {
	visit           *Visit // nil for a job
	parent, station int32
	step            int32 // a job's place in its visit
	next, done      int32 // of a visit's steps: the next to start, and how many have ended
	pending         int32 // steps that wait out their lags
	group, class    int32 // of its task
	isTask          bool
	holding         bool // a server

	start  float64
	work   float64 // a job's service time; for a visit, all of its time at its own station
	excess float64 // the time that it would have lost by now to [Network.Stretch]
}

// A station is a [Station] at work.
type station struct {
	Station
	queue   discipline.Station     // nil where no job waits
	free    int                    // servers, if visits hold them; less the visits in line
	line    discipline.Line[int32] // the visits that wait to hold one
	present int                    // visits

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

// NewNetwork draws from rng only to choose among replicas and among waiting jobs.
func NewNetwork(l *Layout, hooks Hooks, rng *rand.Rand) *Network {
	n := &Network{Hooks: hooks, stations: make([]station, len(l.Stations)), balancer: newBalancer(l, rng)}
	for i, s := range l.Stations {
		n.stations[i] = station{Station: s, free: s.Servers}
		switch {
		case s.Holds || s.Discipline.Unlimited():
		case s.Ranks != nil && s.Discipline.InOrder():
			n.stations[i].queue = discipline.NewRankedStation(s.Servers, func(job int32) int32 { return s.Ranks[n.frames[job].class] })
		default:
			n.stations[i].queue = s.NewStation(rng)
		}
	}
	return n
}

// Enter starts a task, at a time no earlier than the last. Its group is 0 or more, or [Unmeasured].
func (n *Network) Enter(now float64, script *Visit, group int32) {
	n.Advance(now)
	if group != Unmeasured {
		n.inside++
	}
	n.startVisit(frame{visit: script, parent: noFrame, group: group, class: script.Class, isTask: true, start: now})
}

// Advance carries out every event up to and at the given time.
func (n *Network) Advance(until float64) {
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

// Drain follows every task to its end. It reports false if some measured task has none, because
// stations that hold their servers wait for each other.
func (n *Network) Drain() bool {
	n.Advance(math.Inf(1))
	return n.inside == 0
}

// Inside returns how many measured tasks are under way.
func (n *Network) Inside() int { return n.inside }

// Away returns the mean time that a station's visits have spent in calls.
func (n *Network) Away(station int) float64 {
	s := &n.stations[station]
	return s.away / max(s.visits, 1)
}

func (n *Network) open(f frame) int32 {
	if last := len(n.spare) - 1; last >= 0 {
		id := n.spare[last]
		n.spare = n.spare[:last]
		n.frames[id] = f
		return id
	}
	n.frames = append(n.frames, f)
	return int32(len(n.frames) - 1)
}

// letGo frees a visit's frame once it has ended and no step of it is still to begin.
func (n *Network) letGo(id int32) {
	f := &n.frames[id]
	f.pending--
	if f.pending < 0 {
		n.spare = append(n.spare, id)
	}
}

// watch puts a station's next departure on the calendar.
func (n *Network) watch(station int32) {
	if next := n.stations[station].queue.Next(); !math.IsInf(next, 1) {
		n.calendar.Push(next, event{kind: departs, subject: station})
	}
}
