package view

import (
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

func hiddenBehind(queues ...string) state.Hidden {
	size := &engine.HiddenSize{MeanService: around(0.2), MeanWait: around(0.3), Utilization: around(0.6), Response: 1, Gain: around(0.5)}
	return state.Hidden{Search: state.Inquiry{Detection: &engine.Detection{
		Tested: true, Found: true, Queues: queues, Level: 0.03,
		Hidden:     []engine.HiddenQueue{{Queues: queues, Clear: true, Size: size}},
		Candidates: []engine.TestedGroup{{Queues: queues, Z: 7.21, P: 1e-9}},
	}}}
}

// replicated has web servers, of which only the last waits, in front of a database with a quarter of the waiting.
func replicated(replicas int) *state.State {
	s := finished("db")
	r := s.Result
	r.Queues[0].Jobs, r.Queues[0].MeanWait, r.Flows = 1, around(1), nil
	for i := range replicas {
		q := engine.QueueResult{Name: "web" + strconv.Itoa(i), Tier: "web", Servers: new(1), Jobs: 1, Utilization: around(0.2)}
		if i == replicas-1 {
			q.MeanWait, q.Utilization = around(2), around(0.9)
		}
		r.Queues = append(r.Queues, q)
		r.Flows = append(r.Flows, engine.Flow{To: q.Name, PerRequest: 1 / float64(replicas)}, engine.Flow{From: q.Name, To: "db", PerRequest: 2 / float64(replicas)})
	}
	r.Breakdown.Tiers = []engine.TierTime{{Tier: "web", Wait: 3}, {Tier: "db", Wait: 1}}
	s.Hidden = hiddenBehind("web0", "web1")
	return s
}

func TestTheNetworkInWords(t *testing.T) {
	wantInOrder(t, network(replicated(3)), "The same in words",
		"called from web (2 per request)", "25% of waiting", "called from outside (1 per request)",
		"web0: 20% busy, 0% of waiting", "web2: 90% busy, 75% of waiting", "Hidden queue , behind web0 and web1",
	)
}

func TestALargeNetworkIsFoldedUntilATierIsOpened(t *testing.T) {
	s := replicated(49)
	wantInOrder(t, network(s), "web ×49", "up to 90% busy 75% of waiting", "Hidden queue 60% busy")
	for _, c := range []struct {
		open   bool
		queues int
	}{{false, 1}, {true, 50}} {
		s.Open[tierID(1)] = c.open
		if n := strings.Count(kit.Markup(network(s)), `class="queue"`); n != c.queues {
			t.Errorf("open %v: %d queues are drawn, want %d", c.open, n, c.queues)
		}
	}
}

func TestEachVerdictOfTheSearch(t *testing.T) {
	s := replicated(3)
	wantInOrder(t, page(s), "Hidden web0 and web1 appear to share a bottleneck", "save 500 ms of the 1.00 s", "Slow",
		"Found behind web0 and web1.", "Busy 60% 54–66%", "under 0.03", "web0 and web1 7.2 &lt;0.001",
	)
	s.Hidden.Search.Detection.Hidden[0].Clear = false
	wantInOrder(t, hiddenPanel(s), "only a hint")
	if text := textOf(t, page(s)); strings.Contains(text, "appear to share") || strings.Contains(text, "Hidden queue") {
		t.Errorf("a hint is among the findings, or in the diagram: %s", text)
	}
	s.Hidden.Search.Detection = &engine.Detection{Tested: true}
	wantInOrder(t, hiddenPanel(s), "Nothing found.")
	s.Hidden.Search.Detection = &engine.Detection{Summary: []string{"There is one queue."}}
	wantInOrder(t, hiddenPanel(s), "The data cannot answer.", "There is one queue.")
}
