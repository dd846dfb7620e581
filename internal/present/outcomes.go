package present

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

const succeeded = "ok"

var failureWords = map[string]string{"error": "ended in an error", "timeout": "timed out", "rejected": "turned away"}

// Failed counts the requests with any outcome but ok.
func Failed(outcomes map[string]int) (n int) {
	for outcome, requests := range outcomes {
		if outcome != succeeded {
			n += requests
		}
	}
	return n
}

// Failures says how many requests failed and how, and is empty if none did.
func Failures(r *engine.Result) string {
	failed := Failed(r.Outcomes)
	if failed == 0 {
		return ""
	}
	var ways []string
	for _, outcome := range slices.Sorted(maps.Keys(r.Outcomes)) {
		if outcome != succeeded {
			ways = append(ways, words.Count(r.Outcomes[outcome])+" "+cmp.Or(failureWords[outcome], outcome))
		}
	}
	return words.Count(failed) + " of " + words.Counted(failed+r.Outcomes[succeeded], "request") + " failed: " + strings.Join(ways, ", ") + "."
}

// HasFailed reports whether the log says that a request did not end well.
func HasFailed(r *engine.Request) bool { return r.Outcome != "" && r.Outcome != succeeded }

// Ending gives the log's own code for how a request ended, and the outcome where that adds to it:
// 200, 504 timeout, ok. It is empty if the log has neither.
func Ending(r *engine.Request) string {
	if r.Status == "" {
		return r.Outcome
	}
	if HasFailed(r) && !strings.EqualFold(r.Status, r.Outcome) {
		return r.Status + " " + r.Outcome
	}
	return r.Status
}

// Identity is a request's id, and in brackets what else the log says of it.
func Identity(r *engine.Request) string {
	labels := slices.DeleteFunc([]string{r.Class, Ending(r)}, func(label string) bool { return label == "" })
	if len(labels) == 0 {
		return r.ID
	}
	return r.ID + " (" + strings.Join(labels, ", ") + ")"
}
