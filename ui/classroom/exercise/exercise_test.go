package exercise

import (
	"slices"
	"strings"
	"testing"
)

func TestAFaultyFileIsRefusedWithItsCause(t *testing.T) {
	for _, c := range []struct{ file, old, faulty, want string }{
		{"utilisation", `"version": 1`, `"version": 2, "novelty": 1`, "version 2"},
		{"utilisation", `"rate": 5,`, `"rate": 5,,`, "line 11 is not valid JSON"},
		{"utilisation", `"rate": 5,`, `"rate": "5",`, "line 11: rate cannot be a JSON string"},
		{"utilisation", `"summary"`, `"sumary"`, `unknown field "sumary"`},
		{"utilisation", `100000`, `100000000`, "tasks must be from 20 to 200000"},
		{"utilisation", `"fcfs"`, `"lifo"`, "in the model"},
		{"utilisation", `"value": "at90.wait"`, `"value": "at91.wait"`, `question 1: "at91.wait" is neither a number nor one of`},
		{"utilisation", `1.3 * at80.wait`, `NaN`, `"NaN" is neither`},
		{"utilisation", `{at90.service}`, `{at90.service`, "never closed"},
		{"utilisation", `"name": "at20"`, `"name": "at50"`, "case 2"},
		{"utilisation", `"seed": 1`, `"seed": 1, "hide": 0.5`, `does not take "hide"`},
		{"disciplines", `"server": { "discipline": "ps" }`, `"sever": {}`, `case 3: "sever" is not a queue`},
		{"sampling", `"sweeps": 500`, `"sweeps": 10000`, "over the limit of 25000000"},
		{"sampling", `3000`, `30000`, "the limit here is 20000"},
		{"bottleneck", `"queue": "lock"`, `"queue": "web1"`, "cannot start at"},
	} {
		file, _ := File(c.file)
		if _, err := Parse([]byte(strings.Replace(string(file), c.old, c.faulty, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.faulty, err, c.want)
		}
	}
}

var findings = Findings{"a.wait": {0.2, Seconds}, "b.wait": {0.8, Seconds}, "a.utilization": {0.5, Share}}

func TestFormulasKeepTrackOfUnits(t *testing.T) {
	for formula, want := range map[string]Quantity{
		"2 * a.wait": {0.4, Seconds}, "b.wait / 2": {0.4, Seconds}, "b.wait / a.wait * 2": {8, Plain}, "a.utilization": {0.5, Share},
	} {
		if got, err := findings.Evaluate(formula); got != want || err != nil {
			t.Errorf("%s = %v (%v), want %v", formula, got, err, want)
		}
	}
}

func TestANumberIsRightWithinItsMargin(t *testing.T) {
	q := Question{Value: "a.wait", Within: 0.25}
	for answer, want := range map[string]bool{"151": true, "249 ms": true, "149": false, "251": false, "0.2": false} {
		if m, err := q.Mark(answer, findings); m.Right != want || err != nil {
			t.Errorf("%q: right is %v (%v)", answer, m.Right, err)
		}
	}
	for _, answer := range []string{"", "NaN", "-1", "Inf", "soon"} {
		if _, err := q.Mark(answer, findings); err == nil {
			t.Errorf("%q was read as a number", answer)
		}
	}
}

func TestTheChoiceWithoutConditionsIsRightOnlyIfNoOtherIs(t *testing.T) {
	for condition, want := range map[string][]int{"b.wait > a.wait": {1}, "b.wait < a.wait": {0}} {
		q := Question{Choices: []Choice{{}, {When: []string{"a.wait > 0", condition}}}}
		if m, _ := q.Mark("1", findings); !slices.Equal(m.Correct, want) || m.Right != (want[0] == 1) {
			t.Errorf("%s: got %+v", condition, m)
		}
	}
}
