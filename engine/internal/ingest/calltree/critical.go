package calltree

import "cmp"

// markCritical extends the critical path from a visit into its calls. It walks back
// from the visit's end: to the call that returned last, then to what held up that
// call's start. That is a call which had just returned, or else one still running.
func markCritical(v *visit, calls []*visit) {
	if !v.onPath {
		return
	}
	end := func(call *visit) int64 { return min(call.awaited.until, v.until) }
	sortBy(calls, func(x, y **visit) int {
		a := *x
		b := *y
		return cmp.Or(cmp.Compare(end(b), end(a)), cmp.Compare(a.awaited.from, b.awaited.from))
	})
	var running *visit // the earliest to start among the calls that end after the cursor
	for cursor := v.critical.until; cursor > v.critical.from; {
		for ; len(calls) > 0 && end(calls[0]) > cursor; calls = calls[1:] {
			if running == nil || calls[0].awaited.from < running.awaited.from {
				running = calls[0]
			}
		}
		next := running
		justReturned := len(calls) > 0 && end(calls[0]) >= cursor-slack
		if justReturned || running == nil || running.awaited.from >= cursor {
			if len(calls) == 0 {
				return
			}
			next = calls[0]
			calls = calls[1:]
		}
		next.critical = next.awaited.within(interval{v.critical.from, cursor})
		next.onPath = next.critical.from <= next.critical.until
		cursor = min(cursor, next.awaited.from)
	}
}

// criticalShare returns how much of a piece of the visit is on the critical path.
func (v *visit) criticalShare(piece interval) float32 {
	common := piece.within(v.critical)
	switch {
	case !v.onPath || common.from > common.until:
		return 0
	case piece.length() == 0:
		return 1
	}
	return float32(float64(common.length()) / float64(piece.length()))
}
