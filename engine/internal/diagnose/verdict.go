package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// The verdicts.
const (
	Healthy = "healthy"
	Problem = "problem"
	Unsure  = "unsure"
)

const (
	// A system is not called healthy if this share of its requests failed, or of their time was waiting.
	failedShare, waitingShare = 0.02, 0.6
	// unfinishedShare is that of a queue's time in requests that timed out, from which taking them as finished misleads.
	unfinishedShare = 0.05
)

// verdict returns one of the verdicts for a report that has the rest, and the sentences that lead its summary.
//
// A problem needs a finding and a split that can be trusted. Health needs data that could have shown a finding.
func (d *diagnosis) verdict(r *Report) (verdict string, sentences []string) {
	distrust := d.distrust(r.Questions)
	bounds := d.boundSentences(r.AtLeast)
	if len(r.Findings) == 0 {
		doubts := slices.Concat(d.doubts, d.symptoms(), distrust)
		switch {
		case doubts != nil:
			return Unsure, append([]string{"Nothing is clearly wrong, but " + words.ListWith(doubts, "; ") + "."}, bounds...)
		case bounds != nil:
			return Unsure, bounds
		}
		return Healthy, []string{d.health()}
	}
	if d.doubts != nil {
		sentences = []string{"Also, " + words.ListWith(d.doubts, "; ") + "."}
	}
	verdict = Problem
	onlyMisfits := !slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Cause != "model" })
	if distrust != nil || bounds != nil || onlyMisfits || d.anySplitInDoubt() {
		verdict = Unsure
	}
	return verdict, append(sentences, bounds...)
}

func (d *diagnosis) anySplitInDoubt() bool {
	for q := range d.misfits {
		if d.splitInDoubt(q) && d.weighs(q, misfitShare) {
			return true
		}
	}
	return false
}

// distrust returns the reasons, short of a misfit, for which the split may be far off.
func (d *diagnosis) distrust(questions []Question) (reasons []string) {
	if !d.Converged {
		reasons = append(reasons, "the fit has not converged")
	}
	if d.Trace.Tasks() < minHealthyTasks {
		reasons = append(reasons, "so few requests can show only a gross fault")
	}
	var open []string
	for q, candidates := range d.Candidates {
		tier := d.Model.Queues[q].Tier
		asked := slices.ContainsFunc(questions, func(q Question) bool { return q.Tier == tier })
		if candidates == nil || asked {
			open = appendNew(open, tier)
		}
	}
	if open != nil {
		reasons = append(reasons, "how much of the time at "+words.List(open)+" is waiting depends on facts that the data do not settle")
	}
	return reasons
}

// symptoms returns what no healthy system shows, whatever its cause.
func (d *diagnosis) symptoms() (phrases []string) {
	if outcomes := d.Input.Label(trace.OutcomeLabel); outcomes != nil {
		failed := len(d.Input.Where(func(task int) bool { return outcomes.Has(task) && !outcomes.Is(task, trace.OK) }))
		if share := float64(failed) / float64(d.Input.Tasks()); share >= failedShare {
			phrases = append(phrases, words.Percent(share)+" of the requests failed")
		}
	}
	var waited float64
	for _, t := range d.All.Tiers {
		waited += t.Wait
	}
	if d.doubts == nil && waited > waitingShare*d.All.Response {
		phrases = append(phrases, words.Percent(waited/d.All.Response)+" of the time is waiting")
	}
	return phrases
}

func (d *diagnosis) health() string {
	text := "The system looks healthy: no queue is overloaded, no replica stands out as slow, and nothing slowed down."
	var busiest *pool
	for q := range d.Model.Queues {
		if p := d.newPool(q); p != nil && (busiest == nil || p.utilization(p.total) > busiest.utilization(busiest.total)) {
			busiest = p
		}
	}
	if busiest != nil {
		text += fmt.Sprintf(" The busiest queue, %s, is %s busy on average.", d.name(busiest.queue), words.Percent(busiest.utilization(busiest.total)))
	}
	return text
}

