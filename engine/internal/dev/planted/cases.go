package planted

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Case is a network and its load, which is one task per second on average.
type Case struct {
	Name string
	Network
	Ramp bool // from 0.3 to 1.7 tasks per second
}

// Paper returns the paper's five queues, each half busy. If behind is not empty, those
// queues share a hidden one with the given utilisation.
func Paper(behind []int, utilization float64) Case {
	c := Case{Network: Network{Means: slices.Repeat([]float64{2.5}, 5), Kind: discipline.FCFS, Servers: 1, Family: service.Exponential, CV: 1}}
	if len(behind) > 0 {
		c.Stages = []Stage{{Behind: behind, Mean: utilization * 5 / float64(len(behind)), Kind: discipline.FCFS}}
	}
	return c
}

// Shared returns the groups of replicas that share a hidden queue.
func (c *Case) Shared() (groups [][]int) {
	for _, s := range c.Stages {
		if !s.Logged && len(s.Behind) > 1 && !s.Kind.Unlimited() {
			groups = append(groups, s.Behind)
		}
	}
	return groups
}

// Draw simulates so many tasks.
func (c *Case) Draw(tasks int, rng *rand.Rand) *trace.Trace {
	if c.Ramp {
		return c.Run(simulate.Ramp(tasks, 0.3, 1.7, rng), rng)
	}
	return c.Run(simulate.Constant(tasks, 1, rng), rng)
}

// Exactly reports whether the groups are those that share a hidden queue, in any order.
func (c *Case) Exactly(groups [][]int) bool {
	sorted := func(groups [][]int) [][]int { return slices.SortedFunc(slices.Values(groups), slices.Compare) }
	return slices.EqualFunc(sorted(groups), sorted(c.Shared()), slices.Equal)
}

// Gain returns how much sooner the jobs behind the first stage would have left if it took
// no time, in the trace that stream 0 of a seed draws.
func (c *Case) Gain(tasks int, seed uint64) float64 {
	freed := *c
	freed.Stages = slices.Clone(c.Stages)
	freed.Stages[0].Mean = 0
	with := c.Draw(tasks, random.New(seed, 0))
	without := freed.Draw(tasks, random.New(seed, 0))
	var gain, jobs float64
	for i, j := range with.Jobs {
		if slices.Contains(c.Stages[0].Behind, int(j.Queue)) {
			gain = gain + j.Departure - without.Jobs[i].Departure
			jobs++
		}
	}
	return gain / jobs
}

// Structure returns the facts that state the replicas' structure, and exponential service.
func (c *Case) Structure() []string {
	return []string{"*.discipline=" + c.Kind.String(), "*.servers=" + strconv.Itoa(c.Servers), "*.service=exponential"}
}

// Fit fits a trace as if nothing were hidden, with the given facts and few draws.
func Fit(t *trace.Trace, facts ...string) (*posterior.Posterior, error) {
	m, err := model.ForTrace(t, nil, facts)
	if err != nil {
		return nil, err
	}
	run, err := fit.Start(t, m, infer.Options{Chains: 1, Sweeps: 8}, pace.Pace{})
	if err != nil {
		return nil, err
	}
	return run.Posterior(), nil
}

// Cases returns variations on the paper's network: first those that share nothing
// hidden, and then those that do.
func Cases() (cases []Case) {
	add := func(name string, c Case, changes ...func(*Case)) {
		c.Name = name
		for _, change := range changes {
			change(&c)
		}
		cases = append(cases, c)
	}
	gamma := func(c *Case) {
		c.Family = service.Gamma
		c.CV = 0.5
	}
	lognormal := func(c *Case) {
		c.Family = service.Lognormal
		c.CV = 1
	}
	pools := func(c *Case) {
		c.Servers = 3
		c.Means = slices.Repeat([]float64{9}, 5)
	}
	ramp := func(c *Case) { c.Ramp = true }
	all := []int{0, 1, 2, 3, 4}
	pair := []int{1, 3}
	plain := Paper(nil, 0)

	add("exponential", plain)
	add("gamma, cv 0.5", plain, gamma)
	add("lognormal, cv 1", plain, lognormal)
	add("unequal replicas", plain, lognormal, func(c *Case) { c.Means = []float64{1, 4, 2, 4, 1.5} })
	add("ramp", plain, gamma, ramp)
	add("ramp, with work growing by half", plain, ramp, func(c *Case) {
		c.Means = slices.Repeat([]float64{1.7}, 5)
		c.Drift = 0.5
	})
	add("round robin", plain, gamma, func(c *Case) { c.Balancer = RoundRobin })
	add("least connections", plain, lognormal, func(c *Case) { c.Balancer = LeastConnections })
	add("pools of 3", plain, lognormal, pools)
	add("processor sharing", plain, gamma, func(c *Case) { c.Kind = discipline.PS })
	add("a logged database", Paper(all, 0.7), func(c *Case) { c.Stages[0].Logged = true })
	add("an unlogged delay after every queue", Paper(all, 0.5), func(c *Case) { c.Stages[0].Kind = discipline.Delay })
	add("an unlogged queue each, at two", plain, func(c *Case) {
		c.Stages = []Stage{{Behind: pair[:1], Mean: 1.25, Kind: discipline.FCFS}, {Behind: pair[1:], Mean: 1.25, Kind: discipline.FCFS}}
	})

	add("pair", Paper(pair, 0.5))
	add("pair, gamma", Paper(pair, 0.5), gamma)
	add("pair, lognormal", Paper(pair, 0.5), lognormal)
	add("pair, ramp", Paper(pair, 0.5), ramp)
	add("pair, pools of 3", Paper(pair, 0.7), pools)
	add("pair, servers held", Paper(pair, 0.5), func(c *Case) {
		c.Stages[0].Held = true
		c.Means = slices.Repeat([]float64{1.5}, 5)
	})
	add("three queues", Paper([]int{0, 2, 3}, 0.5))
	add("whole tier", Paper(all, 0.5))
	add("whole tier, 75% busy", Paper(all, 0.75))
	add("two pairs, 75% busy", Paper(pair, 0.75), func(c *Case) {
		c.Stages = append(c.Stages, Stage{Behind: []int{0, 4}, Mean: c.Stages[0].Mean, Kind: discipline.FCFS})
	})
	return cases
}
