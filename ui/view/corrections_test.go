package view

import (
	"regexp"
	"strings"
	"testing"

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
		{state.Failure{Kind: "input", File: "a.csv", Reason: "in no known format"}, true, false},
		{state.Failure{Kind: "option", Reason: "--until must be later than --from"}, true, false},
		{state.Failure{Kind: "input", Reason: "fit a shorter stretch (--from, --until)"}, true, false},
		{state.Failure{Kind: "input", File: "a.csv", Reason: "leave out --sample-rate"}, false, true},
		{state.Failure{Kind: "option", Reason: "there is no queue x"}, false, true},
		{state.Failure{Kind: "input", File: "model.json", Reason: "not JSON"}, false, false},
		{state.Failure{Kind: "input", File: "a.csv", Reason: "the file is too large: the limit is 8 GB"}, false, false},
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

func TestFlagsBecomeControls(t *testing.T) {
	link := regexp.MustCompile(`<button[^>]*>(.*?)</button>`)
	for text, want := range map[string]string{
		"set --unit.": "set [Unit].",
		"--log-format is not one for --format nginx":          "[Log format line] is not one for [Format] nginx",
		"as in --columns arrival=NAME,departure=NAME":         "as in [Column roles] (arrival, departure)",
		"set --columns task='Call id' or --columns task=a.b.": "set [Column roles] (“Call id” as task) or [Column roles] (“a.b” as task).",
		"--columns and --set, not --settle":                   "[Column roles] and [What you know], not --settle",
		"add --accesslog.format=json to a--unit":              "add --accesslog.format=json to a--unit",
		`"a \" --unit b" needs --unit`:                        `&#34;a \&#34; --unit b&#34; needs [Unit]`,
	} {
		var html strings.Builder
		if err := message(text).Render(&html); err != nil {
			t.Fatal(err)
		}
		if got := link.ReplaceAllString(html.String(), "[$1]"); got != want {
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
