package state

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

var apply = Event{Type: ActionApply}

// tableRead is the reading of a table whose columns host and start were recognised, and a and b were not.
func tableRead(then ...Event) []Event {
	preview := &Preview{Preview: engine.Preview{
		Format: "table", Lines: []string{"host,start,a,b"}, Columns: []string{"host", "start", "a", "b"},
		Roles: map[string]string{"queue": "host", "arrival": "start"},
	}}
	return slices.Concat([]Event{drop(logA), {Type: "preview", Preview: preview}, {Type: "update"}, {Type: "done"}}, then)
}

func pick(column int, role string) Event { return edit(RoleField(column), role) }

func TestHowTheLogsAreRead(t *testing.T) {
	mapped := ReadOptions{Columns: map[string]string{"queue": "host", "arrival": "start", "duration": "a"}}
	for name, c := range map[string]struct {
		events []Event
		want   ReadOptions
	}{
		"untouched roles stay detected":  {[]Event{apply}, ReadOptions{}},
		"a pick joins the roles on show": {[]Event{pick(2, "duration"), apply}, mapped},
		"the mapping lasts":              {[]Event{pick(2, "duration"), apply, apply}, mapped},
		"passing over a role loses none": {[]Event{pick(2, "arrival"), pick(2, "duration"), apply}, mapped},
		"a role moves": {
			[]Event{pick(2, "duration"), apply, pick(3, "arrival"), apply},
			ReadOptions{Columns: map[string]string{"queue": "host", "arrival": "b", "duration": "a"}},
		},
		"a cleared role stays cleared": {
			[]Event{pick(2, "duration"), pick(0, ""), apply, pick(3, "task"), apply},
			ReadOptions{Columns: map[string]string{"queue": "-", "arrival": "start", "duration": "a", "task": "b"}},
		},
		"a role whose column got another is cleared": {
			[]Event{pick(2, "duration"), pick(0, "task"), apply},
			ReadOptions{Columns: map[string]string{"queue": "-", "arrival": "start", "duration": "a", "task": "host"}},
		},
		"a cleared role is given back": {[]Event{pick(2, "duration"), pick(0, ""), apply, pick(0, "queue"), apply}, mapped},
		"another format has no roles":  {[]Event{pick(2, "duration"), apply, edit(FieldFormat, "nginx"), apply}, ReadOptions{Format: "nginx"}},
		"nor has a log format line":    {[]Event{pick(2, "duration"), apply, edit(FieldLogFormat, " $msec\n"), apply}, ReadOptions{LogFormat: "$msec"}},
		"unit, dates and window": {
			[]Event{edit(FieldUnit, "ms"), edit(FieldDateOrder, "dmy"), edit(FieldFrom, " 5"), edit(FieldUntil, "9 "), apply},
			ReadOptions{Unit: "ms", DateOrder: "dmy", From: "5", Until: "9"},
		},
		"a model file keeps them": {[]Event{pick(2, "duration"), apply, drop(model)}, mapped},
		"undone":                  {[]Event{pick(2, "duration"), edit(FieldUnit, "ms"), apply, {Type: ActionUndoCorrections}}, ReadOptions{}},
		"the next log has none":   {[]Event{pick(2, "duration"), apply, edit(FieldUnit, "ms"), drop(logB)}, ReadOptions{}},
	} {
		t.Run(name, func(t *testing.T) {
			if _, got := play(tableRead(c.events...)...); got.Type != "fit" || !reflect.DeepEqual(got.Fit.Read, c.want) {
				t.Errorf("got %q with %+v, want a fit with %+v", got.Type, got.Fit.Read, c.want)
			}
		})
	}
}

func TestImpossibleRolesKeepTheResult(t *testing.T) {
	for want, events := range map[string][]Event{
		"both “a” and “b”": {pick(2, "duration"), pick(3, "duration"), apply},
		"exactly two":      {pick(2, "duration"), pick(3, "departure"), apply},
		"two of arrival":   {pick(2, "task"), apply},
	} {
		if s, effect := play(tableRead(events...)...); effect.Type != "" || s.Phase != Done || !strings.Contains(s.CorrectionsProblem, want) {
			t.Errorf("effect %q while %v with problem %q, want %q", effect.Type, s.Phase, s.CorrectionsProblem, want)
		}
	}
}

func TestThePreviewLastsAsLongAsItsLogs(t *testing.T) {
	if s, _ := play(tableRead(apply)...); s.Preview == nil {
		t.Error("reading again dropped the preview, and with it the form")
	}
	if s, _ := play(tableRead(drop(logB))...); s.Preview != nil {
		t.Error("the next log has the last one's preview")
	}
}

func TestACorrectionDoesNotCarrySettingsToTheNextLog(t *testing.T) {
	_, effect := play(edit(FieldSampleRate, "10%"), drop(logA), edit(FieldFrom, "5"), drop(logB))
	if effect.Fit.Options.SampleRate != 0 {
		t.Errorf("the next log has the sampling rate %v", effect.Fit.Options.SampleRate)
	}
}
