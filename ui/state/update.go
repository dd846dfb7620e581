package state

// Update applies an event.
func (s *State) Update(e Event) Effect {
	effect := s.update(e)
	// Whichever panel learns that the worker is gone, only a new analysis helps.
	if s.Phase == Done && e.Failure != nil && e.Failure.Kind == "engine" {
		s.Broken = e.Failure.Reason
		effect.Only = ""
	}
	// A forecast takes seconds to refine, so none starts until something shows it.
	if s.CanBuildOn() && s.NamesSettled() && s.WhatIf.Stage == "" && (s.Tab == TabWhatIf || s.ReportWanted) {
		effect.Forecast = s.WhatIf.ask(s.Result).Forecast
	}
	if effect.Type == "" && s.reportIsDue() {
		s.ReportWanted = false
		effect.Type = "report"
		effect.Name = "sojourn-report.html"
		effect.Only = ""
	}
	return effect
}

func (s *State) update(e Event) Effect {
	if effect, taken := s.Classes.update(e, s.Result); taken {
		return effect
	}
	if effect, taken := s.updatePanels(e); taken {
		return effect
	}
	switch e.Type {
	case "done":
		return s.finish()
	case "renamed":
		return s.rename(e.Result, e.Aliased)
	case "resize":
		s.Width = e.Width // the diagrams follow it
	case "visit":
		return s.visit(e.Value, e.Run)
	case "show":
		s.show(e.Value)
	case "files":
		return s.choose(e.Field, e.Files, "")
	case "example":
		s.Settings = Settings{}
		return s.choose("", e.Files, e.Field)
	case "edit":
		return s.edit(e.Field, e.Value)
	case "suggest":
		return s.edit(FieldFacts, withFacts(s.Settings.Facts, splitFacts(e.Value)...))
	case "window":
		return s.refit(e.From, e.Until)
	default:
		s.record(e)
		return s.act(e)
	}
	return Effect{}
}

// act applies what a button or a form asks.
func (s *State) act(e Event) Effect {
	switch e.Type {
	case ActionExample:
		return Effect{Type: "open-example", Name: e.Field, Text: exampleFiles(e.Field)}
	case ActionLookUp:
		return s.Lookup.ask(e.Field)
	case ActionDownload:
		return s.download(e.Field)
	case ActionSelect:
		s.selectQueue(e.Field)
		return Effect{Only: SectionNetwork}
	case ActionStateFacts:
		return s.stateFacts()
	case ActionUseDraft:
		return s.useDraft()
	case ActionApply:
		return s.apply()
	case ActionWholeLog:
		s.Corrections.From = ""
		s.Corrections.Until = ""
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
		return s.reset()
	}
	return Effect{}
}

// updatePanels offers an event to the editor, and to the panels that question a finished fit.
func (s *State) updatePanels(e Event) (_ Effect, taken bool) {
	if effect, mine := s.Editor.update(e); mine || !s.Answerable() {
		return effect, mine
	}
	if effect, mine := s.WhatIf.update(e, s.Result); mine {
		effect.Only = SectionForecast
		return effect, true
	}
	if effect, mine := s.updateComparison(e); mine {
		return effect, true
	}
	return s.Hidden.update(e)
}

func (s *State) edit(field, value string) Effect {
	setting, fact := s.Settings.text(field), s.Selection.text(field)
	switch {
	case field == FieldAliases:
		s.Aliases = value != ""
		return s.askForNames()
	case field == FieldLabels:
		s.Labels = value != ""
	case field == FieldRequestID:
		s.Lookup.ID = value
	case fact != nil:
		*fact = value
		s.Selection.Problem = ""
		return Effect{Only: SectionNetwork}
	case setting != nil:
		*setting = value
		s.settingsSpent = false
		s.SettingsProblem = ""
	case s.Corrections.edit(field, value, s.Preview):
		s.CorrectionsProblem = ""
	}
	return Effect{}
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
		s.Phase = Running
		s.Inspection = e.Inspection
	case "saved":
		s.Saved = e.Saved
	case "fitting":
		s.Progress.Fraction = e.Fraction
	case "update":
		s.Progress = e.Progress
		s.Result = e.Result
		s.Classes.follow(e.Result)
	case "toggle":
		if s.Open == nil {
			s.Open = map[string]bool{}
		}
		s.Open[e.Field] = e.Open
	case "failed":
		s.Phase = Failed
		s.Analysis = Analysis{Failure: e.Failure}
		s.arriving = false
	case "found":
		s.Lookup.Found = e.Request
		s.Lookup.Problem = ""
	case "not-found":
		s.Lookup.Found = nil
		s.Lookup.Problem = e.Failure.Reason
	case "download-failed":
		s.DownloadProblem = e.Failure.Reason
	}
}
