package state

import "slices"

func onlyTo(queue int) []DraftRoute { return []DraftRoute{{queue, numberOf(100)}} }

func totalShare(routes []DraftRoute) (total float64) {
	for _, r := range routes {
		total += r.Share.weight()
	}
	return total
}

// addRoute leads to the newest queue that has none from here, with an average share.
func (d *Draft) addRoute(spot DraftSpot) {
	from := spot.editable()
	route := DraftRoute{Share: averageShare(totalShare(from.Routes), len(from.Routes))}
	for _, q := range d.Queues {
		if q != spot.Queue && !slices.ContainsFunc(from.Routes, func(r DraftRoute) bool { return r.To == q.ID }) {
			route.To = q.ID
		}
	}
	if route.To == 0 && spot.Queue.ID == 0 && len(d.Queues) > 0 {
		route.To = d.Queues[0].ID
	}
	from.Routes = append(from.Routes, route)
}

// A bypass takes requests past a queue that is gone.
type bypass struct {
	gone        int
	onward      []DraftRoute // from it
	hasReplicas bool
}

func (b bypass) leadsToIt(r DraftRoute) bool { return r.To == b.gone }

func (b bypass) others(routes []DraftRoute) []DraftRoute {
	return slices.DeleteFunc(slices.Clone(routes), b.leadsToIt)
}

// reroute returns what becomes of some routes from a queue.
func (b bypass) reroute(from *DraftQueue, routes []DraftRoute) []DraftRoute {
	kept := b.others(routes)
	if len(kept) == len(routes) || b.hasReplicas && len(kept) > 0 {
		return kept
	}
	sent := totalShare(routes) - totalShare(kept)
	onward := b.others(b.onward)
	if len(onward) == 0 {
		onward = onlyTo(0)
	}
	for _, r := range onward {
		if share := sent * r.Share.weight(); share > 0 && (r.To > 0 || from.ID > 0) {
			kept = append(kept, DraftRoute{r.To, numberOf(share / totalShare(onward))})
		}
	}
	return kept
}
