package state

import (
	"encoding/json"

	"github.com/sojourn/sojourn/engine"
)

// FieldAliases names the switch that replaces the log's names, on the page and so in every export.
const FieldAliases = "aliases"

// FieldLabels names the switch that adds the class and the outcome to the tables of requests.
const FieldLabels = "labels"

// What a button can download. The first six are written by the module.
const (
	ExportJobs       = "jobs"
	ExportClasses    = "classes"
	ExportDraws      = "draws"
	ExportTrace      = "trace"
	ExportModel      = "model"
	ExportAnalysis   = "analysis"
	ExportReport     = "report"
	ExportResult     = "result"
	ExportForecast   = "forecast"
	ExportDetection  = "detection"
	ExportDifference = "difference"
)

// NamesSettled is false from a change of the switch until the result has followed it.
func (s *State) NamesSettled() bool { return s.Aliases == (s.Logged != nil) }

func (s *State) download(what string) Effect {
	s.DownloadProblem = ""
	if !s.Answerable() || !s.NamesSettled() {
		return Effect{}
	}
	answer, isAnswer := map[string]any{
		ExportResult: s.Result, ExportForecast: s.WhatIf.Forecast, ExportDetection: s.Hidden.Search.Detection, ExportDifference: s.Comparison.Difference,
	}[what]
	switch {
	case what == ExportReport:
		s.ReportWanted = true
		return Effect{}
	case !isAnswer:
		question, _ := s.WhatIf.request(s.Result) // a load that is mistyped is left out
		return Effect{Type: "export", Name: what, Question: &question, Labels: s.Labels}
	}
	text, err := json.MarshalIndent(answer, "", "  ")
	if err != nil {
		s.DownloadProblem = err.Error()
		return Effect{}
	}
	return Effect{Type: "save", Name: "sojourn-" + what + ".json", Text: string(text) + "\n"}
}

func (s *State) reportIsDue() bool {
	return s.ReportWanted && s.NamesSettled() && !s.Hidden.Search.Running && s.WhatIf.Stage != Asked
}

func (s *State) askForNames() Effect {
	switch {
	case !s.Answerable():
		return Effect{}
	case s.Aliases:
		return Effect{Type: "use-aliases"}
	}
	return Effect{Type: "use-names"}
}

// rename takes the result under other names, and drops or asks again all that has the old ones.
func (s *State) rename(result *engine.Result, aliased bool) Effect {
	if !aliased {
		s.Logged = nil
	} else if s.Logged == nil {
		s.Logged = s.Result
	}
	searched := s.Hidden.Search != Inquiry{}
	s.Result = result
	s.Classes.Filter = ""
	s.Lookup = Lookup{}
	s.Hidden = Hidden{}
	s.WhatIf.forget()
	return s.inquire(searched)
}
