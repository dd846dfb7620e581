package discipline

import "slices"

// An event is a job's arrival or departure.
type event struct {
	time float64
	job  int32
}

// An order is one queue's arrivals, or its departures, sorted by time.
type order struct {
	events []event
	rank   []int32 // events[rank[job]].job == job
}

func (o *order) time(job int32) float64 { return o.events[o.rank[job]].time }

// move gives a job a new time, and returns the ranks between its old and its
// new place. It costs one step for each event passed.
func (o *order) move(job int32, time float64) (low, high int) {
	from := int(o.rank[job])
	i := from
	for ; i > 0 && o.events[i-1].time > time; i-- {
		o.put(i, o.events[i-1])
	}
	for ; i+1 < len(o.events) && o.events[i+1].time < time; i++ {
		o.put(i, o.events[i+1])
	}
	o.put(i, event{time, job})
	return min(from, i), max(from, i)
}

func (o *order) put(rank int, e event) {
	o.events[rank] = e
	o.rank[e.job] = int32(rank)
}

// before returns how many events precede time, searching outwards from hint.
func (o *order) before(time float64, hint int) int {
	i := min(max(hint, 0), len(o.events))
	for i > 0 && o.events[i-1].time >= time {
		i--
	}
	for i < len(o.events) && o.events[i].time < time {
		i++
	}
	return i
}

// sort orders the events by time, and equal times by the jobs' times in other.
func (o *order) sort(other *order) {
	compare := func(a, b event) int {
		ta, tb := a.time, b.time
		if ta == tb {
			ta, tb = other.time(a.job), other.time(b.job)
		}
		switch {
		case ta < tb:
			return -1
		case ta > tb:
			return 1
		}
		return int(a.job - b.job)
	}
	// Events come nearly sorted as a rule, and insertion then takes O(n).
	events := o.events
	budget := 16 * len(o.events)
	for i := 1; i < len(events) && budget >= 0; i++ {
		e := events[i]
		k := i
		for ; k > 0 && (events[k-1].time > e.time || events[k-1].time == e.time && compare(events[k-1], e) > 0); k-- {
			events[k] = events[k-1]
		}
		events[k] = e
		budget -= i - k
	}
	if budget < 0 {
		slices.SortFunc(events, compare)
	}
	for i, e := range o.events {
		o.rank[e.job] = int32(i)
	}
}
