package engine

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/predict"
)

const (
	noteworthy = 0.01 // a lesser probability is not worth a sentence
	fewTasks   = 100  // fewer are unlikely to hold their own p99
)

func (p *prediction) summary(f *Forecast) []string {
	sentences := []string{p.verdict(f), p.capacitySentence(f)}
	if f.Sizing != nil {
		sentences = append(sentences, sizingSentence(f))
	}
	return sentences
}

func (p *prediction) verdict(f *Forecast) string {
	var load string
	switch rates := perSecond(f.Rate); {
	case f.PeakRate > 1.05*f.Rate:
		load = rates + " requests a second, and " + perSecond(f.PeakRate) + " at the peak"
	case p.opts.Rate > 0:
		load = "a steady " + rates + " requests a second"
	default:
		load = rates + " requests a second"
	}
	switch {
	case p.opts.Rate > 0:
		load = "At " + load
	case p.opts.Schedule != nil:
		load = "On this schedule (" + load + ")"
	case p.question.Load == 1:
		load = "At the recorded load (" + load + ")"
	default:
		load = "At " + strconv.FormatFloat(p.question.Load, 'g', 4, 64) + " times the recorded load (" + load + ")"
	}
	if len(p.opts.Change) > 0 {
		load += ", with the changes"
	}
	unknown := f.CapacityAtLeast > 0 && f.PeakRate > f.CapacityAtLeast && f.UnstableProbability < 1-noteworthy && f.UnstableProbability > noteworthy
	var text string
	switch {
	case !f.Stable && p.opts.Schedule != nil:
		text = fmt.Sprintf("%s, the peak is past capacity (%s likely): the queue at %s grows for as long as it lasts.", load, chance(f.UnstableProbability), f.Bottleneck)
	case !f.Stable:
		text = fmt.Sprintf("%s, the system is unstable (%s likely): the queue at %s grows for as long as the load lasts, so there is no response time to give.",
			load, chance(f.UnstableProbability), f.Bottleneck)
	default:
		text = fmt.Sprintf("%s, the mean request takes %s, and 95%% take under %s.", load, timeRange(f.Response.Mean), timeRange(f.Response.P95))
		if f.UnstableProbability >= noteworthy && p.opts.Schedule != nil {
			text += " It is " + chance(f.UnstableProbability) + " likely that the peak is past capacity."
		} else if f.UnstableProbability >= noteworthy {
			text += " That is if the system is stable: it is " + chance(f.UnstableProbability) + " likely that this load is past capacity."
		}
	}
	if unknown {
		text += " That probability rests on a guess at pool sizes that the log does not show."
	}
	return text
}

func (p *prediction) capacitySentence(f *Forecast) string {
	if f.Capacity == nil {
		return "Every queue is stated to have no limit, so nothing saturates."
	}
	if f.CapacityAtLeast > 0 {
		tiers := tiersWhere(p.limits, func(q *predict.QueueLimit) bool { return q.Limiting })
		return fmt.Sprintf("The capacity is only bounded from below: at least %s requests a second. The pool at %s never filled, so the log does not show its size; state it, as in --set %s.servers=8.",
			perSecond(f.CapacityAtLeast), diagnose.List(tiers), tiers[0])
	}
	text := "The capacity is " + diagnose.Ranged(perSecond, f.Capacity.Mean, f.Capacity.Low, f.Capacity.High) + " requests a second"
	first := &p.limits.Queues[p.limits.Bottleneck]
	var ofTier float64
	for _, q := range p.limits.Queues {
		if q.Tier == first.Tier {
			ofTier += q.First
		}
	}
	const sure = 0.9
	switch {
	case first.First >= sure:
		return text + ", and " + first.Name + " saturates first."
	case ofTier >= sure:
		return text + fmt.Sprintf(", and %s saturates first, most likely at %s (%s).", first.Tier, first.Name, chance(first.First))
	}
	return text + fmt.Sprintf(", and %s is the likeliest to saturate first (%s).", first.Name, chance(first.First))
}

