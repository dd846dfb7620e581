package state

import (
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/link"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// open shows what a fragment names.
func (s *State) open(fragment string) (effect Effect) {
	first := !s.started
	fromSandbox := s.Sandbox != nil
	if first {
		s.started = true
		s.attempts = map[string]*Attempt{}
		s.latest = map[string]*Attempt{}
	}
	if fromSandbox {
		s.Sandbox.leave()
	}
	s.Sandbox = nil
	s.Attempt = nil
	s.Failure = nil
	s.Refusal = ""
	s.FileProblem = ""
	s.Copied = ""
	switch place, err := link.Parse(fragment); {
	case err != nil:
		s.Refusal = err.Error()
	case place.Sandbox != nil:
		if s.lastSandbox == nil || s.lastSandbox.Link != fragment {
			s.lastSandbox = &Sandbox{Setup: *place.Sandbox, Link: fragment}
		}
		s.Sandbox = s.lastSandbox
	case place.Exercise != nil:
		s.openExercise(&place)
	}
	if !first && (!fromSandbox || s.Sandbox == nil) {
		effect.Focus = HeadingScreen
	}
	return effect
}

func (s *State) openExercise(place *link.Place) {
	exact := place.WithSeed(place.Exercise.Seed)
	if s.attempts[exact] == nil {
		s.attempts[exact] = &Attempt{Place: place, Link: exact, Answers: make([]string, len(place.Exercise.Questions))}
	}
	s.Attempt = s.attempts[exact]
	s.latest[place.Name] = s.Attempt
}

// openFile turns a teacher's file into a link, and follows it.
func (s *State) openFile(name string, file []byte) Effect {
	if network.IsModel(file) {
		return s.openModel(name, file)
	}
	// The file is read as it is first, so that an error names the teacher's own line.
	if _, err := exercise.Parse(file); err != nil {
		return s.refuseFile(name, err)
	}
	fragment := link.ToFile(file)
	effect := s.open(fragment)
	if s.Attempt != nil {
		s.Attempt.FileName = name
	}
	effect.Push = fragment
	return effect
}

// openModel puts a model file in the sandbox.
func (s *State) openModel(name string, file []byte) Effect {
	setup, err := network.Open(file)
	if err != nil {
		return s.refuseFile(name, err)
	}
	fragment := link.ToSandbox(setup)
	// The link holds the model with its classes folded, and so cannot tell that it had any.
	s.lastSandbox = &Sandbox{Setup: *setup, Link: fragment}
	effect := s.open(fragment)
	effect.Push = fragment
	return effect
}

func (s *State) refuseFile(name string, err error) Effect {
	s.FileProblem = name + " cannot be used: " + err.Error()
	return Effect{}
}

// link is the fragment that reproduces the screen.
func (s *State) link() string {
	switch {
	case s.Sandbox != nil:
		return s.Sandbox.Link
	case s.Attempt != nil:
		return s.Attempt.Link
	}
	return ""
}
