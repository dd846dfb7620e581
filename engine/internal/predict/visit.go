package predict

// arrive starts a visit, or has it wait for a server to hold.
func (n *network) arrive(id int32, now float64) {
	f := &n.frames[id]
	at := &n.stations[f.unit]
	at.present++
	if f.holding = n.units[f.unit].Holds && !n.reenters(f); f.holding {
		if at.free--; at.free < 0 {
			at.line = append(at.line, id)
			return
		}
	}
	n.proceed(id, now)
}

// reenters reports whether a visit's task holds a server of the same tier already. It then needs
// no other, or a full pool would wait for itself.
func (n *network) reenters(f *frame) bool {
	for up := f.parent; up != noFrame; up = n.frames[up].parent {
		if caller := &n.frames[up]; caller.holding && n.units[caller.unit].tier == n.units[f.unit].tier {
			return true
		}
	}
	return false
}

// proceed starts the steps that a visit is now free to take, or ends it.
func (n *network) proceed(id int32, now float64) {
	v := &n.scripts.visits[n.frames[id].visit]
	for {
		f := &n.frames[id] // begin may move the frames
		next := v.first + f.next
		if next == v.end || n.scripts.steps[next].after > f.done {
			break
		}
		if f.next++; n.scripts.steps[next].lag == 0 {
			n.begin(id, next, now)
		} else {
			f.pending++
			n.calendar.Push(now+float64(n.scripts.steps[next].lag), event{stepBegins, id, next})
		}
	}
	switch {
	case n.frames[id].done < v.awaited:
	case v.tail > 0:
		n.calendar.Push(now+float64(v.tail), event{kind: visitEnds, subject: id})
	default:
		n.endVisit(id, now)
	}
}

// begin starts a step, which never ends within this call: every visit has a job.
func (n *network) begin(id, number int32, now float64) {
	f, s := &n.frames[id], &n.scripts.steps[number]
	begun := frame{visit: s.callee, parent: id, unit: f.unit, phase: f.phase, start: now, excess: f.excess}
	if s.detached {
		begun.parent = noFrame
	}
	if s.callee != noCallee {
		begun.unit = n.balancer.choose(n, n.scripts.visits[s.callee].queue)
		n.arrive(n.open(begun), now)
		return
	}
	at := &n.stations[begun.unit]
	begun.work = at.draw(s.rank, n.rng)
	if job := n.open(begun); at.queue == nil {
		n.calendar.Push(now+begun.work, event{kind: jobEnds, subject: job})
	} else {
		before := at.queue.Next()
		if at.queue.Arrive(job, now, begun.work); at.queue.Next() != before {
			n.watch(begun.unit)
		}
	}
}

func (n *network) endJob(id int32, now float64) {
	job := &n.frames[id]
	n.addWait(job, now-job.start-job.work)
	n.frames[job.parent].work += now - job.start
	n.spare = append(n.spare, id)
	n.endStep(job.parent, job.excess, now)
}

func (n *network) addWait(f *frame, wait float64) {
	if n.stretch != nil && f.phase != unmeasured {
		f.excess += wait * n.stretch[f.phase][f.unit]
	}
}

func (n *network) endStep(id int32, excess, now float64) {
	f := &n.frames[id]
	f.done, f.excess = f.done+1, max(f.excess, excess)
	n.proceed(id, now)
}

func (n *network) endVisit(id int32, now float64) {
	f := n.frames[id]
	n.letGo(id)
	if f.unit == noQueue {
		if f.phase != unmeasured {
			n.inside--
			n.onExit(f.phase, now-f.start+f.excess)
		}
		return
	}
	at := &n.stations[f.unit]
	at.present, at.visits, at.away = at.present-1, at.visits+1, at.away+now-f.start-f.work
	if f.holding {
		if at.free++; at.free <= 0 {
			next := &n.frames[at.line[0]]
			next.work = now - next.start
			n.addWait(next, next.work)
			first := at.line[0]
			at.line = at.line[1:]
			n.proceed(first, now)
		}
	}
	if f.parent != noFrame {
		n.endStep(f.parent, f.excess, now)
	}
}
