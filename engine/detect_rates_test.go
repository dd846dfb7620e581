package engine

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/planted"
	"github.com/sojourn/sojourn/engine/internal/random"
)

var detectSets = flag.Int("detect-sets", 0, "data sets per case in TestDetectionRates; 0 skips it")

// verdict reads and fits a case's log with nothing stated, and returns the groups that
// Detect names, as numbers of replicas.
func verdict(t *testing.T, c *planted.Case, log []byte) (groups [][]int) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	d := mustDetect(ctx, t, fitText(t, log, ReadOptions{}, FitOptions{}), DetectOptions{Progress: func(_ float64, sofar *Detection) {
		if sofar != nil { // sizes do not change the verdict
			cancel()
		}
	}})
	if !d.Tested {
		t.Fatalf("%s: %v", c.Name, d.Summary)
	}
	for _, hidden := range d.Hidden {
		var group []int
		for _, name := range hidden.Queues {
			number, err := strconv.Atoi(strings.TrimPrefix(name, "q"))
			if err != nil {
				t.Fatal(err)
			}
			group = append(group, number-1)
		}
		slices.Sort(group)
		groups = append(groups, group)
	}
	return groups
}

func TestDetectionRates(t *testing.T) {
	if *detectSets == 0 {
		t.Skip("takes minutes: make calibrate-detection")
	}
	const tasks, mostAlarms, leastPower = 1000, 0.05, 0.9
	names := []string{"exponential", "gamma, cv 0.5", "lognormal, cv 1", "unequal replicas", "ramp", "pair"}
	cases := slices.DeleteFunc(planted.Cases(), func(c planted.Case) bool { return !slices.Contains(names, c.Name) })
	if len(cases) != len(names) {
		t.Fatalf("%d of the cases %q exist", len(cases), names)
	}
	for i, c := range cases {
		var found, exact int
		for set := range uint64(*detectSets) {
			data, log := c.Draw(tasks, random.New(set, 100+i)), []byte("task,queue,arrival,departure\n")
			for task, j := range data.Jobs {
				log = fmt.Appendf(log, "%d,%s,%.3f,%.3f\n", task, data.Queues[j.Queue].Name, j.Arrival, j.Departure)
			}
			if groups := verdict(t, &c, log); groups != nil {
				if found++; c.Exactly(groups) {
					exact++
				}
			}
		}
		share := func(n int) float64 { return float64(n) / float64(*detectSets) }
		t.Logf("%-16s found in %.1f%% of %d sets, and named exactly in %.1f%%", c.Name, 100*share(found), *detectSets, 100*share(exact))
		if hidden := len(c.Shared()) > 0; hidden && share(exact) < leastPower || !hidden && share(found) > mostAlarms {
			t.Errorf("%s misses its target", c.Name)
		}
	}
}
