package state

import (
	"encoding/json"

	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/lab"
)

// Update applies an event. The lab is then set to whatever the screen lacks, so no event has to start or end its work.
func (s *State) Update(e Event) Effect {
	effect := s.apply(e)
	if wanted := s.wanted(); wanted != s.running {
		s.running = wanted
		s.Progress = 0
		effect.Run = &wanted
		effect.Only = ""
	}
	effect.Ticking = s.Sandbox != nil && s.Sandbox.Playing != ""
	return effect
}

func (s *State) apply(e Event) (effect Effect) {
	switch e.Type {
	case EventOpen:
		return s.open(e.Value)
	case EventFile:
		return s.openFile(e.Field, []byte(e.Value))
	case EventNarrow:
		s.Narrow = e.On
	case EventStill:
		s.Still = e.On
		if s.Still && s.Sandbox != nil {
			s.Sandbox.Playing = ""
		}
	case EventToggle:
		if s.Open == nil {
			s.Open = map[string]bool{}
		}
		s.Open[e.Field] = e.On
	case EventNews:
		return s.receive(e.Value)
	case EventRefused, EventBroke:
		s.fail(e.Value, e.Type == EventBroke)
	case ActionRetry:
		s.Failure = nil
	case ActionCopy:
		effect.Copy = s.link()
	case EventCopied:
		s.Copied = CopyRefused
		if e.On {
			s.Copied = CopyDone
		}
	case ActionDownload:
		if file, err := exercise.File(e.Field); err == nil {
			effect.SaveAs = e.Field + ".json"
			effect.Save = string(file)
		}
	default:
		return s.applyToScreen(e)
	}
	return effect
}

func (s *State) applyToScreen(e Event) (effect Effect) {
	if s.Attempt != nil {
		return s.Attempt.apply(e)
	}
	if s.Sandbox == nil {
		return effect
	}
	effect = s.Sandbox.apply(e)
	if effect.Replace != "" {
		s.Failure = nil
		s.Copied = ""
	} else if e.Type == ActionSample && s.Sandbox.IsSimulated() {
		s.Failure = nil
	}
	return effect
}

func (s *State) fail(reason string, broke bool) {
	s.Failure = &Failure{reason, broke}
	if b := s.Sandbox; b != nil && b.Sampling {
		b.forgetFit()
		b.Sampling = true // so that another try starts from the first sweep
	}
}

// receive takes news of the work that is running: the bridge passes on no other.
func (s *State) receive(text string) Effect {
	var news lab.News
	if err := json.Unmarshal([]byte(text), &news); err != nil {
		s.fail("the worker’s answer could not be read", true)
		return Effect{}
	}
	s.Progress = news.Fraction
	switch {
	case s.Sandbox != nil:
		return s.Sandbox.receive(&news, s.Still)
	case s.Attempt != nil:
		return s.Attempt.receive(&news)
	}
	return Effect{}
}
