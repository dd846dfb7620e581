package state

import (
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

const network = `{"queues": [
	{"name": "web1", "tier": "web", "discipline": "ps", "mean": 0.02, "pooled": true},
	{"name": "web2", "tier": "web", "discipline": "fcfs", "servers": "auto", "holds": "auto"},
	{"name": "cache", "discipline": "delay", "service": "mixture", "parts": [{"weight": 0.5, "mean": 1, "cv": 0.3}, {"weight": 0.5, "mean": 3, "cv": 0.6}]},
	{"name": "db", "holds": false}],
 "routes": {"start": ["web1", "web2"], "web1": {"cache": 0.75, "end": 0.25}, "web2": ["cache"], "cache": {"db": 0.5, "end": 0.5}, "db": ["end"]}}`

func loaded(text string) Event { return Event{Type: "model-loaded", Field: "m.json", Value: text} }

func queueField(queue int, key string, route ...int) string {
	return DraftSpot{Queue: &DraftQueue{ID: queue}}.Field(key, route...)
}

func exported(t *testing.T, events ...Event) (f engine.ModelFile) {
	t.Helper()
	s, effect := play(append(events, Event{Type: ActionExportDraft})...)
	if err := json.Unmarshal([]byte(effect.Text), &f); err != nil {
		t.Fatal(s.Editor.Problem, err)
	}
	return f
}

func TestAModelFileComesOutOfTheEditorAsItWentIn(t *testing.T) {
	// Scaling shares to add up may change their last digit.
	pastTwelveDigits := regexp.MustCompile(`\d\.\d{13,}`)
	meaning := func(text string) string {
		m, err := engine.ParseModel("", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		written, _ := json.Marshal(m)
		return pastTwelveDigits.ReplaceAllStringFunc(string(written), func(number string) string {
			x, _ := strconv.ParseFloat(number, 64)
			return strconv.FormatFloat(x, 'g', 12, 64)
		})
	}
	for _, text := range []string{
		network, site,
		`{"queues": [{"name": "a", "tier": "t", "balance": "least_busy", "calls": ["b, c", "b, c"]}, {"name": "b, c"}]}`,
		`{"queues": [{"name": "db"}, {"name": "end of it", "discipline": "rss"}]}`,
		`{"queues": [{"name": "workers", "priority": ["critical", ["default", "low"]]}]}`,
	} {
		_, effect := play(loaded(text), Event{Type: ActionExportDraft})
		if got, want := meaning(effect.Text), meaning(text); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestRemovingAQueueMendsTheRoutes(t *testing.T) {
	remove := func(id int) Event { return Event{Type: ActionRemoveQueue, Field: queueField(id, "queue")} }
	if routes := exported(t, loaded(network), remove(3)).Routes; routes["web1"]["db"] != 0.375 || routes["web1"]["end"] != 0.625 || routes["web2"]["db"] != 0.5 {
		t.Errorf("past the cache: %v", routes)
	}
	if routes := exported(t, loaded(network), remove(1)).Routes; routes["start"]["web2"] != 1 {
		t.Errorf("to the other replica: %v", routes)
	}
}

func TestANetworkFromNothing(t *testing.T) {
	f := exported(t, Event{Type: ActionAddQueue}, Event{Type: ActionAddQueue},
		Event{Type: ActionAddRoute, Field: queueField(1, "queue")}, edit(queueField(1, "share", 1), "200"), edit(queueField(2, "name"), "db"))
	if math.Abs(f.Routes["queue1"]["db"]-2.0/3) > 1e-12 || f.Routes["start"]["queue1"] != 1 || f.Routes["db"]["end"] != 1 {
		t.Errorf("%v", f.Routes)
	}
}

func TestTheEditorNamesWhatIsWrongAndKeepsTheDraft(t *testing.T) {
	for want, events := range map[string][]Event{
		"m.json":                   {loaded(`{"queues": [{"name": }]}`)},
		`at db, the servers`:       {edit(queueField(4, "servers"), "few"), {Type: ActionUseDraft}},
		`at web2, a route's share`: {edit(queueField(2, "share", 0), "-1"), {Type: ActionExportDraft}},
		`"web1"`:                   {edit(queueField(2, "name"), "web1"), {Type: ActionExportDraft}},
		`"db"`:                     {edit(queueField(4, "to", 0), "4"), {Type: ActionSimulate}}, // a route that never ends
		"the rate":                 {edit(FieldSimulatedRate, "NaN"), {Type: ActionSimulate}},
	} {
		s, effect := play(append([]Event{loaded(network)}, events...)...)
		if !strings.Contains(s.Editor.Problem, want) || len(s.Editor.Draft.Queues) != 4 || effect.Type != "" || effect.Simulate != nil {
			t.Errorf("problem %q, want %s; effect %+v", s.Editor.Problem, want, effect)
		}
	}
}

func TestCallsAndBalanceCanBeEdited(t *testing.T) {
	q := exported(t, loaded(network), edit(queueField(1, "calls"), " cache,db, "), edit(queueField(1, "balance"), "round_robin")).Queues[0]
	if !slices.Equal(q.Calls, []string{"cache", "db"}) || q.Balance != "round_robin" {
		t.Errorf("got %+v", q)
	}
}
