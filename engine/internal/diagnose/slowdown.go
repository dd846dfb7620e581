package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	// A slowdown is told if its queue has this share of the response time.
	slowdownShare = 0.02
	// A sample's service times are inferred, and err together within a busy period, so a
	// slowdown must be this large.
	sampledRatio = 1.4
	// busierRatio is the rise in traffic at which load may be why service was slower.
	busierRatio = 1.3
	// A level is slow from this ratio to the usual one.
	slowLevel = 1.25
)

const ruleOutQueueing = "Queueing that the model misses would look the same, so rule that out before you look for a deploy."

// A slowdown is the stretch in which a queue's service times cost most above their usual level.
type slowdown struct {
	interval
	queue       int
	slow, usual check.Level
	repeats     bool    // there are other slow stretches
	traffic     float64 // its rate of arrivals over that of the usual level
	cost        float64
	queueing    string // the worst strain that it caused, in words
	worstWait   float64
}

// slowdowns returns each queue's slowdown, or nil.
func (d *diagnosis) slowdowns() []*slowdown {
	found := make([]*slowdown, len(d.Model.Queues))
	for q, levels := range d.Levels {
		if levels == nil || d.Trace.Tasks() < minTasks || !d.settled(q) || !d.weighs(q, slowdownShare) {
			continue
		}
		s := d.newSlowdown(q, levels)
		// Where the model takes waiting for work, a change in traffic looks like a slowdown.
		if s == nil || max(s.traffic, 1/s.traffic) >= busierRatio && d.splitInDoubt(q) || d.Hidden > 0 && s.slow.Mean < sampledRatio*s.usual.Mean {
			continue
		}
		found[q] = s
	}
	return found
}

// newSlowdown returns nil if no level is slower than the usual one.
func (d *diagnosis) newSlowdown(queue int, levels check.Levels) *slowdown {
	over := func(l check.Level) stretch { return d.during(queue, interval{from: l.From, until: l.Until}) }
	// A brief fast stretch, such as a run of errors, is not the usual level.
	const briefShare = 0.1
	s := &slowdown{queue: queue, usual: slices.MaxFunc(levels, func(a, b check.Level) int { return cmp.Compare(over(a).jobs, over(b).jobs) })}
	for _, l := range levels {
		if l.Mean < s.usual.Mean && over(l).jobs >= briefShare*d.whole(queue).jobs {
			s.usual = l
		}
	}
	for _, l := range levels {
		if l.Mean < slowLevel*s.usual.Mean {
			continue
		}
		excess := func(l check.Level) float64 { return over(l).jobs * (l.Mean - s.usual.Mean) }
		s.repeats = s.slow.Mean > 0
		s.cost += excess(l)
		if !s.repeats || excess(l) > excess(s.slow) {
			s.slow = l
		}
	}
	if s.slow.Mean == 0 {
		return nil
	}
	slow, usual := over(s.slow), over(s.usual)
	s.interval = slow.interval
	s.traffic = 1
	if slow.length > 0 && usual.length > 0 {
		s.traffic = float64(s.slow.Jobs) / slow.length / (float64(s.usual.Jobs) / usual.length)
	}
	return s
}

// mayBeLoad reports whether traffic rose by more than service did.
func (s *slowdown) mayBeLoad() bool { return s.traffic >= max(busierRatio, s.slow.Mean/s.usual.Mean) }

// takeBlame reports whether the slowdown caused a strain, and if so takes it over. On a
// sample it always does: the usual level is overstated there, and cannot clear it.
func (s *slowdown) takeBlame(p *pool, strain stretch) bool {
	if s == nil || s.mayBeLoad() {
		return false
	}
	var slowed bool
	for _, l := range p.Levels[s.queue] {
		slowed = slowed || l.Mean >= slowLevel*s.usual.Mean && l.From < strain.until && strain.from < l.Until+p.Bins.Width
	}
	otherwise := strain
	otherwise.service = strain.jobs * s.usual.Mean
	if !slowed || p.Hidden == 0 && p.surelyBusy(otherwise) {
		return false
	}
	s.cost += strain.wait
	if strain.wait > s.worstWait {
		s.worstWait = strain.wait
		s.queueing = fmt.Sprintf(" Requests then queued at %s for %s on average: the slowdown is the likely cause, not a lack of servers.", p.name(s.queue), p.meanWait(strain))
	}
	return true
}

// slowdownFindings makes one finding of replicas that slowed down together.
func (d *diagnosis) slowdownFindings(byQueue []*slowdown) (findings []Finding) {
	rest := slices.DeleteFunc(slices.Clone(byQueue), func(s *slowdown) bool { return s == nil })
	slices.SortStableFunc(rest, func(a, b *slowdown) int { return cmp.Compare(b.cost, a.cost) })
	for len(rest) > 0 {
		lead := rest[0]
		var group []*slowdown
		rest = slices.DeleteFunc(rest, func(s *slowdown) bool {
			together := s == lead || d.Model.Queues[s.queue].Tier == d.Model.Queues[lead.queue].Tier &&
				s.overlap(lead.interval) >= max(s.until-s.from, lead.until-lead.from)/2
			if together {
				group = append(group, s)
			}
			return together
		})
		findings = append(findings, d.slowdownFinding(group))
	}
	return findings
}

func (d *diagnosis) slowdownFinding(group []*slowdown) Finding {
	lead := group[0]
	n := float64(len(group))
	var slow, usual, logError, cost float64
	var froms, untils []float64
	var queues []int
	for _, s := range group {
		slow += s.slow.Mean / n
		usual += s.usual.Mean / n
		cost += s.cost
		// Replicas may share one estimate, so their errors are averaged, not combined.
		logError += math.Hypot(s.slow.SE/s.slow.Mean, s.usual.SE/s.usual.Mean) / n
		froms = append(froms, s.from)
		untils = append(untils, s.until)
		queues = append(queues, s.queue)
	}
	slices.Sort(froms)
	slices.Sort(untils)
	when := interval{from: froms[len(group)/2], until: untils[len(group)/2]}
	ratio := times(slow/usual, logError)
	if d.Hidden > 0 {
		ratio = fmt.Sprintf("at least %.1f times", slow/usual*math.Exp(-z90*logError))
	}
	relative := "before"
	if lead.usual.From > lead.from {
		relative = "afterwards"
	}
	text := fmt.Sprintf("The work at %s took %s as long %s: %s per request against %s %s, waiting aside.",
		d.group(queues), ratio, d.part(when), words.Duration(slow), words.Duration(usual), relative)
	if lead.repeats {
		text += " It was slower than usual at other times too."
	}
	text += lead.queueing
	switch {
	case lead.traffic >= busierRatio:
		text += fmt.Sprintf(" Traffic was %.1f times as high then, so look for contention as well as for a deploy or a fault.", lead.traffic)
	case d.understated(lead.queue) != "":
		text += " " + ruleOutQueueing
	default:
		text += " Look for a deploy, a fault or a change in what it is sent."
	}
	if d.Hidden > 0 {
		text += " On a sample, part of a slowdown is booked as waiting."
	}
	f := d.newFinding("slowdown", lead.queue, when, cost, text+d.caution(lead.queue)+" The estimates mix both speeds: fit each side with --from and --until.")
	for _, q := range queues[1:] {
		f.Queues = append(f.Queues, d.name(q))
	}
	return *f
}
