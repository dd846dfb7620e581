package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/internal/longtest"
)

const twoClasses = `{"classes": [{"name": "Light", "share": 0.7}, {"name": "heavy", "share": 0.3}],
	"queues": [{"name": "app", "discipline": "fcfs", "servers": 2, "mean": 0.1, "classes": {"heavy": {"mean": 0.4}}}]}`

// tracesOfEachPath returns small traces by how they are fitted.
func tracesOfEachPath(t *testing.T) map[string]*Trace {
	requests, _ := serveApp(2, true, 1)
	requests = requests[:24]
	alone := "queue,arrival,departure\n"
	inner := "task,queue,arrival,departure\n"
	var seconds string
	for i, r := range requests {
		alone += fmt.Sprintf("app%d,%.6f,%.6f\n", 1+i%2, r.arrival, r.end)
		inner += fmt.Sprintf("%d,app,%.6f,\n%[1]d,db,,%.6[3]f\n", i, r.arrival, r.end)
	}
	slices.SortFunc(requests, func(a, b served) int { return int(math.Copysign(1, a.end-b.end)) })
	for _, r := range requests {
		seconds += fmt.Sprintf(`10.9.8.7 - - [01/Feb/2026:10:00:%02d +0000] "GET / HTTP/1.1" 200 5 "-" "-" rt=%.3f ua="10.0.0.1:80"`+"\n", int(r.end), r.end-r.arrival)
	}
	mixed := mustSimulate(t, mustModel(t, twoClasses), SimulateOptions{Rate: 8, Tasks: 40, Seed: 1})
	sampled := mustSimulate(t, mustModel(t, twoClasses), SimulateOptions{Rate: 8, Tasks: 40, Observe: 0.8, Seed: 1})
	return map[string]*Trace{
		"exact, with classes":    mixed.Trace(),
		"chains, with classes":   sampled.Trace(),
		"exact, with calls":      mustRead(t, asZipkin(requests), ReadOptions{}),
		"exact, replicas":        mustRead(t, alone, ReadOptions{}),
		"imputed, alone":         mustRead(t, seconds, ReadOptions{}),
		"chains, with calls":     mustRead(t, asZipkin(requests), ReadOptions{SampleRate: 0.8}),
		"chains, replicas":       mustRead(t, alone, ReadOptions{SampleRate: 0.8}),
		"chains, no inner times": mustRead(t, inner, ReadOptions{}),
	}
}

// factsByKey holds values to state, and a way to read what a result made of one of its queues.
var factsByKey = map[string]struct {
	values []string
	fitted func(t *testing.T, r *Result, queue int) string
}{
	"discipline": {discipline.Names(), func(_ *testing.T, r *Result, q int) string { return r.Queues[q].Discipline }},
	"service":    {service.FamilyNames[1:], func(_ *testing.T, r *Result, q int) string { return r.Queues[q].Service }},
	"holds":      {[]string{"true", "false"}, func(_ *testing.T, r *Result, q int) string { return strconv.FormatBool(r.Queues[q].Holds) }},
	"servers": {[]string{"1", "3", "500"}, func(_ *testing.T, r *Result, q int) string {
		if r.Queues[q].Servers == nil {
			return "no limit"
		}
		return strconv.Itoa(*r.Queues[q].Servers)
	}},
	"balance": {model.BalanceNames(), func(t *testing.T, r *Result, q int) string {
		if !slices.ContainsFunc(r.Queues, func(o QueueResult) bool { return o.Tier == r.Queues[q].Tier && o.Name != r.Queues[q].Name }) {
			return "no choice"
		}
		return roughly(t, r, PredictOptions{}).Queues[q].Balance
	}},
	"priority": {[]string{"Light,heavy", "heavy,Light", "none"}, func(_ *testing.T, r *Result, q int) string {
		return cmp.Or(strings.Join(r.Queues[q].Priority, ","), "none")
	}},
	"pooled": {[]string{"true", "false"}, func(_ *testing.T, r *Result, q int) string {
		return strconv.FormatBool(slices.Contains(slices.Concat(r.Model().network.Pools()...), q))
	}},
}

