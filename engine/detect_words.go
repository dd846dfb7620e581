package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/detect"
	"github.com/sojourn/sojourn/engine/internal/diagnose"
)

// roughRhat is the R-hat above which a hidden queue's size is provisional.
const roughRhat = 1.1

var omissionTexts = [...]string{
	detect.TooFewJobs:      "too few requests",
	detect.CoarseClock:     "the log's clock is too coarse for such short requests; log the time to the millisecond or finer",
	detect.IncludesCalls:   "the logged times include calls to other logged queues, which would pass for something hidden",
	detect.NotAmongBusiest: fmt.Sprintf("only the %d busiest queues are searched", detect.MaxQueues),
}

// addWords fills in a detection's summary and warnings.
func (d *detector) addWords(out *Detection) {
	switch {
	case !out.Tested:
		out.Summary = []string{"Cannot tell whether a bottleneck is hidden: " + d.obstacle() + "."}
	case !out.Found:
		where := fmt.Sprintf("among the %d queues compared", d.search.Compared())
		if len(d.options.Group) > 0 {
			where = "behind " + d.phrase(d.search.Groups[0].Queues)
		}
		out.Summary = []string{
			"No hidden bottleneck was found " + where + ".",
			"That rules out only one that is large enough to see. One that is lightly loaded takes many more requests to find.",
		}
	}
	for i := range out.Hidden {
		out.Summary = append(out.Summary, d.describeHidden(&d.search.Found[i], out.Hidden[i].Size)...)
	}
	if d.search != nil {
		out.Warnings = append(out.Warnings, d.searchWarnings()...)
	}
}

// obstacle says why nothing was tested.
func (d *detector) obstacle() string {
	switch {
	case len(d.posterior.Trace.Queues) < 2:
		return "the trace has one queue, and the test compares queues with each other. Log which server took each request"
	case d.search == nil:
		return "the test needs every request and all its times, and some are missing here. Requests that are not in a sample slow several queues at once, as a hidden bottleneck does"
	case d.search.Stopped:
		return "the search was stopped before its verdict"
	case d.search.Testable() < 2:
		return "fewer than two queues can be tested"
	case !d.search.Comparable() && len(d.options.Group) == 0:
		return "the same requests visit all the queues that can be tested, and the search compares queues that serve different ones"
	}
	return "too few requests at different queues overlap in time"
}

// phrase names a group, as a tier if it is a whole one of three or more.
func (d *detector) phrase(queues []int) string {
	names, all := d.names(queues), d.posterior.Model.Queues
	whole := true
	for q := range d.posterior.Trace.Queues {
		whole = whole && slices.Contains(queues, q) == (all[q].Tier == all[queues[0]].Tier)
	}
	switch last := len(names) - 1; {
	case whole && last > 1:
		return fmt.Sprintf("the %d queues of %s", len(names), all[queues[0]].Tier)
	case last < 4:
		return diagnose.List(names[:last]) + " and " + names[last]
	}
	return diagnose.List(names)
}

func (d *detector) describeHidden(g *detect.Group, size *HiddenSize) []string {
	const what = " for something that they share and the log does not show, such as a lock, a database or a disk."
	sentences := []string{"Requests at " + d.phrase(g.Queues) + " wait" + what}
	if !g.Clear() {
		sentences = []string{
			"Requests at " + d.phrase(g.Queues) + " may wait" + what,
			fmt.Sprintf("This is only a hint: with nothing hidden, up to 1 log in %.0f shows as much. A longer trace would settle it.", math.Exp(-g.LogP)),
		}
	} else if g.ByStage {
		sentences = []string{
			"Requests at " + d.phrase(g.Queues) + " seem to wait" + what,
			"The evidence is strong that each has an unlogged step, and weak that it is the same one. A longer trace would settle that.",
		}
	}
	if size == nil {
		return sentences
	}
	ranged := func(format func(float64) string, e Estimate) string {
		return diagnose.Ranged(format, e.Mean, e.Low, e.High)
	}
	sentences = append(sentences, fmt.Sprintf("Taken as one server, it works %s on a request and is %s busy. A request waits %s for it.",
		ranged(diagnose.Duration, size.MeanService), ranged(diagnose.Percent, size.Utilization), ranged(diagnose.Duration, size.MeanWait)))
	if size.Held {
		sentences = append(sentences, "A request keeps its worker meanwhile, so those behind it wait too.")
	}
	return append(sentences, fmt.Sprintf("Removing it would save %s of the %s that a request spends at these queues.",
		ranged(diagnose.Duration, size.Gain), diagnose.Duration(size.Response)))
}

func (d *detector) searchWarnings() (warnings []string) {
	for omission, text := range omissionTexts {
		var queues []int
		for q, o := range d.search.Omitted {
			if o != 0 && int(o) == omission {
				queues = append(queues, q)
			}
		}
		if queues != nil {
			warnings = append(warnings, fmt.Sprintf("Not tested, at %s: %s.", diagnose.List(d.names(queues)), text))
		}
	}
	if d.search.Share < 1 {
		warnings = append(warnings, fmt.Sprintf("The trace is long, so %.2g%% of it was searched, in evenly spread windows. Choose a stretch with --from and --until.", 100*d.search.Share))
	}
	if len(d.options.Group) > 0 && d.search.Testable() > 1 && !d.search.Comparable() {
		warnings = append(warnings, "The same requests visit these queues. If a request that is slow at one is slow at another, that can pass for something shared.")
	}
	for i, size := range d.sizes {
		if size != nil {
			warnings = append(warnings, sizeWarnings("The size of what is hidden behind "+d.phrase(d.search.Found[i].Queues), size)...)
		}
	}
	if d.stopped && !d.search.Stopped {
		warnings = append(warnings, "Stopped early: the verdict stands, but not everything was fitted.")
	}
	return warnings
}

func sizeWarnings(subject string, size *detect.Size) (warnings []string) {
	if size.Rough {
		warnings = append(warnings, subject+" is rough: their own waiting is not modelled where servers are shared, or held during logged calls.")
	}
	if size.Pooled {
		warnings = append(warnings, subject+" rests on their disciplines and servers, which a hidden queue can disguise. State them with --set, if you have not.")
	}
	if size.Rhat() > roughRhat {
		warnings = append(warnings, fmt.Sprintf("%s is provisional: its chains disagree (R-hat %.2f).", subject, size.Rhat()))
	}
	return warnings
}
