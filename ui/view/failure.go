package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

func failure(s *state.State) g.Node {
	f := s.Failure
	title, advice := "The analysis broke off", "This is not your file’s fault."
	switch {
	case asksForCorrections(s):
		title, advice = "Sojourn needs help to read this", "Answer below, or drop another file anywhere on the page."
	case f.Kind == "input" && isPastLimit(f):
		title, advice = "This is past one of Sojourn’s limits", "Drop another file anywhere on the page."
	case f.Kind == "input":
		title, advice = "This file cannot be used", "Drop another file anywhere on the page, or change the settings below."
	case f.Kind == "option":
		title, advice = "A setting needs another look", "Change it in the settings below."
	}
	place := f.Place()
	return h.Section(h.ID("failure"), h.Class("card failure"), h.Role("alert"),
		h.H1(h.TabIndex("-1"), g.Text(title)),
		g.If(place != "", h.P(h.Class("place"), g.Text(place))),
		h.P(h.Class("reason"), message(f.Reason)),
		g.If(strings.Contains(f.Reason, "the sojourn command goes further"), h.P(h.Class("explanation"),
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

// isPastLimit goes by the words of every refusal in engine/internal/limit.
func isPastLimit(f *state.Failure) bool { return strings.Contains(f.Reason, ": the limit is ") }

// asksForCorrections reports whether another way of reading the logs may mend the failure.
func asksForCorrections(s *state.State) bool {
	f := s.Failure
	if s.Preview == nil || f.Kind == "engine" {
		return false
	}
	return namesControlOf(correctionsForm, f.Reason) || f.Kind == "input" && f.File == s.Preview.File && !asksForSettings(f) && !isPastLimit(f)
}

func asksForSettings(f *state.Failure) bool {
	return namesControlOf(settingsForm, f.Reason) || f.Kind == "option" && !namesControlOf(correctionsForm, f.Reason)
}
