package trace

import "slices"

// NoCaller marks a visit for which no other waits.
const NoCaller = -1

// maxNesting bounds the queues that a table's task is taken to be inside of at once.
const maxNesting = 16

// A Visit is a task's stay at one queue, with the calls that it makes from there. It has a
// job for each stretch between calls.
type Visit struct {
	Queue   int32
	First   int32   // its first job's position in the path
	Caller  int32   // a visit, or NoCaller
	Release float64 // when it ended, calls included; NaN if that was not observed
}

// A Tree is one task's visits. Loading another task reuses its memory.
type Tree struct {
	Visits  []Visit // in order of their first jobs
	VisitOf []int32 // by job of the path

	scratch []int32
}

// Load reads a task's visits from its spans, or else from its path.
func (tr *Tree) Load(t *Trace, task int) {
	if first := t.Starts[task]; t.Calls != nil && t.Calls[first].Visit > 0 {
		tr.loadRecorded(t.Path(task), t.Calls[first:t.Starts[task+1]])
	} else {
		tr.LoadPath(t.Path(task))
	}
}

func (tr *Tree) reset() {
	tr.Visits = tr.Visits[:0]
	tr.VisitOf = tr.VisitOf[:0]
}

func (tr *Tree) loadRecorded(path []Job, calls []Call) {
	tr.reset()
	var most int32
	for _, c := range calls {
		most = max(most, c.Visit, c.Caller)
	}
	places := slices.Grow(tr.scratch[:0], int(most)+1)[:most+1] // by a span's number
	for i := range places {
		places[i] = NoCaller
	}
	for i, c := range calls {
		if places[c.Visit] == NoCaller {
			places[c.Visit] = int32(len(tr.Visits))
			tr.Visits = append(tr.Visits, Visit{path[i].Queue, int32(i), c.Caller, c.Release})
		}
		tr.VisitOf = append(tr.VisitOf, places[c.Visit])
	}
	for i := range tr.Visits {
		tr.Visits[i].Caller = places[tr.Visits[i].Caller]
	}
	tr.scratch = places
}

// LoadPath reads a path as calls that nest: a step to a new queue is a call, and a
// step back to an earlier one returns from all the calls made since.
func (tr *Tree) LoadPath(path []Job) {
	tr.reset()
	open := tr.scratch[:0] // the visits under way, outermost first
	returnTo := func(depth, before int) {
		// Calls that were made at once overlap, so the last to begin need not be the last to end.
		release := path[before-1].Departure
		for _, v := range slices.Backward(open[depth:]) {
			for first := int(tr.Visits[v].First); before > first; before-- {
				if departure := path[before-1].Departure; departure > release {
					release = departure
				}
			}
			tr.Visits[v].Release = release
		}
		open = open[:depth]
	}
	for i, j := range path {
		if depth := slices.IndexFunc(open, func(v int32) bool { return tr.Visits[v].Queue == j.Queue }); depth >= 0 {
			returnTo(depth+1, i)
		} else {
			if len(open) == maxNesting {
				returnTo(maxNesting-1, i)
			}
			caller := int32(NoCaller)
			if len(open) > 0 {
				caller = open[len(open)-1]
			}
			open = append(open, int32(len(tr.Visits)))
			tr.Visits = append(tr.Visits, Visit{Queue: j.Queue, First: int32(i), Caller: caller})
		}
		tr.VisitOf = append(tr.VisitOf, open[len(open)-1])
	}
	returnTo(0, len(path))
	tr.scratch = open
}
