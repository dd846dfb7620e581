package state

// An Effect is what the bridge must do after an event. Its JSON is the Effect of bridge/messages.ts.
type Effect struct {
	// Type is "fit", which replaces any analysis under way; "stop"; "close"; "look-up", "open-example" or
	// "export", each of what Name says; "save", of Text as Name; "report"; "use-aliases" or "use-names";
	// "load-model", from File or else from the fit; "drop-forecast"; "drop-comparison"; or empty.
	Type string `json:"type"`
	Name string `json:"name,omitempty"`
	Text string `json:"text,omitempty"`
	File int    `json:"file,omitempty"`
	Fit  *Fit   `json:"fit,omitempty"`
	// Question goes into an analysis that is exported.
	Question *ForecastRequest `json:"question,omitempty"`
	Labels   bool             `json:"labels,omitempty"` // of a table that is exported

	// These, whatever the Type, each replace the one of their kind that is under way.
	Forecast *ForecastRequest `json:"forecast,omitempty"`
	Detect   *DetectRequest   `json:"detect,omitempty"`
	Compare  *CompareRequest  `json:"compare,omitempty"`
	Simulate *SimulateRequest `json:"simulate,omitempty"`

	// Only names the one section that changed, where the rest of the page did not.
	Only string `json:"only"`
}

// A Fit is the module's input and options, with files by their IDs. Zero means not given.
type Fit struct {
	Logs      []int       `json:"logs"`
	Model     int         `json:"model,omitempty"`
	ModelText string      `json:"modelText,omitempty"`
	Counts    int         `json:"counts,omitempty"`
	Options   Options     `json:"options"`
	Read      ReadOptions `json:"read"`
}

// The ids of the sections that can be redrawn alone.
const (
	SectionClasses    = "classes"
	SectionNetwork    = "network"
	SectionForecast   = "forecast"
	SectionHidden     = "hidden"
	SectionComparison = "comparison"
	SectionEditor     = "editor"
)
