package state

import (
	"slices"
	"strings"
)

// A Tab is one view of an analysis.
type Tab int

// The tabs, in the order in which they are shown.
const (
	TabAnswer Tab = iota
	TabWhatIf
	TabCompare
	TabStatistics
	TabSetup
	TabExport
)

var tabNames = []string{"answer", "what-if", "before-and-after", "statistics", "setup", "export"}

// String is the tab's name in a URL.
func (t Tab) String() string { return tabNames[t] }

// Navigation is where the user is. The browser's history holds a [Place] for each step, and so nothing of a log.
type Navigation struct {
	Tab Tab
	// Away is set while the first screen shows in front of an analysis that is kept.
	Away bool
	// Forgotten is set where a link or a reload asked for an analysis that is gone.
	Forgotten bool

	runs  []run
	run   int // of those, the one on show, from 1
	moves int
	// arriving is set while the example of a link is fetched.
	arriving bool
}

// A run is all that it takes to repeat an analysis.
type run struct {
	logs        []File
	example     string
	settings    Settings
	corrections Corrections
}

// A Place is an entry of the browser's history.
type Place struct {
	Fragment string // of the URL
	Run      int
	// Moves counts the user's own steps. While it stays the same, an entry is amended and none is added.
	Moves int
}

// Place returns the entry for what is on show.
func (s *State) Place() Place {
	if s.Away || s.run == 0 && !s.arriving {
		return Place{Moves: s.moves}
	}
	return Place{Fragment: s.Link(s.Tab), Run: s.run, Moves: s.moves}
}

// Link returns the URL fragment of a tab. That of an example opens it anywhere.
func (s *State) Link(tab Tab) string {
	if s.Example != "" {
		return "#/example/" + s.Example + "/" + tab.String()
	}
	return "#/" + tab.String()
}

func parseLink(fragment string) (example string, tab Tab, ok bool) {
	rest, ok := strings.CutPrefix(fragment, "#/")
	if name, isExample := strings.CutPrefix(rest, "example/"); isExample {
		example, rest, _ = strings.Cut(name, "/")
	}
	return example, Tab(max(slices.Index(tabNames, rest), 0)), ok
}

// visit follows the browser to an entry. Its run is 0 if it is a new link, or older than this load of the page.
func (s *State) visit(fragment string, run int) Effect {
	example, tab, ok := parseLink(fragment)
	s.Tab = tab
	s.Away = false
	s.Forgotten = false
	s.arriving = false
	switch files := exampleFiles(example); {
	case !ok:
		s.Away = s.run > 0
	case run > 0 && run <= len(s.runs) && run != s.run:
		r := s.runs[run-1]
		s.run = run
		s.Logs = r.logs
		s.Example = r.example
		s.Settings = r.settings
		s.Corrections = r.corrections
		s.Preview = nil
		return s.analyse()
	case files != "" && (s.run == 0 || example != s.Example):
		s.Example = example
		s.arriving = true
		return Effect{Type: "open-example", Name: example, Text: files}
	default:
		s.Forgotten = s.run == 0
	}
	return Effect{}
}

// show goes to the tab of that name.
func (s *State) show(name string) {
	if tab := Tab(slices.Index(tabNames, name)); tab >= 0 && tab != s.Tab && s.run > 0 && s.Phase != Failed {
		s.Tab = tab
		s.moves++
	}
}

// remember gives the analysis that is about to start its own entry.
func (s *State) remember() {
	if !s.arriving {
		s.Tab = TabAnswer
		s.moves++
	}
	corrections := s.Corrections
	corrections.chosen = nil
	s.runs = append(s.runs, run{s.Logs, s.Example, s.Settings, corrections})
	s.run = len(s.runs)
	s.Away = false
	s.Forgotten = false
	s.arriving = false
}

// reset returns to the first screen. Back still leads to what was on show.
func (s *State) reset() Effect {
	next := Navigation{runs: s.runs, moves: s.moves}
	if s.run > 0 && !s.Away {
		next.moves++
	}
	*s = State{EngineReady: s.EngineReady, Width: s.Width, Editor: s.Editor, Navigation: next}
	return s.start()
}
