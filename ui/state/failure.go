package state

import (
	"strconv"
	"strings"
)

// A Failure mirrors the module's.
type Failure struct {
	Kind   string `json:"kind"` // input, option or engine
	Reason string `json:"reason"`
	File   string `json:"file"`
	Line   int    `json:"line"`
	Code   string `json:"code"`
	Option string `json:"option"` // the command's flag that it concerns, without dashes
}

// PastLimit reports whether something was larger than the engine takes on.
func (f *Failure) PastLimit() bool { return f.Code == "limit" || f.WithinCommandsLimit() }

// WithinCommandsLimit reports whether it was too large only for a browser.
func (f *Failure) WithinCommandsLimit() bool { return f.Code == "browser_limit" }

func (f *Failure) String() string {
	if place := f.Place(); place != "" {
		return "in " + place + ": " + f.Reason
	}
	return f.Reason
}

// Place names the file and the line at fault, if any.
func (f *Failure) Place() string {
	if f.Line == 0 {
		return f.File
	}
	return strings.TrimPrefix(f.File+", line "+strconv.Itoa(f.Line), ", ")
}
