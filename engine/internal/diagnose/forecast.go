package diagnose

import (
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	noteworthy = 0.01 // a lesser probability is not worth a sentence
	peaked     = 1.05 // a peak rate is told from this ratio to the mean
)

// A Forecast is what is known so far of the answer to a question.
type Forecast struct {
	Question predict.Question
	Limits   *predict.Limits
	Response *predict.Response // needed if Stable
	Classes  []predict.Class

	Sizing *predict.Sizing // nil without a target
	Target Target
}

// A Target is a time that a metric of the response is to stay under.
type Target struct {
	Metric  string
	Seconds float64
}

// Stable reports whether the load is more likely than not to be under the capacity.
func (f *Forecast) Stable() bool { return f.Limits.Unstable < 0.5 }

// Summary returns the answer in sentences.
func (f *Forecast) Summary() []string {
	sentences := []string{f.verdict(), f.capacity()}
	sentences = append(sentences, f.classes()...)
	if f.Sizing != nil {
		sentences = append(sentences, f.sizing())
	}
	return sentences
}

func (f *Forecast) verdict() string {
	l := f.Limits
	text := f.load()
	if len(f.Question.Changes) > 0 {
		text += ", with the changes"
	}
	text += ", " + f.outcome()
	inDoubt := l.Unstable > noteworthy && l.Unstable < 1-noteworthy
	if inDoubt && l.AtLeast > 0 && l.PeakRate > l.AtLeast {
		text += " That probability rests on a guess at pool sizes that the log does not show."
	}
	return text
}

// load starts a sentence with the traffic that was asked about.
func (f *Forecast) load() string {
	q := f.Question
	rate := words.Rate(f.Limits.Rate) + " requests a second"
	if f.Limits.PeakRate > peaked*f.Limits.Rate {
		rate += ", and " + words.Rate(f.Limits.PeakRate) + " at the peak"
	} else if q.Rate > 0 {
		rate = "a steady " + rate
	}
	if f.Limits.Grown && q.Rate == 0 {
		rate = "now " + rate
	}
	switch {
	case q.Rate > 0:
		return "At " + rate
	case q.Schedule != nil:
		return "On this schedule (" + rate + ")"
	case q.Load == 1:
		return "At the recorded load (" + rate + ")"
	}
	return fmt.Sprintf("At %.4g times the recorded load (%s)", q.Load, rate)
}

// outcome ends that sentence.
func (f *Forecast) outcome() string {
	l := f.Limits
	scheduled := f.Question.Schedule != nil
	if !f.Stable() {
		bottleneck := l.Queues[l.Bottleneck].Name
		if scheduled {
			return fmt.Sprintf("the peak is past capacity (%s likely): the queue at %s grows for as long as it lasts.", chance(l.Unstable), bottleneck)
		}
		return fmt.Sprintf("the system is unstable (%s likely): the queue at %s grows for as long as the load lasts, so there is no response time to give.",
			chance(l.Unstable), bottleneck)
	}
	text := fmt.Sprintf("the mean request takes %s, and 95%% take under %s.", f.metric("mean"), f.metric("p95"))
	switch {
	case l.Unstable < noteworthy:
		return text
	case scheduled:
		return text + " It is " + chance(l.Unstable) + " likely that the peak is past capacity."
	}
	return text + " That is if the system is stable: it is " + chance(l.Unstable) + " likely that this load is past capacity."
}

func (f *Forecast) metric(name string) string {
	return timeRange(f.Response.Metrics[slices.Index(predict.Metrics, name)])
}

func (f *Forecast) capacity() string {
	l := f.Limits
	if l.Capacity == nil {
		return "Every queue is stated to have no limit, so nothing saturates."
	}
	if l.AtLeast > 0 {
		tiers := tiersWhere(l, func(q *predict.QueueLimit) bool { return q.Limiting })
		return fmt.Sprintf("The capacity is only bounded from below: at least %s requests a second. The pool at %s never filled, so the log does not show its size; state it, as in --set %s.servers=8.",
			words.Rate(l.AtLeast), words.List(tiers), tiers[0])
	}
	text := "The capacity is " + words.Ranged(words.Rate, l.Capacity.Mean, l.Capacity.Low, l.Capacity.High) + " requests a second"
	if l.MixVaries {
		text += " with the mix of the busiest time"
	}
	first := &l.Queues[l.Bottleneck]
	var ofTier float64
	for _, q := range l.Queues {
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

func (f *Forecast) sizing() string {
	s := f.Sizing
	var total int
	var places []string
	for i, added := range s.Added {
		if added > 0 {
			q := &f.Limits.Queues[i]
			total += added
			places = append(places, fmt.Sprintf("%d at %s (making %d)", added, q.Name, q.Servers+added))
		}
	}
	goal := f.Target.Metric + " under " + words.Duration(f.Target.Seconds)
	switch {
	case !s.Met && s.Probability >= predict.Assurance:
		return "To keep the " + goal + " takes more servers than the search tries."
	case !s.Met:
		return fmt.Sprintf("No number of servers is sure to keep the %s: with no waiting at all it is %s. The work itself must get faster.", goal, timeRange(s.Response))
	case total == 0:
		return fmt.Sprintf("No added server is needed to keep the %s (%s likely).", goal, chance(s.Probability))
	}
	return fmt.Sprintf("To keep the %s, add %s: %s. It is then %s.", goal, words.Numbered(total, "server"), words.List(places), timeRange(s.Response))
}

func tiersWhere(l *predict.Limits, chosen func(*predict.QueueLimit) bool) (tiers []string) {
	for i := range l.Queues {
		if q := &l.Queues[i]; chosen(q) {
			tiers = appendNew(tiers, q.Tier)
		}
	}
	return tiers
}

// chance never claims certainty, which a finite number of draws cannot give.
func chance(probability float64) string {
	if probability > 1-noteworthy {
		return "over 99%"
	}
	return words.Percent(probability)
}
