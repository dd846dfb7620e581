package state

import "github.com/sojourn/sojourn/engine"

// Update applies an event.
func (s *State) Update(e Event) Effect {
	if effect, taken := s.updatePanels(e); taken {
		return effect
	}
	switch e.Type {
	case "done":
		return s.finish()
	case "resize":
		s.Width = e.Width
		return Effect{Only: SectionNetwork}
	case "files":
		return s.choose(e.Field, e.Files)
	case "example":
		s.Settings = Settings{}
		return s.choose("", e.Files)
	case "edit":
		s.edit(e.Field, e.Value)
	case "suggest":
		s.edit(FieldFacts, withFacts(s.Settings.Facts, e.Value))
	case ActionLookUp:
		return s.Lookup.ask()
	case ActionApply:
		return s.apply()
	case ActionUndoCorrections:
		s.Corrections = Corrections{}
		return s.start()
	case ActionRemoveModel:
		s.Settings.Model = nil
		return s.start()
	case ActionRemoveCounts:
		s.Settings.Counts = nil
		return s.start()
	case ActionStop:
		s.Stopping = true
		return Effect{Type: "stop"}
	case ActionReset:
		*s = State{EngineReady: s.EngineReady, Width: s.Width}
		return s.start()
	default:
		s.record(e)
	}
	return Effect{}
}

// updatePanels offers an event to the panels that question a finished fit.
func (s *State) updatePanels(e Event) (_ Effect, taken bool) {
	if !s.Answerable() {
		return Effect{}, false
	}
	if effect, mine := s.WhatIf.update(e, s.Result); mine {
		effect.Only = SectionForecast
		return effect, true
	}
	return s.Hidden.update(e)
}

// finish ends the fit, and starts what follows it unasked.
func (s *State) finish() Effect {
	if s.Phase = Done; !s.Answerable() {
		return Effect{}
	}
	s.WhatIf.Traffic.Factor = "1"
	effect := s.WhatIf.ask(s.Result)
	if s.Inspection.Jobs <= maxJobsUnasked {
		effect.Detect = s.Hidden.search()
	}
	return effect
}

func (s *State) edit(field, value string) {
	if field == FieldRequestID {
		s.Lookup.ID = value
		return
	}
	if s.Corrections.edit(field, value, s.Preview) {
		s.CorrectionsProblem = ""
		return
	}
	s.Settings.edit(field, value)
	s.settingsSpent, s.SettingsProblem = false, ""
}

// apply checks both forms first: a slip in one must not cost the result on show.
func (s *State) apply() Effect {
	if _, err := s.Settings.options(); err != nil {
		s.SettingsProblem = err.Error()
		return Effect{}
	}
	if err := s.settleRoles(); err != nil {
		s.CorrectionsProblem = err.Error()
		return Effect{}
	}
	return s.start()
}

// record applies news from the module.
func (s *State) record(e Event) {
	switch e.Type {
	case "ready":
		s.EngineReady = true
		if s.Phase == Loading {
			s.Phase = Empty
		}
	case "reading":
		s.ReadFraction = e.Fraction
	case "preview":
		if len(e.Preview.Lines) > 0 { // an empty file has nothing to correct
			s.Preview = e.Preview
		}
	case "read":
		s.Phase, s.Inspection = Running, e.Inspection
	case "update":
		s.Progress, s.Result = e.Progress, e.Result
	case "toggle":
		if s.Open == nil {
			s.Open = map[string]bool{}
		}
		s.Open[e.Field] = e.Open
	case "failed":
		s.Phase, s.Analysis = Failed, Analysis{Failure: e.Failure}
	case "found":
		s.Lookup.Found, s.Lookup.Problem = e.Request, ""
	case "not-found":
		s.Lookup.Found, s.Lookup.Problem = nil, e.Failure.Reason
	case "download-failed":
		s.DownloadProblem = e.Failure.Reason
	}
}

// choose takes files for a settings field or, with no field, a drop of logs, a
// model file, or both.
func (s *State) choose(field string, files []File) Effect {
	var logs []File
	var model *File
	for _, file := range files {
		switch {
		case field == FieldCounts:
			s.Settings.Counts = &file
		case field == FieldModel || engine.IsModel(file.Head):
			if model != nil {
				return s.refuse(Failure{Kind: "input", File: file.Name, Reason: "only one model file can be used, and " + model.Name + " is one too"})
			}
			model = &file
		default:
			logs = append(logs, file)
		}
	}
	if len(logs) > 0 {
		if s.settingsSpent {
			s.Settings = Settings{TimeLimit: s.Settings.TimeLimit}
		}
		s.Logs, s.Preview, s.Corrections = logs, nil, Corrections{}
	}
	if model != nil {
		s.Settings.Model = model
	}
	return s.start()
}

// start analyses the logs afresh, or shows the first screen if there are none.
func (s *State) start() Effect {
	s.Analysis, s.SettingsProblem, s.CorrectionsProblem = Analysis{}, "", ""
	if len(s.Logs) == 0 {
		s.Phase = Loading
		if s.EngineReady {
			s.Phase = Empty
		}
		return Effect{Type: "close"}
	}
	options, err := s.Settings.options()
	if err != nil {
		return s.refuse(Failure{Kind: "option", Reason: err.Error()})
	}
	s.Phase, s.settingsSpent = Reading, true
	effect := Effect{Type: "fit", Model: s.Settings.Model.id(), Counts: s.Settings.Counts.id(), Options: options, Read: s.Corrections.options()}
	for _, log := range s.Logs {
		effect.Logs = append(effect.Logs, log.ID)
	}
	return effect
}

func (s *State) refuse(failure Failure) Effect {
	s.Phase, s.Analysis = Failed, Analysis{Failure: &failure}
	return Effect{Type: "close"}
}

func (f *File) id() int {
	if f == nil {
		return 0
	}
	return f.ID
}