func sizingSentence(f *Forecast) string {
	s := f.Sizing
	goal := s.Metric + " under " + diagnose.Duration(s.Seconds)
	switch {
	case !s.Met && s.Probability >= predict.Assurance:
		return "To keep the " + goal + " takes more servers than the search tries."
	case !s.Met:
		return fmt.Sprintf("No number of servers is sure to keep the %s: with no waiting at all it is %s. The work itself must get faster.", goal, timeRange(s.Response))
	case s.Added == 0:
		return fmt.Sprintf("No added server is needed to keep the %s (%s likely).", goal, chance(s.Probability))
	}
	var places []string
	for _, a := range s.Additions {
		places = append(places, fmt.Sprintf("%d at %s (making %d)", a.Added, a.Queue, a.Servers))
	}
	servers := "1 server"
	if s.Added > 1 {
		servers = strconv.Itoa(s.Added) + " servers"
	}
	return fmt.Sprintf("To keep the %s, add %s: %s. It is then %s.", goal, servers, diagnose.List(places), timeRange(s.Response))
}

// cautions returns what limits trust in a forecast, beyond what limits trust in its fit.
func (p *prediction) cautions(f *Forecast) (warnings []string) {
	add := func(text string) { warnings = append(warnings, text) }
	if p.astray != nil {
		add(mismatchWarning(p.astray.Mean, f.Recorded.Mean))
	}
	if tasks := p.result.Tasks.Observed; tasks < fewTasks {
		add("The log has too few requests (" + strconv.Itoa(tasks) + ") to show its rarer ones, so the forecast rests much on assumed distributions.")
	}
	if tiers := tiersWhere(p.limits, func(q *predict.QueueLimit) bool { return q.Unfilled && !q.Limiting }); tiers != nil {
		add("Pools that never filled, so that their own capacity is only bounded from below: " + diagnose.List(tiers) +
			". Even at their smallest they do not saturate first, unless they hold their workers during calls.")
	}
	if misfits := p.result.misfits(); misfits != "" {
		add("The model fits " + misfits + " poorly, so the forecast may be off by more than its intervals say.")
	}
	if tiers := p.scenario.Transient(); tiers != nil {
		add("Some replicas of " + diagnose.List(tiers) + " took requests for only part of the log, but the forecast has all at work at once, which may overstate the capacity. Fit a stretch in which they did not change, with --from and --until.")
	}
	if p.opts.Rate == 0 && p.scenario.GuessesBursts() {
		add("A sample shows neither how requests bunch between the observed ones nor how replicas are chosen, so both are taken to be random.")
	}
	if f.Arrivals == "regular" {
		add("Requests came more evenly than at random, and the forecast keeps that. If they are from clients that each wait for an answer, as in many load tests, real users at the same rate would wait longer: try --rate.")
	}
	if p.opts.Schedule != nil && p.scenario.Kept() < 1 {
		add("The schedule is long, so only part of each interval was simulated, and the intervals of its bins are wider than they need be.")
	}
	return warnings
}

// misfits names the queues that fail the model check.
func (r *Result) misfits() string {
	var queues []string
	for _, finding := range r.Findings {
		if finding.Kind == "misfit" {
			queues = append(queues, finding.Queues...)
		}
	}
	return diagnose.List(queues)
}

func mismatchWarning(forecast, recorded float64) string {
	const causes = "clients that wait for each answer before they send more, or work that changed along the log. A calmer stretch, with --from and --until, may do better."
	if forecast == 0 {
		return "The recorded load is itself past the fitted capacity. If the system did keep up, do not rely on this forecast. Likely causes are " + causes
	}
	return "Do not rely on this forecast: at the recorded load the model gives a mean of " + diagnose.Duration(forecast) + ", and the log " + diagnose.Duration(recorded) +
		". Likely causes are " + causes
}

func tiersWhere(l *predict.Limits, chosen func(*predict.QueueLimit) bool) (tiers []string) {
	for i := range l.Queues {
		if q := &l.Queues[i]; chosen(q) && !slices.Contains(tiers, q.Tier) {
			tiers = append(tiers, q.Tier)
		}
	}
	return tiers
}

func timeRange(e Estimate) string { return diagnose.Ranged(diagnose.Duration, e.Mean, e.Low, e.High) }

// perSecond writes a rate to three digits.
func perSecond(rate float64) string {
	return strconv.FormatFloat(rate, 'f', int(min(max(2-math.Floor(math.Log10(rate)), 0), 9)), 64)
}

// chance never claims certainty, which a finite number of draws cannot give.
func chance(probability float64) string {
	if probability > 1-noteworthy {
		return "over 99%"
	}
	return diagnose.Percent(probability)
}
