package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/internal/words"
)

// A classSlowdown is the stretch in which one class needed most above its usual service.
type classSlowdown struct {
	interval
	class       string
	slow, usual check.Level
	mean        float64 // of its service, which the levels are relative to
	excess      float64 // work in the stretch
}

// classSlowdown returns nil if no level is slower than the usual one, or the difference costs next to nothing.
func (d *diagnosis) classSlowdown(c check.ClassLevels) *classSlowdown {
	const briefShare = 0.1 // as for a queue's levels
	s := &classSlowdown{class: d.className(int(c.Class))}
	var jobs, seen, stayed float64
	for _, q := range c.Queues {
		w, whole := &d.Mix.Work[q][c.Class], d.whole(q)
		jobs += w.Jobs
		s.mean += w.Jobs * w.Mean
		stayed += whole.wait + whole.service
	}
	s.mean /= jobs
	for _, l := range c.Levels {
		seen += float64(l.Jobs)
	}
	s.usual = slices.MaxFunc(c.Levels, func(a, b check.Level) int { return a.Jobs - b.Jobs })
	for _, l := range c.Levels {
		if l.Mean < s.usual.Mean && float64(l.Jobs) >= briefShare*seen {
			s.usual = l
		}
	}
	for _, l := range c.Levels {
		if excess := jobs * float64(l.Jobs) / seen * s.mean * (l.Mean - s.usual.Mean); l.Mean >= slowLevel*s.usual.Mean && excess > s.excess {
			s.slow = l
			s.excess = excess
		}
	}
	if s.excess < slowdownShare*stayed/2 || !d.settled(c.Queues[0]) || d.splitInDoubt(c.Queues[0]) || !d.weighs(c.Queues[0], slowdownShare) {
		return nil
	}
	s.interval = interval{from: s.slow.From, until: s.slow.Until}
	return s
}

func (d *diagnosis) classSlowdowns() (findings []Finding) {
	for _, c := range d.ClassLevels {
		s := d.classSlowdown(c)
		if s == nil {
			continue
		}
		relative := "before"
		if s.usual.From > s.from {
			relative = "afterwards"
		}
		text := fmt.Sprintf("The work of %s at %s took %s as long %s: %s per request against %s %s, waiting aside. ",
			s.class, d.group(c.Queues), times(s.slow.Mean/s.usual.Mean, math.Hypot(s.slow.SE/s.slow.Mean, s.usual.SE/s.usual.Mean)), d.part(s.interval),
			words.Duration(s.mean*s.slow.Mean), words.Duration(s.mean*s.usual.Mean), relative)
		if d.understated(c.Queues[0]) != "" {
			text += ruleOutQueueing
		} else {
			text += "Other requests needed no more than usual, so look for a deploy or a change in what it is asked for."
		}
		cost := s.excess
		for _, q := range c.Queues {
			cost += d.during(q, s.interval).wait
		}
		f := d.newFinding("slowdown", c.Queues[0], s.interval, cost, text)
		f.Class = s.class
		f.Queues = d.names(c.Queues)
		findings = append(findings, *f)
	}
	return findings
}
