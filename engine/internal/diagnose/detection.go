package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/detect"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/internal/words"
)

// omissions says why a queue was not tested.
var omissions = [...]string{
	detect.TooFewJobs:      "too few requests",
	detect.CoarseClock:     "the log's clock is too coarse for such short requests; log the time to the millisecond or finer",
	detect.IncludesCalls:   "the logged times include calls to other logged queues, which would pass for something hidden",
	detect.NotAmongBusiest: fmt.Sprintf("only the %d busiest queues are searched", detect.MaxQueues),
}

// A Detection is what a search for hidden queues has learnt so far.
type Detection struct {
	Posterior *posterior.Posterior
	Search    *detect.Search // nil for a trace that is not complete
	Sizes     []*detect.Size // of the first of the groups found; nil for one that was not fitted
	Stated    bool           // one group was named, in place of a search
	Stopped   bool
}

// Names returns the names of queues.
func (d *Detection) Names(queues []int) (names []string) {
	for _, q := range queues {
		names = append(names, d.Posterior.Model.Queues[q].Name)
	}
	return names
}

// Size returns that of the i-th group found, or nil.
func (d *Detection) Size(i int) *detect.Size {
	if i >= len(d.Sizes) {
		return nil
	}
	return d.Sizes[i]
}

// Summary returns the answer in sentences.
func (d *Detection) Summary() (sentences []string) {
	if d.Search == nil || len(d.Search.Groups) == 0 {
		return []string{"Cannot tell whether a bottleneck is hidden: " + d.obstacle() + "."}
	}
	if len(d.Search.Found) == 0 {
		return d.nothingFound()
	}
	for i := range d.Search.Found {
		group := &d.Search.Found[i]
		sentences = append(sentences, d.evidence(group)...)
		if size := d.Size(i); size != nil {
			sentences = append(sentences, hiddenSize(size, group.Held)...)
		}
	}
	return sentences
}

// obstacle says why nothing was tested.
func (d *Detection) obstacle() string {
	switch {
	case len(d.Posterior.Trace.Queues) < 2:
		return "the trace has one queue, and the test compares queues with each other. Log which server took each request"
	case d.Search == nil:
		return "the test needs every request and all its times, and some are missing here. Requests that are not in a sample slow several queues at once, as a hidden bottleneck does"
	case d.Search.Stopped:
		return "the search was stopped before its verdict"
	case d.Search.Testable() < 2:
		return "fewer than two queues can be tested"
	case !d.Search.Comparable() && !d.Stated:
		return "the same requests visit all the queues that can be tested, and the search compares queues that serve different ones"
	}
	return "too few requests at different queues overlap in time"
}

func (d *Detection) nothingFound() []string {
	where := fmt.Sprintf("among the %d queues compared", d.Search.Compared())
	if d.Stated {
		where = "behind " + d.groupName(d.Search.Groups[0].Queues)
	}
	return []string{
		"No hidden bottleneck was found " + where + ".",
		"That rules out only one that is large enough to see. One that is lightly loaded takes many more requests to find.",
	}
}

// groupName names a group, as a tier if it is a whole one of three or more.
func (d *Detection) groupName(queues []int) string {
	all := d.Posterior.Model.Queues
	tier := all[queues[0]].Tier
	whole := true
	for q := range d.Posterior.Trace.Queues {
		whole = whole && slices.Contains(queues, q) == (all[q].Tier == tier)
	}
	switch {
	case whole && len(queues) >= 3:
		return fmt.Sprintf("the %d queues of %s", len(queues), tier)
	case len(queues) <= 4:
		return words.Series(d.Names(queues))
	}
	return words.List(d.Names(queues))
}

func (d *Detection) evidence(g *detect.Group) []string {
	const what = " for something that they share and the log does not show, such as a lock, a database or a disk."
	subject := "Requests at " + d.groupName(g.Queues)
	switch {
	case !g.Clear():
		return []string{
			subject + " may wait" + what,
			fmt.Sprintf("This is only a hint: with nothing hidden, up to 1 log in %.0f shows as much. A longer trace would settle it.", math.Exp(-g.LogP)),
		}
	case g.ByStage:
		return []string{
			subject + " seem to wait" + what,
			"The evidence is strong that each has an unlogged step, and weak that it is the same one. A longer trace would settle that.",
		}
	}
	return []string{subject + " wait" + what}
}

func hiddenSize(size *detect.Size, held bool) []string {
	busy := words.Ranged(words.Percent, size.Utilization.Mean, size.Utilization.Low, size.Utilization.High)
	sentences := []string{fmt.Sprintf("Taken as one server, it works %s on a request and is %s busy. A request waits %s for it.",
		timeRange(size.MeanService.Summary), busy, timeRange(size.MeanWait.Summary))}
	if held {
		sentences = append(sentences, "A request keeps its worker meanwhile, so those behind it wait too.")
	}
	return append(sentences, fmt.Sprintf("Removing it would save %s of the %s that a request spends at these queues.",
		timeRange(size.Gain.Summary), words.Duration(size.Response)))
}

// Notes returns what limits trust in the search, beyond what limits trust in its fit.
func (d *Detection) Notes() []fault.Note {
	if d.Search == nil {
		return nil
	}
	var n notes
	for omission, reason := range omissions {
		if queues := d.omitted(omission); queues != nil {
			n.add(fault.NotTested, "", "Not tested, at %s: %s.", words.List(d.Names(queues)), reason)
		}
	}
	if d.Search.Share < 1 {
		n.add(fault.Excerpt, "from", "The trace is long, so %.2g%% of it was searched, in evenly spread windows. Choose a stretch with --from and --until.", 100*d.Search.Share)
	}
	if d.Stated && d.Search.Testable() > 1 && !d.Search.Comparable() {
		n.add(fault.SameRequests, "group", "The same requests visit these queues. If a request that is slow at one is slow at another, that can pass for something shared.")
	}
	for i, size := range d.Sizes {
		if size != nil {
			n.hiddenSize("The size of what is hidden behind "+d.groupName(d.Search.Found[i].Queues), size)
		}
	}
	if d.Stopped && !d.Search.Stopped {
		n.add(fault.Stopped, "", "Stopped early: the verdict stands, but not everything was fitted.")
	}
	return n
}

// omitted returns the queues that were left out for one reason. The reason 0 is none.
func (d *Detection) omitted(omission int) (queues []int) {
	for q, o := range d.Search.Omitted {
		if o != 0 && int(o) == omission {
			queues = append(queues, q)
		}
	}
	return queues
}

func (n *notes) hiddenSize(subject string, size *detect.Size) {
	if size.Rough {
		n.add(fault.RoughSize, "", "%s is rough: their own waiting is not modelled where servers are shared, or held during logged calls.", subject)
	}
	if size.Pooled {
		n.add(fault.RoughSize, "set", "%s rests on their disciplines and servers, which a hidden queue can disguise. State them with --set, if you have not.", subject)
	}
	if size.Rhat() > looseRhat {
		n.add(fault.NotConverged, "", "%s is provisional: its chains disagree (R-hat %.2f).", subject, size.Rhat())
	}
}
