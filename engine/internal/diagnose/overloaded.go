package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/internal/words"
)

// overloaded reports the stretch in which a queue's jobs waited most for want of servers.
// A stretch that a slowdown caused is handed to that slowdown instead.
func (d *diagnosis) overloaded(queue int, slowdowns []*slowdown, replica *slowReplica) *Finding {
	p := d.newPool(queue)
	if p == nil {
		return nil
	}
	strains := p.strains(0, d.Bins.Count)
	if strains == nil {
		p.noteNearMiss()
		return nil
	}
	strains = slices.DeleteFunc(strains, func(s stretch) bool { return !p.agreed(s) })
	if len(strains) == 0 {
		d.doubts = append(d.doubts, d.name(queue)+" may be overloaded, depending on how it serves requests")
	}
	own := slowdowns[queue]
	strains = slices.DeleteFunc(strains, func(s stretch) bool { return own.takeBlame(p, s) })
	if len(strains) == 0 {
		return nil
	}
	worst := slices.MaxFunc(strains, func(a, b stretch) int { return cmp.Compare(a.wait, b.wait) })
	var cost float64
	for _, s := range strains {
		cost += s.wait
	}
	text := p.describe(worst)
	if len(strains) > 1 {
		text += fmt.Sprintf(" That was the worst of %d such stretches.", len(strains))
	}
	text += " " + p.remedy(worst, slowdowns, replica) + d.caution(queue)
	return d.newFinding("load", queue, worst.interval, cost, text)
}

// noteNearMiss keeps a queue that waits much, but might by chance, from being called healthy.
func (p *pool) noteNearMiss() {
	switch name := p.name(p.queue); {
	case p.busy(p.total):
		p.doubts = append(p.doubts, fmt.Sprintf("%s was %s busy, which may be overload, but the trace is too short to rule out chance", name, words.Percent(min(p.utilization(p.total), 1))))
	case p.total.wait >= burstWait*p.total.service:
		p.doubts = append(p.doubts, fmt.Sprintf("requests wait at %s for %.1f times their work, though it is only %s busy", name, p.total.wait/p.total.service, words.Percent(p.utilization(p.total))))
	}
}

func (p *pool) describe(s stretch) string {
	is := "is overloaded"
	load := "was " + words.Percent(p.utilization(s)) + " busy, and"
	if p.utilization(s) > 1 {
		load = "was sent " + words.Percent(p.utilization(s)) + " of what it can serve, and"
	} else if !p.busy(s) {
		is = "is overloaded in bursts"
		load = "was only " + words.Percent(p.utilization(s)) + " busy, yet"
	}
	return fmt.Sprintf("%s %s. %s it %s requests waited %s on average for %s of work.",
		p.name(p.queue), is, words.Capital(p.when(s.interval)), load, p.meanWait(s), words.Duration(s.service/s.jobs))
}

// meanWait gives a stretch's mean wait the relative doubt of the whole trace's.
func (p *pool) meanWait(s stretch) string {
	e := p.Estimates[p.queue][posterior.MeanWait]
	wait := s.wait / s.jobs
	if e.Mean <= 0 {
		return words.Duration(wait)
	}
	return words.Ranged(words.Duration, wait, wait*e.Low/e.Mean, wait*e.High/e.Mean)
}

func (p *pool) remedy(s stretch, slowdowns []*slowdown, replica *slowReplica) string {
	if s.held > 0 {
		text := fmt.Sprintf("Its workers are held during calls to other services, for %s of their busy time, so the remedy may lie downstream.", words.Percent(s.held/(s.held+s.service)))
		for _, other := range slowdowns {
			if other != nil && other.overlap(s.interval) > 0 {
				return text + " The slowdown of " + p.name(other.queue) + " at that time is the likely cause."
			}
		}
		return text
	}
	if own := slowdowns[p.queue]; own != nil && own.overlap(s.interval) > 0 {
		if own.mayBeLoad() {
			return "Its slowdown at that time may be the cause, or an effect of the load."
		}
		return "Its slowdown made that worse, but it would have been short of servers anyway."
	}
	for _, c := range p.ClassLevels {
		if own := p.classSlowdown(c); own != nil && slices.Contains(c.Queues, p.queue) && own.overlap(s.interval) > (s.until-s.from)/2 {
			return "The slowdown of " + own.class + " at that time is the likely cause."
		}
	}
	if replica != nil && p.busy(s) && p.utilization(s)/replica.ratio < busyUtilization {
		replica.waitCaused = p.total.wait
		return fmt.Sprintf("The cause is that it is slow: at the speed of the other replicas it would have been %s busy.", words.Percent(p.utilization(s)/replica.ratio))
	}
	if !p.busy(s) {
		return "Smoother arrivals or more servers would cut the wait."
	}
	return "More servers would cut the wait."
}
