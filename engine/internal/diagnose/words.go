package diagnose

import (
	"fmt"
	"math"

	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/internal/words"
)

// z90 is the half-width of a normal 90% interval, in SDs.
const z90 = 1.645

// timeRange writes an estimate of a time.
func timeRange(e stats.Summary) string { return words.Ranged(words.Duration, e.Mean, e.Low, e.High) }

// times writes a ratio whose log has the given standard error.
func times(ratio, logError float64) string {
	text := words.Decimal(ratio) + " times"
	low := ratio * math.Exp(-z90*logError)
	high := ratio * math.Exp(z90*logError)
	if words.Decimal(low) == words.Decimal(high) {
		return text
	}
	return text + " (" + words.Between(words.Decimal, low, high) + ")"
}

// when names a stretch, which may be the whole trace.
func (d *diagnosis) when(i interval) string {
	if fromStart, toEnd := d.reaches(i); fromStart && toEnd {
		return "over the whole trace"
	}
	return d.part(i)
}

// part names a stretch that is not the whole trace, however close it comes.
func (d *diagnosis) part(i interval) string {
	from, until := words.Offset(i.from-d.Bins.Start), words.Offset(i.until-d.Bins.Start)
	switch fromStart, toEnd := d.reaches(i); {
	case fromStart && !toEnd:
		return "in the first " + until
	case toEnd && !fromStart:
		return "from " + from + " into the trace until its end"
	}
	return "from " + from + " to " + until + " into the trace"
}

func (d *diagnosis) reaches(i interval) (start, end bool) {
	return i.from < d.Bins.Start+d.Bins.Width/2, i.until > d.Bins.Start+(float64(d.Bins.Count)-0.5)*d.Bins.Width
}

func (d *diagnosis) replicas(tier string) (queues []int) {
	for q := range d.Model.Queues {
		if d.Model.Queues[q].Tier == tier {
			queues = append(queues, q)
		}
	}
	return queues
}

// group names some replicas of one tier.
func (d *diagnosis) group(queues []int) string {
	tier := d.Model.Queues[queues[0]].Tier
	if len(queues) > 1 && len(queues) == len(d.replicas(tier)) {
		return fmt.Sprintf("the %d replicas of %s", len(queues), tier)
	}
	return words.List(d.names(queues))
}

func (d *diagnosis) names(queues []int) (names []string) {
	for _, q := range queues {
		names = append(names, d.name(q))
	}
	return names
}

// timeSpread writes a range of times, or one time if its ends are close.
func timeSpread(low, high float64) string {
	const near = 1.1
	if high <= near*low {
		return words.Duration((low + high) / 2)
	}
	return words.Between(words.Duration, low, high)
}
