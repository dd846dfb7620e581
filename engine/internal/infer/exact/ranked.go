package exact

import "github.com/sojourn/sojourn/engine/internal/discipline"

// invertRanked gives the server that is free first to the best-ranked job that waits by then. A job
// that has left before its turn is impossible, and takes no server.
func (r *record) invertRanked(v *inversion, servers int) {
	pool := discipline.NewPool(servers)
	var line discipline.Line[*job]
	var ties tiedArrivals
	for next := 0; next < len(r.jobs) || line.Len() > 0; {
		free := pool.FirstFree()
		for next < len(r.jobs) && (line.Len() == 0 || r.jobs[next].arrival <= free) {
			line.Push(r.ranks[r.classes[r.jobs[next].id]], &r.jobs[next])
			next++
		}
		j := line.Pop()
		start := max(j.arrival, free)
		v.service[j.id] = j.departure - start
		v.impossible[j.id] = j.departure < free-r.Zero()
		if v.impossible[j.id] {
			continue
		}
		if logFactor := ties.logFactor(j, start, servers); r.scored(j.id) {
			v.logFactor += logFactor
		}
		pool.Take(j.departure)
	}
}
