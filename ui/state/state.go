// Package state holds what the page knows, and how events change it. It has no
// browser in it: what needs one comes back as an [Effect].
package state

import (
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
	Width float64
	Logs  []File
	// Example is the name of the one that the logs are, if any.
	Example  string
	Settings Settings
	// SettingsProblem says why the settings were last refused.
	SettingsProblem string
	// Preview is the start of a log. It stays while the same logs are read again.
	Preview     *Preview
	Corrections Corrections
	// CorrectionsProblem says why the corrections were last refused.
	CorrectionsProblem string
	// Aliases is the switch; see [State.NamesSettled].
	Aliases bool
	Labels  bool // the tables of requests are downloaded with them
	Editor  Editor
	Navigation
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
	// Logged is the result under the log's names, while Result has aliases.
	Logged *engine.Result
	// Saved is set if the log is a saved analysis.
	Saved    *SavedSettings
	Stopping bool
	Failure  *Failure
	// Broken says how the engine died after the result, which stands.
	Broken string
	// ReportWanted is set while a report waits for the forecast and the search.
	ReportWanted bool
	// DownloadProblem says why the last download failed; the result stands.
	DownloadProblem string
	Classes         ClassTable
	Lookup          Lookup
	WhatIf          WhatIf
	Hidden          Hidden
	Selection       Selection
	Comparison      Comparison
	// Open holds what the user opened or closed, by id, of the parts that are drawn only while open.
	Open map[string]bool

	fit *Fit // as it was asked for
}

// Shown is the phase of what is on show.
func (s *State) Shown() Phase {
	if s.Away {
		return Empty
	}
	return s.Phase
}

// HasEstimates reports whether the result has numbers worth showing.
func (a *Analysis) HasEstimates() bool {
	return a.Result != nil && (!HasChains(a.Result) || a.Result.Sweeps > 0)
}

// Answerable reports whether there is a finished fit to export and to compare.
func (s *State) Answerable() bool { return s.Phase == Done && s.HasEstimates() }

// CanBuildOn reports whether there is a finished fit to forecast from and to search.
func (s *State) CanBuildOn() bool { return s.Answerable() && !s.Result.Rough }

// HasChains reports whether chains make the result. A complete log needs none.
func HasChains(r *engine.Result) bool { return r.Inference == "chains" }
