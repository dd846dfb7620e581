package state

import (
	"encoding/json"
	"math"
	"slices"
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

func exported(t *testing.T, events ...Event) (f engine.ModelFile) {
	t.Helper()
	s, effect := play(append(events, Event{Type: ActionExportDraft})...)
	if err := json.Unmarshal([]byte(effect.Text), &f); err != nil {
		t.Fatal(s.Editor.Problem, err)
	}
	return f
}

func TestAModelFileComesOutOfTheEditorAsItWentIn(t *testing.T) {
	meaning := func(text string) engine.ModelFile {
		m, err := engine.ParseModel("", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return m.File()
	}
	for _, text := range []string{network, `{"queues": [{"name": "a", "tier": "t", "balance": "least_busy", "calls": ["b, c", "b, c"]}, {"name": "b, c"}]}`, `{"queues": [{"name": "db"}, {"name": "end of it", "discipline": "rss"}]}`} {
		_, effect := play(loaded(text), Event{Type: ActionExportDraft})
		got, _ := json.Marshal(meaning(effect.Text))
		if want, _ := json.Marshal(meaning(text)); string(got) != string(want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestRemovingAQueueMendsTheRoutes(t *testing.T) {
	remove := func(id int) Event { return Event{Type: ActionRemoveQueue, Field: DraftField(id, "queue")} }
	if routes := exported(t, loaded(network), remove(3)).Routes; routes["web1"]["db"] != 0.375 || routes["web1"]["end"] != 0.625 || routes["web2"]["db"] != 0.5 {
		t.Errorf("past the cache: %v", routes)
	}
	if routes := exported(t, loaded(network), remove(1)).Routes; routes["start"]["web2"] != 1 {
		t.Errorf("to the other replica: %v", routes)
	}
}

func TestANetworkFromNothing(t *testing.T) {
	f := exported(t, Event{Type: ActionAddQueue}, Event{Type: ActionAddQueue},
		Event{Type: ActionAddRoute, Field: DraftField(1, "queue")}, edit(DraftField(1, "share", 1), "200"), edit(DraftField(2, "name"), "db"))
	if math.Abs(f.Routes["queue1"]["db"]-2.0/3) > 1e-12 || f.Routes["start"]["queue1"] != 1 || f.Routes["db"]["end"] != 1 {
		t.Errorf("%v", f.Routes)
	}
}

func TestTheEditorNamesWhatIsWrongAndKeepsTheDraft(t *testing.T) {
	for want, events := range map[string][]Event{
		"m.json":                   {loaded(`{"queues": [{"name": }]}`)},
		`at db, the servers`:       {edit(DraftField(4, "servers"), "few"), {Type: ActionUseDraft}},
		`at web2, a route's share`: {edit(DraftField(2, "share", 0), "-1"), {Type: ActionExportDraft}},
		`"web1"`:                   {edit(DraftField(2, "name"), "web1"), {Type: ActionExportDraft}},
		`"db"`:                     {edit(DraftField(4, "to", 0), "4"), {Type: ActionSimulate}}, // a route that never ends
		"the rate":                 {edit(FieldSimulatedRate, "NaN"), {Type: ActionSimulate}},
	} {
		s, effect := play(append([]Event{loaded(network)}, events...)...)
		if !strings.Contains(s.Editor.Problem, want) || len(s.Editor.Draft.Queues) != 4 || effect.Type != "" || effect.Simulate != nil {
			t.Errorf("problem %q, want %s; effect %+v", s.Editor.Problem, want, effect)
		}
	}
}

func TestCallsAndBalanceCanBeEdited(t *testing.T) {
	q := exported(t, loaded(network), edit(DraftField(1, "calls"), " cache,db, "), edit(DraftField(1, "balance"), "round_robin")).Queues[0]
	if !slices.Equal(q.Calls, []string{"cache", "db"}) || q.Balance != "round_robin" {
		t.Errorf("got %+v", q)
	}
}
