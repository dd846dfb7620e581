// Package state holds what the page knows, and how events change it. It has no
// browser in it: what needs one comes back as an [Effect].
package state

import (
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// A Phase is the value of <body data-state>.
type Phase int

// The phases, in the order in which an analysis passes through them.
const (
	Loading Phase = iota
	Empty
	Reading
	Running
	Done
	Failed
)

func (p Phase) String() string {
	return [...]string{"loading", "empty", "reading", "running", "done", "error"}[p]
}

// State is all that the views are drawn from. Its zero value is the first screen.
type State struct {
	Phase       Phase
	EngineReady bool
	// Width is the page's, in pixels; 0 where there is no window.
	Width    float64
	Logs     []File
	Settings Settings
	// SettingsProblem says why the settings were last refused.
	SettingsProblem string
	// Preview is the start of a log. It stays while the same logs are read again.
	Preview     *Preview
	Corrections Corrections
	// CorrectionsProblem says why the corrections were last refused.
	CorrectionsProblem string
	Analysis

	// settingsSpent is set while the settings are those that the logs were
	// analysed with. They then describe those logs, and the next start afresh.
	settingsSpent bool
}

// An Analysis is what is known so far about the current logs.
type Analysis struct {
	ReadFraction float64
	Inspection   *engine.Inspection
	Progress     engine.Progress
	Result       *engine.Result
	Stopping     bool
	Failure      *Failure
	// DownloadProblem says why the last download failed; the result stands.
	DownloadProblem string
	Lookup          Lookup
	WhatIf          WhatIf
	Hidden          Hidden
	// Open holds what the user opened or closed, by id, of the parts that are drawn only while open.
	Open map[string]bool
}

// A File stands for one that the bridge holds.
type File struct {
	ID   int    `json:"id"` // from 1
	Name string `json:"name"`
	Head []byte `json:"head"` // the first 64 KB
}

// A Failure mirrors the module's.
type Failure struct {
	Kind   string `json:"kind"` // input, option or engine
	Reason string `json:"reason"`
	File   string `json:"file"`
	Line   int    `json:"line"`
}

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

// HasEstimates reports whether the result has numbers worth showing.
func (a *Analysis) HasEstimates() bool {
	return a.Result != nil && (!HasChains(a.Result) || a.Result.Sweeps > 0)
}

// Answerable reports whether there is a finished fit to forecast from and to search.
func (s *State) Answerable() bool { return s.Phase == Done && s.HasEstimates() }

// HasChains reports whether chains make the result. A complete log needs none.
func HasChains(r *engine.Result) bool {
	return r.Stop != engine.StopExact && r.Stop != engine.StopImputed
}
