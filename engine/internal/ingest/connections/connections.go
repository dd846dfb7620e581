// Package connections finds the endpoints whose lines are streams or long polls, where no status says so.
//
// Such a line lasts long and holds no worker. A slow endpoint lasts long too, so something more must speak for
// it: its name, a time limit at which it gives up, or a pool that fills without it. Evidence that other
// requests wait behind it overrules all three.
package connections

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// A class lasts if a quarter of its lines take this many seconds. Long polls give up after 20 to 60.
	lasting = 10.0
	// They must also take this many times as long as other requests do, or the whole system is just slow.
	outlasting = 20.0
	// A name that a slow query could have too counts only from this many seconds on.
	longerThanQueries = 60.0
	// Each suspect costs a pass over the log, and few sites have several kinds of connection.
	mostSuspects = 8
)

// A suspect is a class that lasts.
type suspect struct {
	class  int32
	total  float64 // of its times
	hinted bool    // by its name or its time limit
}

// Find returns the classes that are connections, other than those that are stated to be requests.
func Find(t *trace.Trace, stated []string) (found []int32) {
	classes := t.Classes()
	if classes == nil {
		return nil
	}
	suspects := findSuspects(t, classes, stated)
	ignored := make([]bool, len(classes.Values)) // as holding no worker
	if static := slices.Index(classes.Values, trace.StaticClass); static >= 0 {
		ignored[static] = true
	}
	for _, s := range suspects {
		ignored[s.class] = s.hinted
	}
	for _, s := range suspects {
		var e evidence
		if t.Complete() { // hidden requests would look like a pool that fills
			e = weigh(t, classes, s.class, ignored)
		}
		// Stamps in whole seconds blur who overtook whom, and so make waits where there were none.
		ignored[s.class] = !e.holds && (s.hinted || e.apart && t.Leeways == nil)
		if ignored[s.class] {
			found = append(found, s.class)
		}
	}
	return found
}

// findSuspects returns those with a hint first, and then those with the most time.
func findSuspects(t *trace.Trace, classes *trace.Label, stated []string) (suspects []suspect) {
	times := lastingTimes(t, classes)
	if times == nil {
		return nil
	}
	usual := usualTime(t, func(task int) bool { return times[classes.Of[task]] == nil })
	for class, own := range times {
		name := classes.Values[class]
		method, isRoute := classify.IsRoute(name)
		// A job of low priority lasts and holds no worker either, so only routes are suspected.
		if own == nil || !isRoute || slices.Contains(stated, name) {
			continue
		}
		slices.Sort(own)
		long := own[len(own)*3/4]
		reads := method == "" || method == "GET"
		s := suspect{class: int32(class)}
		s.hinted = classify.NamesConnection(name) || reads && (long >= longerThanQueries && classify.MayNameConnection(name) || givesUp(own))
		for _, x := range own {
			s.total += x
		}
		if long >= outlasting*usual && (s.hinted || reads) {
			suspects = append(suspects, s)
		}
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int {
		return cmp.Or(cmp.Compare(rank(b.hinted), rank(a.hinted)), cmp.Compare(b.total, a.total))
	})
	return suspects[:min(len(suspects), mostSuspects)]
}

func rank(b bool) int {
	if b {
		return 1
	}
	return 0
}

// lastingTimes returns, for each class that lasts, its times. It is nil if none does. A request that
// a server gave up on is a hung one, and does not count as lasting.
func lastingTimes(t *trace.Trace, classes *trace.Label) (times [][]float64) {
	outcomes := t.Label(trace.OutcomeLabel)
	statuses := t.Label(trace.StatusLabel)
	all := make([]int, len(classes.Values))
	long := make([]int, len(classes.Values))
	for task, class := range classes.Of {
		all[class]++
		if t.Response(task) >= lasting && (!outcomes.Has(task) || outcomes.Is(task, trace.OK) || statuses.Is(task, "499")) {
			long[class]++
		}
	}
	for task, class := range classes.Of {
		if 4*long[class] <= all[class] {
			continue
		}
		if times == nil {
			times = make([][]float64, len(all))
		}
		times[class] = append(times[class], t.Response(task))
	}
	return times
}

// usualTime returns the median response of some tasks, less those that a proxy answered. It is infinite if there are none.
func usualTime(t *trace.Trace, among func(task int) bool) float64 {
	var times []float64
	for task := range t.Tasks() {
		if among(task) && t.Response(task) > instant {
			times = append(times, t.Response(task))
		}
	}
	if times == nil {
		return math.Inf(1)
	}
	slices.Sort(times)
	return times[len(times)/2]
}

// givesUp reports whether sorted times pile up at a round limit, as those of a long poll with no news do.
// Work whose time varies by a tenth would put 4% of them so close together.
func givesUp(times []float64) bool {
	const step, shortest, fewest = 5.0, 20.0, 5
	limit := step * math.Floor(times[len(times)*9/10]/step+0.01)
	first, _ := slices.BinarySearch(times, limit*0.998)
	end, _ := slices.BinarySearch(times, limit*1.01)
	return limit >= shortest && end-first >= fewest && 4*(end-first) >= len(times)
}
