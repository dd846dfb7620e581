package state

import "github.com/sojourn/sojourn/engine"

// choose takes files for a settings field or, with no field, a drop of logs, a
// model file, or both.
func (s *State) choose(field string, files []File, example string) Effect {
	var logs []File
	var model *File
	for _, file := range files {
		switch {
		case field == FieldCounts:
			s.Settings.Counts = &file
		case field == FieldModel || engine.IsModel(file.Head):
			if model != nil {
				return s.refuse(Failure{Kind: "input", File: file.Name, Reason: "only one model file can be used, and " + model.Name + " is one too", Option: "model"})
			}
			model = &file
		default:
			logs = append(logs, file)
		}
	}
	if len(logs) > 0 {
		if s.settingsSpent {
			s.Settings = Settings{Run: s.Settings.Run}
		}
		s.Logs = logs
		s.Example = example
		s.Preview = nil
		s.Corrections = Corrections{}
	}
	if model != nil {
		s.Settings.Model = model
	}
	return s.start()
}

// apply checks both forms first: a slip in one must not cost the result on show.
func (s *State) apply() Effect {
	if _, err := s.Settings.options(); err != nil {
		s.SettingsProblem = err.Error()
	} else if err := s.settleRoles(); err != nil {
		s.CorrectionsProblem = err.Error()
	} else {
		return s.start()
	}
	s.show(TabSetup.String())
	return Effect{}
}

// start analyses the logs afresh, or shows the first screen if there are none.
func (s *State) start() Effect {
	if len(s.Logs) > 0 {
		s.remember()
		return s.analyse()
	}
	s.Phase = Loading
	s.Analysis = Analysis{}
	s.SettingsProblem = ""
	if s.EngineReady {
		s.Phase = Empty
	}
	return Effect{Type: "close"}
}

func (s *State) analyse() Effect {
	s.SettingsProblem = ""
	s.CorrectionsProblem = ""
	options, err := s.Settings.options()
	if err != nil {
		return s.refuse(Failure{Kind: "option", Reason: err.Error()})
	}
	fit := &Fit{Logs: ids(s.Logs), Counts: s.Settings.Counts.id(), Options: options, Read: s.Corrections.options()}
	if model := s.Settings.Model; model != nil {
		fit.Model = model.ID
		fit.ModelText = model.text
	}
	s.Phase = Reading
	s.Analysis = Analysis{fit: fit}
	s.settingsSpent = true
	return Effect{Type: "fit", Fit: fit}
}

func (s *State) refuse(failure Failure) Effect {
	s.Phase = Failed
	s.Analysis = Analysis{Failure: &failure}
	s.Away = false
	return Effect{Type: "close"}
}

// finish ends the fit, and starts what follows it unasked.
func (s *State) finish() Effect {
	s.Phase = Done
	if !s.Answerable() {
		return Effect{}
	}
	var question ForecastRequest
	if s.Saved != nil {
		question = s.Saved.Forecast
	}
	s.WhatIf.restore(question, s.Result)
	if s.Aliases {
		return s.askForNames()
	}
	return s.inquire(false)
}

// inquire starts the search, if it is wanted or the log is small.
func (s *State) inquire(search bool) (effect Effect) {
	if s.CanBuildOn() && (search || s.Inspection.Jobs <= maxJobsUnasked) {
		effect.Detect = s.Hidden.search()
	}
	return effect
}

// Finished is the state of an analysis that was made elsewhere, for its report. The forecast and the
// detection may be nil.
func Finished(logs []File, in engine.Inspection, r *engine.Result, f *engine.Forecast, d *engine.Detection) *State {
	s := &State{Phase: Done, Logs: logs, Analysis: Analysis{Inspection: &in, Result: r}}
	s.Hidden.Search.Detection = d
	if f != nil {
		s.WhatIf.asked.Load = 1
		s.WhatIf.record(f, true)
	}
	return s
}
