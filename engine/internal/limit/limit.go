// Package limit holds the bounds on what the engine takes on, which docs/limits.md lists.
package limit

import (
	"runtime"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// A Limit is a largest size or count. It may be lower in a browser, where all
// of a worker's memory must fit in 32 bits, and often in less.
type Limit struct {
	command, browser int64
	bytes            bool
	excess, advice   string
}

const inBrowser = runtime.GOARCH == "wasm"

// Most returns the largest amount that is allowed.
func (l *Limit) Most() int64 {
	if inBrowser {
		return l.browser
	}
	return l.command
}

// Passed reports whether n is too much.
func (l *Limit) Passed(n int) bool { return int64(n) > l.Most() }

// Refusal returns the error for an amount that is known to be at least found.
func (l *Limit) Refusal(found float64) *fault.Input {
	return &fault.Input{Cause: l.cause(found, inBrowser)}
}

// Check returns nil unless n is too much.
func (l *Limit) Check(n int) error {
	if l.Passed(n) {
		return l.Refusal(float64(n))
	}
	return nil
}

// Lower sets the limit until restore is called, so that a test need not reach the real one.
func (l *Limit) Lower(most int64) (restore func()) {
	was := *l
	l.command, l.browser = most, most
	return func() { *l = was }
}

// cause has the two phrases by which ui/view/failure.go knows a refusal, and one that the command lifts.
func (l *Limit) cause(found float64, browser bool) string {
	most := l.spell(l.command)
	if browser && l.browser < l.command {
		most = l.spell(l.browser) + " in a browser"
		if found <= float64(l.command) {
			most += ", and the sojourn command goes further, to " + l.spell(l.command)
		}
	}
	text := l.excess + ": the limit is " + most
	if l.advice != "" {
		text += "; " + l.advice
	}
	return text
}

func (l *Limit) spell(n int64) string {
	switch {
	case l.bytes && n%gb == 0:
		return strconv.FormatInt(n/gb, 10) + " GB"
	case l.bytes && n%mb == 0:
		return strconv.FormatInt(n/mb, 10) + " MB"
	}
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if l.bytes {
		return digits + " bytes"
	}
	return digits
}
