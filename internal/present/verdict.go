package present

import (
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// Values of [engine.Result.Verdict] and [engine.QueueResult.Waits].
const (
	Problem = "problem"
	Unsure  = "unsure"
	AtLeast = "at_least"
)

// Verdict returns a finished result's in a sentence.
func Verdict(r *engine.Result) string {
	switch {
	case r.Verdict == "healthy":
		return "Verdict: healthy."
	case r.Verdict == Problem:
		return "Verdict: there is a problem, and the findings name it."
	case len(r.Findings) > 0:
		return "Verdict: unsure. The split into waiting and work may be off, so check the findings before you act."
	}
	return "Verdict: unsure, for the reasons in the summary."
}

// LowerBounds names the queues whose waiting is only known from below.
func LowerBounds(r *engine.Result) (names []string) {
	for _, q := range r.Queues {
		if q.Waits == AtLeast {
			names = append(names, q.Name)
		}
	}
	return names
}

// Sizes writes those of a pool whose size changed, as in 2→5. Of many it has the first and the last.
func Sizes(q engine.QueueResult) string {
	const most = 3
	var sizes []string
	for _, s := range q.ServersOverTime {
		sizes = append(sizes, strconv.Itoa(s.Servers))
	}
	if len(sizes) > most {
		sizes = []string{sizes[0], "…", sizes[len(sizes)-1]}
	}
	return strings.Join(sizes, "→")
}

// Replayed counts the pools that the model check replayed.
func Replayed(r *engine.Result) (n int) {
	for _, c := range r.Checks {
		if !IsDirect(r, c.Queue) {
			n++
		}
	}
	return n
}