func TestEveryKeyOfAFactIsTested(t *testing.T) {
	_, err := Fit(t.Context(), mustRead(t, oneRequest, ReadOptions{}), FitOptions{Set: []string{"*.colour=red"}})
	_, keys, _ := strings.Cut(fmt.Sprint(err), "the key is one of ")
	keys, _, _ = strings.Cut(keys, ", not ")
	for key := range strings.SplitSeq(keys, ", ") {
		if factsByKey[key].fitted == nil {
			t.Errorf("no test states %q, of: %v", key, err)
		}
	}
}

func TestAStatedFactIsUsedRefusedOrNoted(t *testing.T) {
	longtest.Skip(t)
	for name, trace := range tracesOfEachPath(t) {
		tier := trace.data.Queues[0].Tier
		for key, c := range factsByKey {
			for _, value := range c.values {
				fact := tier + "." + key + "=" + value
				t.Run(name+": "+fact, func(t *testing.T) {
					result, err := Fit(t.Context(), trace, FitOptions{Set: []string{fact}, Chains: 1, Sweeps: 10})
					if err != nil {
						wantRefusedByName(t, err, key, value)
						return
					}
					if !strings.HasPrefix(name, result.Inference) {
						t.Fatalf("the fit is %s", result.Inference)
					}
					for q, queue := range result.Queues {
						noted := slices.ContainsFunc(result.Notes, func(n Note) bool {
							return n.Code == "unused_fact" && strings.Contains(n.Text, key) && strings.Contains(n.Text, queue.Name)
						})
						if got := c.fitted(t, result, q); queue.Tier == tier && (got == value) == noted {
							t.Errorf("%s has %s, with the notes %q", queue.Name, got, result.Notes)
						}
					}
				})
			}
		}
	}
}

func wantRefusedByName(t *testing.T, err error, key, value string) {
	t.Helper()
	var about string
	if e, ok := errors.AsType[*InputError](err); ok {
		about = e.Code + " " + e.Option
	} else if e, ok := errors.AsType[*OptionError](err); ok {
		about = e.Code + " " + e.Option
	}
	if about != "unsupported set" || !strings.Contains(err.Error(), key) || !strings.Contains(err.Error(), value) {
		t.Errorf("the refusal is %q: %v", about, err)
	}
}

func TestAFactFromAModelFileThatASampleCannotUseIsNoted(t *testing.T) {
	held := mustModel(t, `{"queues": [{"name": "app", "discipline": "fcfs", "servers": 2, "holds": true}, {"name": "db"}]}`)
	result := mustFit(t, tracesOfEachPath(t)["chains, with calls"], FitOptions{Model: held, Chains: 1, Sweeps: 10})
	if result.Queues[0].Holds || !warned(result, "The stated holds=true is not used at app") {
		t.Errorf("holds is %v, with the warnings %q", result.Queues[0].Holds, result.Warnings)
	}
}

func TestAStatedClassThatTheTraceLacksIsNoted(t *testing.T) {
	trace := tracesOfEachPath(t)["exact, with classes"]
	for name, opts := range map[string]FitOptions{
		"in a priority": {Set: []string{"app.priority=heavy,absent,Light"}},
		"in a model":    {Model: mustModel(t, strings.ReplaceAll(twoClasses, "heavy", "absent"))},
	} {
		notes := mustFit(t, trace, opts).Notes
		if !slices.ContainsFunc(notes, func(n Note) bool { return n.Code == "unused_fact" && strings.HasSuffix(n.Text, `: "absent".`) }) {
			t.Errorf("%s: the notes are %q", name, notes)
		}
	}
	if result := mustFit(t, trace, FitOptions{Model: mustModel(t, twoClasses)}); warned(result, "is not used") {
		t.Errorf("with the true model, the notes are %q", result.Notes)
	}
}

func TestAStatedOrderOfArrivalIsKept(t *testing.T) {
	ranked := strings.Replace(twoClasses, `"mean": 0.1`, `"mean": 0.1, "service": "gamma", "cv": 0.3, "priority": ["Light"]`, 1)
	trace := mustSimulate(t, mustModel(t, ranked), SimulateOptions{Rate: 9, Tasks: 1500, Seed: 1}).Trace()
	for fact, want := range map[string][]string{"app.priority=auto": {"Light", "heavy"}, "app.priority=none": nil} {
		if got := mustFit(t, trace, FitOptions{Set: []string{fact}}).Queues[0].Priority; !slices.Equal(got, want) {
			t.Errorf("%s: the priority is %q", fact, got)
		}
	}
}
