package view

import (
	"regexp"
	"strings"
	"testing"

	g "maragu.dev/gomponents"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

func TestWhatWasRead(t *testing.T) {
	s := finished("db")
	s.Tab = state.TabSetup
	in := s.Inspection
	in.Format, in.Span, in.Resolution, in.SampleRate = "table", 450, 1e-3, 0.025
	wantText(t, s,
		"<dd>1,202</dd>", "<dd>1,200</dd>", "<dd>2<small>2 db</small>", "<dd>7.5 min</dd>", "<dd>1 ms</dd>", "<dd>2.5%</dd>",
		`aria-label="Role of end"`, `<option value="departure" selected>`, `<option value="table" selected>`,
	)

	s.Corrections.Format, s.Preview.Lines = "nginx", []string{"<b>", "2"}
	wantText(t, s, "<pre>&lt;b&gt;\n2</pre>")
	if strings.Contains(HTML(s), "Role of") {
		t.Error("an access log has role choosers")
	}
}

func TestAFailureOpensTheFormThatCanMendIt(t *testing.T) {
	for _, c := range []struct {
		failure               state.Failure
		corrections, settings bool
	}{
		{state.Failure{Kind: "input", File: "a.csv", Code: "bad_input"}, true, false},
		{state.Failure{Kind: "option", Option: "until"}, true, false},
		{state.Failure{Kind: "input", Option: "from"}, true, false},
		{state.Failure{Kind: "input", File: "a.csv", Option: "sample-rate"}, false, true},
		{state.Failure{Kind: "option", Reason: "a slip in the page's own form"}, false, true},
		{state.Failure{Kind: "input", File: "model.json", Option: "model"}, false, true},
		{state.Failure{Kind: "input", File: "b.csv"}, false, false},
		{state.Failure{Kind: "input", File: "a.csv", Code: "limit"}, false, false},
		{state.Failure{Kind: "input", File: "a.csv", Code: "browser_limit"}, false, false},
		{state.Failure{Kind: "input", File: "a.csv", Code: "limit", Option: "columns"}, true, false},
		{state.Failure{Kind: "input", File: "a.csv", Reason: "a cell says: the limit is --sample-rate"}, true, false},
		{state.Failure{Kind: "engine", File: "a.csv"}, false, false},
	} {
		s := finished("a.csv")
		s.Phase, s.Failure = state.Failed, &c.failure
		html := HTML(s)
		corrections, settings := strings.Contains(html, `id="how-to-read"`), strings.Contains(html, `settings" open`)
		if corrections != c.corrections || settings != c.settings {
			t.Errorf("%+v: corrections open %v, settings open %v", c.failure, corrections, settings)
		}
	}
}

func TestOnlyABrowsersLimitPointsToTheCommand(t *testing.T) {
	for code, want := range map[string]bool{"browser_limit": true, "limit": false} {
		s := finished("a.csv")
		s.Phase = state.Failed
		s.Failure = &state.Failure{Kind: "input", File: "a.csv", Code: code}
		wantText(t, s, "past one of Sojourn’s limits")
		if got := strings.Contains(HTML(s), "sojourn fit FILE"); got != want {
			t.Errorf("%s: points to the command: %v", code, got)
		}
	}
}

var link = regexp.MustCompile(`<button[^>]*>(.*?)</button>`)

// bracketed renders a message with its links in brackets.
func bracketed(node g.Node) string { return link.ReplaceAllString(kit.Markup(node), "[$1]") }

func TestANoteLeadsToTheControlOfItsOption(t *testing.T) {
	for note, want := range map[engine.Note]string{
		{Option: "sweeps", Text: "Not converged."}:            "Not converged (see [Sweeps]).",
		{Option: "from", Text: "Use --from and --until."}:     "Use [From] and [Until].",
		{Option: "counts", Text: "leave out --sample-rate"}:   "leave out [Sampling rate] (see [Request counts])",
		{Option: "of-a-later-release", Text: "Mind the gap."}: "Mind the gap.",
	} {
		if got := bracketed(messageAbout(note.Option, note.Text)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFlagsBecomeControls(t *testing.T) {
	for text, want := range map[string]string{
		"set --unit.": "set [Unit].",
		"--log-format is not one for --format nginx":          "[Log format line] is not one for [Format] nginx",
		"as in --columns arrival=NAME,departure=NAME":         "as in [Column roles] (arrival, departure)",
		"set --columns task='Call id' or --columns task=a.b.": "set [Column roles] (“Call id” as task) or [Column roles] (“a.b” as task).",
		"--columns and --set, not --settle":                   "[Column roles] and [What you know], not --settle",
		"add --accesslog.format=json to a--unit":              "add --accesslog.format=json to a--unit",
		`"a \" --unit b" needs --unit`:                        `&#34;a \&#34; --unit b&#34; needs [Unit]`,
	} {
		if got := bracketed(message(text)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEveryFlagLeadsToAControl(t *testing.T) {
	for _, c := range controls {
		s := finished("db")
		s.Tab = c.tab()
		wantText(t, s, ` id="`+c.field+`"`, ">"+c.label+"<")
	}
}
