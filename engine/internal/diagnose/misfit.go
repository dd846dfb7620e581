package diagnose

import (
	"fmt"
	"math"

	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/internal/words"
)

// A misfit is told if its queue has this share of the response time.
const misfitShare = 0.05

func (d *diagnosis) misfit(queue int) *Finding {
	m := d.misfits[queue]
	if m == nil || !d.weighs(queue, misfitShare) {
		return nil
	}
	// What is at stake is the part of the queue's time that may be booked wrongly.
	const doubtfulShare, otherShare = 0.5, 0.05
	whole := d.whole(queue)
	share := otherShare
	if d.splitInDoubt(queue) {
		share = doubtfulShare
	}
	text := "The model does not fit " + d.name(queue) + symptom(m.Symptom) + ". " + d.cause(queue, m)
	if d.Input.Leeways != nil && d.splitInDoubt(queue) {
		text += " The log's whole-second stamps can cause this too: log milliseconds to rule that out."
	}
	return d.newFinding("model", queue, whole.interval, share*(whole.wait+whole.service), text)
}

// splitInDoubt reports whether a misfit means that work and waiting may be mixed up.
func (d *diagnosis) splitInDoubt(queue int) bool {
	m := d.misfits[queue]
	return m != nil && m.Cause != check.ClosedLoop && m.Cause != check.Runs && m.Cause != check.Shape
}

// caution is what to add to another finding about a queue whose split is in doubt.
func (d *diagnosis) caution(queue int) string {
	if d.splitInDoubt(queue) && d.weighs(queue, misfitShare) {
		return " The model does not fit this queue, so read its misfit before acting."
	}
	return ""
}

func symptom(s check.Symptom) string {
	against := func(format func(float64) string) string {
		return ", where the model gives " + words.Between(format, s.Low, s.High)
	}
	switch s.Measure {
	case check.Response:
		return fmt.Sprintf(": the p%.0f of its response time is %s", s.Percentile, words.Duration(s.Observed)) + against(words.Duration)
	case check.Present:
		return fmt.Sprintf(": the p%.0f of its queue length is %s", s.Percentile, words.Whole(s.Observed)) + against(words.Whole)
	case check.Crowding:
		return ": requests that find it crowded take " + words.Decimal(s.Observed) + " times as long as the rest" + against(words.Decimal)
	case check.Overtaking:
		return ": " + words.Percent(s.Observed) + " of requests overtake the one before" + against(words.Percent)
	case check.Impossible:
		return ": " + words.Percent(s.Observed) + " of its requests ended before the model would have started them"
	case check.None:
	}
	return ""
}

func (d *diagnosis) cause(queue int, m *check.Misfit) string {
	fitted := structure(d.Candidates[queue][0])
	lessRoom := "it has less room than " + fitted
	if d.Candidates[queue][0].Discipline.Unlimited() {
		lessRoom = "it has a limit, though it was fitted with none"
	}
	const restate = " If you stated its servers or discipline, fit again without."
	switch m.Cause {
	case check.Structure:
		if m.Symptom.Measure == check.Impossible {
			return "Either many were aborted, or the data contradict " + fitted + "." + restate
		}
		return "The order in which they finish contradicts " + fitted + "." + restate
	case check.SharedResource:
		return fmt.Sprintf("Its work takes %.1f times as long while %s is crowded, so they probably share something that the log does not show, such as a lock, a host or a database. Some of what counts as work is then waiting.",
			m.Ratio, d.name(m.Other))
	case check.RisesWithLoad:
		return fmt.Sprintf("Its work takes %.1f times as long when it is crowded, so some of what counts as work is probably waiting: requests contend for something, or %s.%s", m.Ratio, lessRoom, restate)
	case check.FallsWithLoad:
		return fmt.Sprintf("Its work takes %s less when it is crowded, so it batches or sheds requests, or it has more room than %s.%s", words.Percent(math.Abs(1-m.Ratio)), fitted, restate)
	case check.ClosedLoop:
		return "Arrivals slow down when responses do, as with a load generator or a fixed number of clients. The split into waiting and work stands, but forecasts for other loads will not."
	case check.Runs:
		return fmt.Sprintf("Slow requests come in runs, as with garbage collection, a cold cache or a noisy neighbour: work takes %.1f times as long after slow work. Forecasts will understate the tail.", m.Ratio)
	case check.Shape:
		return "The " + d.Model.Queues[queue].Family.String() + " distribution misses the shape or the tail of its service times. Forecasts of percentiles will be off."
	case check.Unknown:
	}
	return "The cause is not clear, so treat its split into waiting and work with care. It was fitted as " + fitted + "." + restate
}
