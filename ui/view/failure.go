package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

func failure(s *state.State) g.Node {
	f := s.Failure
	title, advice := failureWords(s)
	place := f.Place()
	return h.Section(h.ID("failure"), h.Class("card failure"), h.Role("alert"),
		h.H1(h.TabIndex("-1"), g.Text(title)),
		g.If(place != "", h.P(h.Class("place"), g.Text(place))),
		h.P(h.Class("reason"), messageAbout(optionOnShow(s), f.Reason)),
		g.If(f.WithinCommandsLimit(), h.P(h.Class("explanation"),
			g.Text("The command is the same engine with more memory. Run "), h.Code(g.Text("sojourn fit FILE --report report.html")),
			g.Text(" and open the report."),
		)),
		h.P(h.Class("explanation"), g.Text(advice)),
		g.If(!asksForCorrections(s), h.Div(h.Class("actions"),
			g.If(f.Kind == "engine" && len(s.Logs) > 0, kit.ActionButton("button primary", state.ActionApply, "Try again")),
			kit.ActionButton("button", state.ActionReset, "Start over"),
		)),
	)
}

func failureWords(s *state.State) (title, advice string) {
	const orSettings = "Drop another file anywhere on the page, or change the settings below."
	switch f := s.Failure; {
	case asksForCorrections(s):
		return "Sojourn needs help to read this", "Answer below, or drop another file anywhere on the page."
	case f.Kind == "input" && f.PastLimit() && asksForSettings(f):
		return "This is past one of Sojourn’s limits", orSettings
	case f.Kind == "input" && f.PastLimit():
		return "This is past one of Sojourn’s limits", "Drop another file anywhere on the page."
	case f.Kind == "input":
		return "This file cannot be used", orSettings
	case f.Kind == "option":
		return "A setting needs another look", "Change it in the settings below."
	}
	return "The analysis broke off", "This is not your file’s fault."
}

// optionOnShow returns the failure's option, if its control is on the page beneath it.
func optionOnShow(s *state.State) string {
	option := s.Failure.Option
	if formOf(option) == settingsForm || formOf(option) == correctionsForm && s.Preview != nil {
		return option
	}
	return ""
}

// asksForCorrections reports whether another way of reading the logs may mend the failure.
func asksForCorrections(s *state.State) bool {
	f := s.Failure
	if s.Preview == nil || f.Kind == "engine" {
		return false
	}
	if form := formOf(f.Option); form != "" {
		return form == correctionsForm
	}
	return f.Kind == "input" && f.File == s.Preview.File && !f.PastLimit()
}

func asksForSettings(f *state.Failure) bool {
	if form := formOf(f.Option); form != "" {
		return form == settingsForm
	}
	return f.Kind == "option"
}
