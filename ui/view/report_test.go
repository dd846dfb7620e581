package view

import (
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/ui/kit"
)

func TestAReportIsWholeWithoutScriptsOrControls(t *testing.T) {
	html := Report(finished(`"><script>`))
	if found := regexp.MustCompile(`<(script|button|input|select|form|link|img|progress)\b|<g [^>]*role=|data-chart="\w+" |href=|url\(|@import`).FindString(html); found != "" {
		t.Errorf("the report has %s", found)
	}
	for _, want := range []string{"--waiting:", `<rect class="waiting"`, `class="waterfall"`, `class="diagram"`, `class="estimate"`, "Side by side", "--set "} {
		if !strings.Contains(html, want) {
			t.Errorf("the report lacks %s", want)
		}
	}
}

func TestAReportWithAliasesNamesNoFile(t *testing.T) {
	s := finished("server-A")
	s.Aliases, s.Logs[0].Name, s.Settings.Model.Name, s.Comparison.Before = true, "secret.log", "secret.json", "secret too"
	if html := Report(s); strings.Contains(html, "secret") {
		t.Errorf("a name is left: %s", html[strings.Index(html, "secret")-100:][:200])
	}
}

func TestADifferenceLeadsFromOneMeanToTheOther(t *testing.T) {
	s := finished("db")
	d := s.Comparison.Difference
	d.After.Response.Mean, d.Load, d.Service, d.Other = 0.5, around(0.4), around(-0.2), -0.1
	wantInOrder(t, difference(s), "Before 400 ms", "Load +400 ms", "Work per request −200 ms", "Anything else −100 ms", "After 500 ms")
	// The scale ends at 800 ms, from where work takes a quarter back.
	if html := kit.Markup(bridgeChart(d)); !strings.Contains(html, `"before" style="width:75.0%"></span><span class="working" style="width:25.0%"`) {
		t.Error(html)
	}
}
