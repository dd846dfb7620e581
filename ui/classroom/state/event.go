package state

import "github.com/sojourn/sojourn/ui/classroom/lab"

// An Event is something that happened in the page. bridge/messages.ts mirrors it.
type Event struct {
	Type  string `json:"type"`
	Field string `json:"field"`
	Value string `json:"value"`
	On    bool   `json:"on"`
}

// The events that come from the browser and the lab.
const (
	EventOpen    = "open"    // Value is the address's fragment
	EventFile    = "file"    // Field is an exercise file's name, and Value its text
	EventEdit    = "edit"    // Field has Value; a checkbox is On
	EventToggle  = "toggle"  // the <details> with the id Field is open if On
	EventNarrow  = "narrow"  // if On
	EventStill   = "still"   // if On
	EventTick    = "tick"    // a tenth of a second has passed, while something plays
	EventCopied  = "copied"  // if On
	EventNews    = "news"    // Value is the JSON of a lab.News
	EventRefused = "refused" // the lab's work, for the reason in Value
	EventBroke   = "broke"   // the lab's worker, for the reason in Value
)

// The events that buttons and forms send. Field says which queue, player or exercise is meant.
const (
	ActionSelect    = "select"
	ActionAdd       = "add"
	ActionReplicate = "replicate"
	ActionRemove    = "remove"
	ActionPlay      = "play"
	ActionSample    = "sample"
	ActionReveal    = "reveal"
	ActionCheck     = "check"
	ActionRetry     = "retry"
	ActionCopy      = "copy"
	ActionDownload  = "download"
)

// The parts of a screen that can be rendered alone, by id.
const (
	SectionProgress = "progress"
	SectionStage    = "stage"
	SectionDraws    = "draws"
)

// The headings that take the focus, by id.
const (
	HeadingScreen = "title"
	HeadingMarks  = "prediction-title"
)

// An Effect is what the bridge is to do after an event.
type Effect struct {
	// Run replaces the lab's work. The zero request only ends it.
	Run *lab.Request
	// Replace and Push put a fragment in the address, and Copy puts its link on the clipboard.
	Replace, Push, Copy string
	// SaveAs names a file to download, and Save is its text.
	SaveAs, Save string

	Only    string // the one section that changed, if no other did
	Focus   string
	Ticking bool // something plays
}
