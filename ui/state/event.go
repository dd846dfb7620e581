package state

import "github.com/sojourn/sojourn/engine"

// An Event is something that happened. Its Type says which other fields are
// set; bridge/messages.ts lists them.
type Event struct {
	Type       string             `json:"type"`
	Field      string             `json:"field"`
	Value      string             `json:"value"`
	Files      []File             `json:"files"`
	Fraction   float64            `json:"fraction"`
	Preview    *Preview           `json:"preview"`
	Inspection *engine.Inspection `json:"inspection"`
	Progress   engine.Progress    `json:"progress"`
	Result     *engine.Result     `json:"result"`
	Request    *engine.Request    `json:"request"`
	Forecast   *engine.Forecast   `json:"forecast"`
	Detection  *engine.Detection  `json:"detection"`
	Open       bool               `json:"open"`
	Width      float64            `json:"width"`
	Failure    *Failure           `json:"failure"`
}

// The events that a view sends by naming one in a data-action attribute.
const (
	ActionApply           = "apply"
	ActionStop            = "stop"
	ActionReset           = "reset"
	ActionRemoveModel     = "remove-model"
	ActionRemoveCounts    = "remove-counts"
	ActionUndoCorrections = "undo-corrections"
	ActionLookUp          = "look-up"
	ActionForecast        = "ask-forecast"
	ActionMore            = "more"
	ActionFewer           = "fewer"
	ActionAddServers      = "add-servers"
	ActionUndoChanges     = "undo-changes"
	ActionRemoveSchedule  = "remove-schedule"
	ActionSearch          = "search"
	ActionTestGroup       = "test-group"
)

// The ids of the sections that can be redrawn alone.
const (
	SectionNetwork  = "network"
	SectionForecast = "forecast"
	SectionHidden   = "hidden"
)

// An Effect is what the bridge must do after an event.
type Effect struct {
	// Type is "fit", which replaces any analysis under way; "stop"; "look-up"; "drop-forecast"; "close"; or empty.
	Type string
	// The files of a fit, by ID.
	Logs    []int
	Model   int
	Counts  int
	Options Options
	Read    ReadOptions
	// RequestID is the request to look up.
	RequestID string
	// Forecast and Detect, whatever the Type, each replace the one of their kind that is under way.
	Forecast *ForecastRequest
	Detect   *DetectRequest
	// Only names the one section that changed, where the rest of the page did not.
	Only string
}
