// Package limit holds the bounds on what the engine takes on, which docs/limits.md lists.
package limit

import (
	"runtime"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/internal/words"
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
	return l.refusal(found, inBrowser)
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
	l.command = most
	l.browser = most
	return func() { *l = was }
}

func (l *Limit) refusal(found float64, browser bool) *fault.Input {
	code := fault.Limit
	most := l.spell(l.command)
	if browser && l.browser < l.command {
		most = l.spell(l.browser) + " in a browser"
		if found <= float64(l.command) {
			code = fault.BrowserLimit
			most += ", and the sojourn command goes further, to " + l.spell(l.command)
		}
	}
	text := l.excess + ": the limit is " + most
	if l.advice != "" {
		text += "; " + l.advice
	}
	return &fault.Input{Code: code, Cause: text}
}

func (l *Limit) spell(n int64) string {
	if l.bytes {
		return words.Bytes(n)
	}
	return words.Count(n)
}
