package sampler

// arriveFCFS gives a job the server that is free first. Later arrivals cannot
// affect it, so it is settled at once and needs no departure event.
func (r *replay) arriveFCFS(s *station, i int32, now float64, pinned bool) {
	releases := s.releases // in rising order
	if !r.serve(s, i, later(now, releases[0]), pinned) {
		return
	}
	departure := r.jobs[i].departure
	for k := 1; k < len(releases); k++ {
		releases[k-1], departure = earlier(releases[k], departure), later(releases[k], departure)
	}
	releases[len(releases)-1] = departure
}
