package state

import (
	"math"
	"strconv"
)

// IsWindow reports whether the analysis on show is of a part of its logs.
func (s *State) IsWindow() bool {
	if s.fit == nil {
		return s.Inspection != nil && s.Inspection.Offset > 0
	}
	return s.fit.Read.From != "" || s.fit.Read.Until != ""
}

// refit analyses a stretch of what is on show, given in seconds after its first entry.
func (s *State) refit(from, until float64) Effect {
	if s.Inspection == nil || !(until > from) {
		return Effect{}
	}
	width := until - from
	s.Corrections.From = s.logTime(from, width)
	s.Corrections.Until = s.logTime(min(until, s.Inspection.Span+width/100), width)
	return s.apply()
}

// logTime counts from the logs' first entry, as From and Until do, and is good to a hundredth of width.
func (s *State) logTime(shown, width float64) string {
	decimals := min(max(2-int(math.Floor(math.Log10(width))), 0), 9)
	return strconv.FormatFloat(s.Inspection.Offset+max(shown, 0), 'f', decimals, 64)
}
