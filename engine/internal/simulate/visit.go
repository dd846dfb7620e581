package simulate

// startVisit sends a visit to a station, where it starts or waits for a server to hold.
func (n *Network) startVisit(f frame) {
	if f.visit.Queue == NoQueue {
		f.station = noStation
		n.proceed(n.open(f), f.start)
		return
	}
	f.station = n.balancer.choose(f.visit.Queue, f.class, n.stations)
	at := &n.stations[f.station]
	at.present++
	f.holding = at.Holds && !n.reenters(&f)
	id := n.open(f)
	if f.holding {
		at.free--
		if at.free < 0 {
			at.line.Push(at.rank(f.class), id)
			return
		}
	}
	n.proceed(id, f.start)
}

// reenters reports whether a visit's task holds a server of the same tier already. It then needs
// no other, or a full pool would wait for itself.
func (n *Network) reenters(f *frame) bool {
	for up := f.parent; up != noFrame; up = n.frames[up].parent {
		if caller := &n.frames[up]; caller.holding && n.stations[caller.station].Tier == n.stations[f.station].Tier {
			return true
		}
	}
	return false
}

// proceed starts the steps that a visit is now free to take, or ends it.
func (n *Network) proceed(id int32, now float64) {
	v := n.frames[id].visit
	for {
		f := &n.frames[id] // begin may move the frames
		next := f.next
		if int(next) == len(v.Steps) || v.Steps[next].After > f.done {
			break
		}
		f.next++
		if lag := v.Steps[next].Lag; lag == 0 {
			n.begin(id, next, now)
		} else {
			f.pending++
			n.calendar.Push(now+float64(lag), event{stepBegins, id, next})
		}
	}
	switch {
	case n.frames[id].done < v.Awaited:
	case v.Tail > 0:
		n.calendar.Push(now+float64(v.Tail), event{kind: visitEnds, subject: id})
	default:
		n.endVisit(id, now)
	}
}

// begin starts a step, which never ends within this call: every visit has a job.
func (n *Network) begin(id, number int32, now float64) {
	f := &n.frames[id]
	s := &f.visit.Steps[number]
	begun := frame{visit: s.Callee, parent: id, station: f.station, step: number, group: f.group, class: f.class, start: now, excess: f.excess}
	if s.Detached {
		begun.parent = noFrame
	}
	if s.Callee != nil {
		n.startVisit(begun)
		return
	}
	if n.ClassService != nil {
		begun.work = n.ClassService(s.Job, begun.class, begun.station)
	} else {
		begun.work = n.Service(s.Job, begun.station, now)
	}
	job := n.open(begun)
	queue := n.stations[begun.station].queue
	if queue == nil {
		n.calendar.Push(now+begun.work, event{kind: jobEnds, subject: job})
		return
	}
	before := queue.Next()
	queue.Arrive(job, now, begun.work)
	if queue.Next() != before {
		n.watch(begun.station)
	}
}

func (n *Network) endJob(id int32, now float64) {
	job := &n.frames[id]
	visit := &n.frames[job.parent]
	if n.JobEnded != nil {
		arrival := job.start
		if visit.holding && job.step == 0 {
			arrival = visit.start
		}
		n.JobEnded(visit.visit.Steps[job.step].Job, job.station, arrival, now)
	}
	n.addWait(job, now-job.start-job.work)
	visit.work += now - job.start
	n.spare = append(n.spare, id)
	n.endStep(job.parent, job.excess, now)
}

func (n *Network) addWait(f *frame, wait float64) {
	if n.Stretch != nil && f.group != Unmeasured {
		f.excess += wait * n.Stretch[f.group][f.station]
	}
}

func (n *Network) endStep(id int32, excess, now float64) {
	f := &n.frames[id]
	f.done++
	f.excess = max(f.excess, excess)
	n.proceed(id, now)
}

func (n *Network) endVisit(id int32, now float64) {
	f := n.frames[id]
	n.letGo(id)
	if f.station != noStation {
		n.leave(&f, now)
	}
	switch {
	case f.parent != noFrame:
		n.endStep(f.parent, f.excess, now)
	case f.isTask && f.group != Unmeasured:
		n.inside--
		if n.TaskEnded != nil {
			n.TaskEnded(f.group, now-f.start+f.excess)
		}
	}
}

// leave takes a visit out of its station, and hands a server that it held to the first in line.
func (n *Network) leave(f *frame, now float64) {
	at := &n.stations[f.station]
	at.present--
	at.visits++
	at.away = at.away + now - f.start - f.work
	if !f.holding {
		return
	}
	at.free++
	if at.free > 0 {
		return
	}
	first := at.line.Pop()
	next := &n.frames[first]
	next.work = now - next.start
	n.addWait(next, next.work)
	n.proceed(first, now)
}

func (s *station) rank(class int32) int32 {
	if s.Ranks == nil {
		return 0
	}
	return s.Ranks[class]
}
