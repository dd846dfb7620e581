package wasm

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/build/api"
	"github.com/sojourn/sojourn/engine"
)

// The TypeScript types are read from their listing, which a test of package api keeps current.
func currentListing(t *testing.T, name string) []string {
	t.Helper()
	text, err := os.ReadFile("../build/api/current/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return api.Lines(text)
}

func TestTypesOfAnswersMatchGo(t *testing.T) {
	c := newComparison(currentListing(t, "module.txt"))
	for name, answer := range map[string]any{
		"Inspection":    engine.Inspection{},
		"Progress":      engine.Progress{},
		"Result":        engine.Result{},
		"RequestPath":   engine.Request{},
		"Forecast":      engine.Forecast{},
		"Detection":     engine.Detection{},
		"Difference":    engine.Difference{},
		"Preview":       preview{},
		"SavedSettings": savedSettings{},
		"Failure":       failure{},
	} {
		c.value(name, name, reflect.TypeOf(answer))
	}
	c.members("Draws", untaggedFields(reflect.TypeFor[engine.Draws](), false))
	for _, mismatch := range c.mismatches {
		t.Error(mismatch)
	}
}

func TestTypesOfSettingsMatchGo(t *testing.T) {
	c := newComparison(currentListing(t, "module.txt"))
	c.members("ReadSettings", optionFields[engine.ReadOptions]())
	c.members("FitSettings", optionFields[engine.FitOptions]())
	c.members("PredictSettings", optionFields[engine.PredictOptions]())
	c.members("DetectSettings", optionFields[engine.DetectOptions]())
	simulate := optionFields[engine.SimulateOptions]()
	simulate["truth"] = goField{reflect.TypeFor[bool](), true} // Go has a method for it
	c.members("SimulateSettings", simulate)
	for _, mismatch := range c.mismatches {
		t.Error(mismatch)
	}
}

func TestTypesHaveEveryReasonToStop(t *testing.T) {
	constant := regexp.MustCompile(`const engine\.Stop = (".*")`)
	want := []string{`""`} // of a fit that is under way
	for _, match := range constant.FindAllStringSubmatch(strings.Join(currentListing(t, "go.txt"), "\n"), -1) {
		want = append(want, match[1])
	}
	slices.Sort(want)
	if got := newComparison(currentListing(t, "module.txt")).declared["Result.stop"].text; got != strings.Join(want, " | ") {
		t.Errorf("stop is %s in TypeScript, and %v in Go", got, want)
	}
}

func TestTheComparisonFindsEachKindOfMismatch(t *testing.T) {
	type example struct {
		Size  *int     `json:"size"`
		Names []string `json:"names,omitempty"`
	}
	for _, c := range []struct{ listing, want string }{
		{"T.size: number | null; T.names?: Array<string>", ""},
		{"T.size: number | null", "T.names is only in Go"},
		{"T.size: number | null; T.names?: Array<string>; T.more?: string", "T.more is only in TypeScript"},
		{"T.size: number; T.names?: Array<string>", "T.size is number in TypeScript, and *int in Go"},
		{"T.size: string | null; T.names?: Array<string>", "T.size is string in TypeScript, and int in Go"},
		{"T.size: number | null; T.names: Array<string>", "T.names is optional in only one of Go and TypeScript"},
		{"T.size: number | null; T.names?: Array<number>", "T.names[] is number in TypeScript, and string in Go"},
		{"T.size: number | null; T.names?: Array<string> | null", "T.names is Array<string> | null in TypeScript, and []string in Go"},
	} {
		found := newComparison(strings.Split(c.listing, "; "))
		found.value("T", "object", reflect.TypeFor[example]())
		if got := strings.Join(found.mismatches, "; "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.listing, got, c.want)
		}
	}
}
