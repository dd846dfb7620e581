package view

import (
	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
)

// A split is a request's time, in seconds, by how it was spent. Other is at no queue.
type split struct{ waiting, working, other float64 }

func (s split) total() float64 { return s.waiting + s.working + s.other }

func tierSplit(t engine.TierTime) split { return split{waiting: t.Wait, working: t.Service} }

func wholeSplit(b engine.Breakdown) split {
	all := split{other: b.Other}
	for _, t := range b.Tiers {
		all.waiting += t.Wait
		all.working += t.Service
	}
	return all
}

// requestSplit follows the critical path, so its total is the response time.
func requestSplit(r engine.Request) split {
	all := split{other: r.Other}
	for _, s := range r.Steps {
		all.waiting += s.Critical * s.Wait
		all.working += s.Critical * s.Service
	}
	return all
}

// isNoticeable reports whether a part rounds to 1% of the whole, or more.
func isNoticeable(part, whole float64) bool { return kit.Ratio(part, whole) >= 0.005 }