// lowerBounds returns, by queue, whether it matters that its waiting is understated. It is nil until the run is done.
func (d *diagnosis) lowerBounds() (atLeast []bool) {
	for q := range d.Unexplained {
		atLeast = append(atLeast, d.understated(q) != "")
	}
	return atLeast
}

// understated returns why a queue's waiting is only a lower bound, or nothing.
func (d *diagnosis) understated(queue int) string {
	switch {
	case d.Unexplained == nil || d.direct(queue) || !d.weighs(queue, misfitShare):
		return ""
	case d.IncidentsAt(queue).Timeouts == nil && d.unfinishedShare(queue) >= unfinishedShare:
		return "requests that timed out there had to be taken as finished, so their time counts as work"
	case d.Unexplained[queue] > 0:
		return "requests that meet a crowd there take longer than the fit explains"
	case d.slowedUnderPressure(queue):
		return "its work seemed slower just when more requests came, as it would if they queued in a way that the model lacks"
	}
	return ""
}

// slowedUnderPressure reports whether a queue, or a class at it, slowed down when more requests came.
func (d *diagnosis) slowedUnderPressure(queue int) bool {
	if s := d.slowed[queue]; s != nil && (s.traffic >= busierRatio || d.pressed(s.interval, s.usual)) {
		return true
	}
	return slices.ContainsFunc(d.ClassLevels, func(c check.ClassLevels) bool {
		if !slices.Contains(c.Queues, queue) {
			return false
		}
		s := d.classSlowdown(c)
		return s != nil && d.pressed(s.interval, s.usual)
	})
}

// pressed reports whether clearly more requests were sent than at a usual level, whether or not they were let in: over
// a slow stretch, or as it began. A spike can start a jam that outlasts it.
func (d *diagnosis) pressed(slow interval, usual check.Level) bool {
	const clearScore, onsetBins = 3, 2
	sent := func(from, until float64) float64 {
		return float64(d.Input.EnteredBefore(until) - d.Input.EnteredBefore(from))
	}
	rate := sent(usual.From, usual.Until) / (usual.Until - usual.From)
	busier := func(from, until float64) bool {
		expected := rate * (until - from)
		return sent(from, until) >= max(busierRatio*expected, expected+clearScore*math.Sqrt(expected))
	}
	margin := onsetBins * d.Bins.Width
	return busier(slow.from, slow.until) || busier(slow.from-margin, slow.from+margin)
}

// unfinishedShare returns the share of a queue's logged time that is of requests which timed out.
func (d *diagnosis) unfinishedShare(queue int) float64 {
	if d.unfinished == nil {
		d.unfinished = make([]float64, len(d.Model.Queues))
		all := make([]float64, len(d.unfinished))
		outcomes := d.Trace.Label(trace.OutcomeLabel)
		for task := 0; outcomes != nil && task < d.Trace.Tasks(); task++ {
			for _, j := range d.Trace.Path(task) {
				if stay := j.Departure - j.Arrival; stay > 0 {
					all[j.Queue] += stay
					if outcomes.Is(task, trace.Timeout) {
						d.unfinished[j.Queue] += stay
					}
				}
			}
		}
		for q := range all {
			d.unfinished[q] /= max(all[q], 1e-9)
		}
	}
	return d.unfinished[queue]
}

// boundSentences says where the waiting is a lower bound, once for each reason.
func (d *diagnosis) boundSentences(atLeast []bool) (sentences []string) {
	var reasons []string
	byReason := map[string][]int{}
	for q, bound := range atLeast {
		if bound {
			reason := d.understated(q)
			reasons = appendNew(reasons, reason)
			byReason[reason] = append(byReason[reason], q)
		}
	}
	for _, reason := range reasons {
		queues := byReason[reason]
		text := fmt.Sprintf("The waiting at %s is at least what is shown: %s.", words.List(d.names(queues)), reason)
		if share := d.Unexplained[queues[0]]; share > 0 && len(queues) == 1 {
			text += " About " + words.Percent(share) + " more of its time may be waiting."
		}
		sentences = append(sentences, text)
	}
	return sentences
}
