package engine

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// A PoolSize is the servers that a pool had from some time on, in seconds after the first entry.
type PoolSize struct {
	From    float64 `json:"from"`
	Servers int     `json:"servers"`
}

// Timeouts says what became of a queue's requests whose clients had left.
type Timeouts struct {
	// Fate is cancelled, leaves_line (unless it has started) or served_anyway. It is empty if the log does not
	// tell. Later releases may add others.
	Fate string `json:"fate"`
	// WastedWork is the seconds of work that went to them, before their clients left and after.
	WastedWork float64 `json:"wasted_work"`
}

// A Pause is a time in which no request at some queues made progress, in seconds after the first entry.
type Pause struct {
	Queues []string `json:"queues"`
	From   float64  `json:"from"`
	Until  float64  `json:"until"`
}

var fateNames = map[posterior.Fate]string{posterior.Cancelled: "cancelled", posterior.LeavesLine: "leaves_line", posterior.ServedAnyway: "served_anyway"}

// addIncidents takes, by queue or nil, whether its waiting is only a lower bound.
func (r *Result) addIncidents(p *posterior.Posterior, atLeast []bool) {
	var pauses []Pause
	for i := range r.Queues {
		q := &r.Queues[i]
		q.Waits = "inferred"
		if atLeast != nil && atLeast[i] {
			q.Waits = "at_least"
		}
		incidents := p.IncidentsAt(i)
		for _, s := range incidents.Sizes {
			q.ServersOverTime = append(q.ServersOverTime, PoolSize{s.From - p.Bins.Start, s.Servers})
		}
		if q.ServersOverTime != nil {
			q.ServersOverTime[0].From = 0
		}
		if t := incidents.Timeouts; t != nil {
			q.Timeouts = &Timeouts{WastedWork: t.Wasted}
			if t.Known {
				q.Timeouts.Fate = fateNames[t.Fate]
			}
		}
		for _, pause := range incidents.Pauses {
			pauses = append(pauses, Pause{[]string{q.Name}, pause.From - p.Bins.Start, pause.Until - p.Bins.Start})
		}
	}
	r.Pauses = joinPauses(pauses)
}

// joinPauses makes one of those that overlap.
func joinPauses(pauses []Pause) []Pause {
	slices.SortStableFunc(pauses, func(a, b Pause) int { return cmp.Compare(a.From, b.From) })
	joined := []Pause{}
	for _, pause := range pauses {
		if len(joined) == 0 || pause.From >= joined[len(joined)-1].Until {
			joined = append(joined, pause)
			continue
		}
		last := &joined[len(joined)-1]
		last.Until = max(last.Until, pause.Until)
		if !slices.Contains(last.Queues, pause.Queues[0]) {
			last.Queues = append(last.Queues, pause.Queues[0])
		}
	}
	return joined
}
