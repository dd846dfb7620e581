// Package state holds what the classroom shows, and how events change it. It has no browser in it.
package state

import (
	"github.com/sojourn/sojourn/ui/classroom/lab"
)

// State is the whole classroom. With no Sandbox, Attempt or Refusal, it shows the first screen.
type State struct {
	Sandbox *Sandbox
	Attempt *Attempt
	Refusal string // why the address cannot be opened

	Progress float64  // of the lab's work
	Failure  *Failure // of the lab's work

	FileProblem string // why the exercise file that was chosen cannot be used
	Copied      string // CopyDone or CopyRefused, until the next change
	Open        map[string]bool
	Narrow      bool // the page is as narrow as a phone
	Still       bool // the user prefers reduced motion

	started bool
	running lab.Request
	// What was left is kept while the page lives, so that Back returns to it as it was.
	lastSandbox *Sandbox
	attempts    map[string]*Attempt
	latest      map[string]*Attempt // by the name of an exercise that comes with the page
}

// A Failure is work that was refused, or that broke off and can be tried again.
type Failure struct {
	Reason string
	Broke  bool
}

// How copying the link went.
const (
	CopyDone    = "done"
	CopyRefused = "refused"
)

// Phase is the page's data-state.
func (s *State) Phase() string {
	switch {
	case !s.started:
		return "loading"
	case s.Refusal != "" || s.FileProblem != "" || s.Failure != nil:
		return "error"
	case s.running.Link != "":
		return "running"
	case s.Sandbox != nil && s.Sandbox.Outcome != nil, s.Attempt != nil && s.Attempt.Marks != nil:
		return "done"
	case s.Sandbox != nil, s.Attempt != nil:
		return "ready"
	}
	return "empty"
}

// Latest returns the attempt that was last opened at an exercise that comes with the page, or nil.
func (s *State) Latest(name string) *Attempt { return s.latest[name] }

// SandboxLink leads back to the sandbox as it was left.
func (s *State) SandboxLink() string {
	if s.lastSandbox != nil {
		return s.lastSandbox.Link
	}
	return Presets()[0].Link
}

// wanted is the work that the screen lacks, or the zero request.
func (s *State) wanted() lab.Request {
	switch b, a := s.Sandbox, s.Attempt; {
	case s.Failure != nil:
	case b != nil && !b.IsSimulated():
		return lab.Request{Link: b.Link}
	case b != nil && b.Sampling:
		return lab.Request{Link: b.Link, Infer: true}
	case a != nil && a.Outcome == nil:
		return lab.Request{Link: a.Link}
	}
	return lab.Request{}
}
