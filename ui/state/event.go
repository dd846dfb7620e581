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
	Difference *engine.Difference `json:"difference"`
	Saved      *SavedSettings     `json:"saved"`
	Run        int                `json:"run"`
	From       float64            `json:"from"`
	Until      float64            `json:"until"`
	Aliased    bool               `json:"aliased"`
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
	ActionExample         = "open-example"
	ActionWholeLog        = "whole-log"
	ActionSelect          = "select"
	ActionStateFacts      = "state-facts"
	ActionDownload        = "download"

	ActionSort       = "sort"
	ActionAllClasses = "all-classes"
	ActionMarkClass  = "mark-class"
	ActionColour     = "colour"

	ActionCompareFiles  = "compare-files"
	ActionCompareHalves = "compare-halves"
	ActionStopComparing = "stop-comparing"

	ActionEditFitted              = "edit-fitted"
	ActionAddQueue                = "add-queue"
	ActionRemoveQueue             = "remove-queue"
	ActionAddRoute                = "add-route"
	ActionRemoveRoute             = "remove-route"
	ActionAddClass                = "add-class"
	ActionRemoveClass             = "remove-class"
	ActionOwnRoutes               = "own-routes"
	ActionExportDraft             = "export-draft"
	ActionUseDraft                = "use-draft"
	ActionSimulate                = "simulate"
	ActionRemoveSimulatedSchedule = "remove-simulated-schedule"
)
