package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/state"
)

// The ids of the two forms.
const (
	correctionsForm = "corrections"
	settingsForm    = "settings"
)

// A control is the page's counterpart of one of the engine's options, which are named as the command's flags.
type control struct{ option, form, field, label string }

var controls = []control{
	{"format", correctionsForm, state.FieldFormat, "Format"},
	{"log-format", correctionsForm, state.FieldLogFormat, "Log format line"},
	{"columns", correctionsForm, state.FieldColumns, "Column roles"},
	{"unit", correctionsForm, state.FieldUnit, "Unit"},
	{"date-order", correctionsForm, state.FieldDateOrder, "Date order"},
	{"class-by", correctionsForm, state.FieldClassBy, "Group by"},
	{"class", correctionsForm, state.FieldClass, "Routes"},
	{"exclude", correctionsForm, state.FieldExclude, "Leave out"},
	{"from", correctionsForm, state.FieldFrom, "From"},
	{"until", correctionsForm, state.FieldUntil, "Until"},
	{"sample-rate", settingsForm, state.FieldSampleRate, "Sampling rate"},
	{"set", settingsForm, state.FieldFacts, "What you know"},
	{"counts", settingsForm, state.FieldCounts, "Request counts"},
	{"model", settingsForm, state.FieldModel, "Model file"},
	{"time-limit", settingsForm, state.FieldTimeLimit, "Time limit in seconds"},
	{"method", settingsForm, state.FieldMethod, "Method"},
	{"sampler", settingsForm, state.FieldSampler, "Sampler"},
	{"chains", settingsForm, state.FieldChains, "Chains"},
	{"sweeps", settingsForm, state.FieldSweeps, "Sweeps"},
	{"seed", settingsForm, state.FieldSeed, "Seed"},
	{"load", state.SectionForecast, state.FieldLoad, "Load"},
	{"rate", state.SectionForecast, state.FieldRate, "Steady rate"},
	{"schedule", state.SectionForecast, state.FieldSchedule, "Schedule"},
	{"change", state.SectionForecast, state.FieldChanges, "Other changes"},
	{"target", state.SectionForecast, state.FieldTarget, "Target"},
	{"group", state.SectionHidden, state.FieldGroup, "Group to test"},
}

// controlFor returns nil for an option that the page does not have, or for none.
func controlFor(option string) *control {
	if i := slices.IndexFunc(controls, func(c control) bool { return c.option == option }); i >= 0 {
		return &controls[i]
	}
	return nil
}

// formOf returns the form that has an option's control, or nothing.
func formOf(option string) string {
	if c := controlFor(option); c != nil {
		return c.form
	}
	return ""
}

func controlOf(field string) control {
	return controls[slices.IndexFunc(controls, func(c control) bool { return c.field == field })]
}

func labelOf(field string) string { return controlOf(field).label }

func (c control) tab() state.Tab {
	switch c.form {
	case state.SectionForecast:
		return state.TabWhatIf
	case state.SectionHidden:
		return state.TabAnswer
	}
	return state.TabSetup
}

// leadsTo has a button show a control's tab, and give it the focus.
func leadsTo(field string) g.Node {
	return g.Group{h.Type("button"), h.Data("control", field), h.Data("tab", controlOf(field).tab().String())}
}
