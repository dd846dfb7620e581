package predict

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/fitted"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	oneServer   = `{"queues": [{"name": "app", "discipline": "fcfs", "mean": 0.1}]}`
	twoReplicas = `{"queues": [{"name": "a", "tier": "web", "discipline": "fcfs", "mean": 0.1, "balance": "BALANCE"},
		{"name": "b", "tier": "web", "discipline": "fcfs", "mean": 0.1}], "routes": {"start": ["a", "b"], "a": ["end"], "b": ["end"]}}`
)

func basisOf(t *testing.T, file string, rate float64, facts ...string) *Basis {
	t.Helper()
	recorded := fitted.Simulate(t, file, 10_000, rate, 1)
	p, stated := fitted.Fit(t, recorded, facts...)
	return NewBasis(p, recorded, stated, 1)
}

func ask(t *testing.T, b *Basis, q Question) *Scenario {
	t.Helper()
	s, err := b.Ask(q)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g", what, got, want)
	}
}

func TestChangesMatchClosedForms(t *testing.T) {
	b := basisOf(t, oneServer, 4)
	for change, want := range map[string]struct{ capacity, response float64 }{
		"app.speed=1":    {10, 1.0 / (10 - 6)},
		"app.speed=2":    {20, 1.0 / (20 - 6)},
		"app.servers=2":  {20, 0.1 / (1 - 0.3*0.3)},
		"app.replicas=2": {20, 1.0 / (10 - 3)},
	} {
		s := ask(t, b, Question{Rate: 6, Changes: []string{change}})
		near(t, change+": the capacity", s.Limits().Capacity.Mean, want.capacity, 0.04)
		r, err := s.Respond(Glance, pace.Pace{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		near(t, change+": the mean response", r.Metrics[0].Mean, want.response, 0.1)
	}
}

func TestNoResponseIsGivenPastCapacity(t *testing.T) {
	s := ask(t, basisOf(t, oneServer, 4), Question{Load: 3})
	if r, err := s.Respond(Glance, pace.Pace{}, nil); r != nil || err != nil || s.Unstable() < 0.99 {
		t.Errorf("got %+v and %v, with a chance of %v of being unstable", r, err, s.Unstable())
	}
}

// A worker that is held for 20 ms of its own and an 80 ms call serves 10 a second, not 50.
func TestHeldWorkersSetTheCapacity(t *testing.T) {
	b := basisOf(t, `{"queues": [{"name": "app", "discipline": "fcfs", "holds": true, "mean": 0.02}, {"name": "db", "discipline": "delay", "mean": 0.08}],
		"routes": {"start": ["app"], "app": ["db"], "db": ["end"]}}`, 5, "db.discipline=delay")
	near(t, "the capacity", ask(t, b, Question{Load: 1}).Limits().Capacity.Mean, 10, 0.05)
}

func TestABalanceIsRecognisedUnlessItIsStated(t *testing.T) {
	for _, balance := range model.BalanceNames() {
		file := strings.Replace(twoReplicas, "BALANCE", balance, 1)
		if got := basisOf(t, file, 12).tiers[0].balance; got.String() != balance {
			t.Errorf("%s is taken for %s", balance, got)
		}
		if got := basisOf(t, file, 12, "b.balance=least_busy").tiers[0].balance; got != model.LeastBusy {
			t.Errorf("least_busy was stated of %s, and %s is used", balance, got)
		}
	}
}

// Ten seconds at twice the capacity leave a backlog of ten seconds, which the next interval meets.
func TestAScheduleCarriesItsBacklog(t *testing.T) {
	s := ask(t, basisOf(t, oneServer, 4), Question{Schedule: []trace.Interval{{Start: 0, Tasks: 20}, {Start: 10, Tasks: 200}, {Start: 20, Tasks: 100}, {Start: 30}}})
	r, err := s.Respond(Glance, pace.Pace{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the response in the overload", r.Bins[1].Mean, 5, 0.15)
	near(t, "the response after it", r.Bins[2].Mean, 10, 0.15)
	if r.Bins[3] != nil {
		t.Errorf("an empty interval has the response %+v", r.Bins[3])
	}
}

func TestBadChangesAreNamed(t *testing.T) {
	b := basisOf(t, oneServer, 4)
	for change, want := range map[string]string{
		"db.servers=2":     `no queue or tier is named "db"`,
		"app.servers=-1":   "leaves app with no server",
		"app.replicas=0":   "would have 0 replicas",
		"app.balance=auto": "one of random, round_robin, least_busy",
		"app.colour=red":   "the key is one of",
	} {
		if _, err := b.Ask(Question{Load: 1, Changes: []string{change}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", change, err, want)
		}
	}
}

func TestBacklogDelaysFollowAFluid(t *testing.T) {
	got := backlogDelays([]level{{rate: 20, length: 10}, {rate: 5, length: 40}, {rate: 5, length: 10}}, 10)
	if want := []float64{5, 2.5, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
