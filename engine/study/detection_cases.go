package study

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/detect"
	"github.com/sojourn/sojourn/engine/internal/dev/planted"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	searchTasks = 1000
	// These are sets per repetition. The main cases have more, as the targets are for them.
	mainSets, otherSets = 20, 5
)

var (
	mainCases = []string{"exponential", "gamma, cv 0.5", "lognormal, cv 1", "pair"}
	// In these cases the hidden queue is also fitted, in one set per repetition.
	sizedCases = []string{"pair", "pair, lognormal", "pair, servers held"}
)

// A searchCase counts what the search found in a network's data sets, told nothing.
type searchCase struct {
	Name   string `json:"name"`
	Hidden bool   `json:"hidden"` // whether queues do share a hidden one
	Sets   int    `json:"sets"`
	Found  int    `json:"found"`
	Exact  int    `json:"exact"` // sets in which just the true groups were named

	Sized       int      `json:"sized"`
	MeanService accuracy `json:"mean_service"`
	Gain        accuracy `json:"gain"`
}

// An accuracy compares the estimates of the sized sets with the truth.
type accuracy struct {
	Bias    float64 `json:"bias"`    // the mean relative error
	Covered int     `json:"covered"` // by the 90% interval
}

func newAccuracy(e posterior.Estimate, truth float64) accuracy {
	a := accuracy{Bias: e.Mean/truth - 1}
	if e.Low <= truth && truth <= e.High {
		a.Covered = 1
	}
	return a
}

func (c *searchCase) add(set searchCase) {
	c.Sets++
	c.Found += set.Found
	c.Exact += set.Exact
	c.Sized += set.Sized
	if set.Sized > 0 {
		c.MeanService.add(set.MeanService, c.Sized)
		c.Gain.add(set.Gain, c.Sized)
	}
}

// add takes the n-th set.
func (a *accuracy) add(set accuracy, n int) {
	a.Bias += (set.Bias - a.Bias) / float64(n)
	a.Covered += set.Covered
}

func runSearchCases(ctx context.Context, opts Options, progress func(float64)) ([]searchCase, error) {
	type slot struct{ index, set int }
	var slots []slot // of one repetition
	cases := planted.Cases()
	results := make([]searchCase, len(cases))
	for i, c := range cases {
		results[i] = searchCase{Name: c.Name, Hidden: len(c.Shared()) > 0}
		for set := 0; set < otherSets || set < mainSets && slices.Contains(mainCases, c.Name); set++ {
			slots = append(slots, slot{i, set})
		}
	}
	trials, err := runTrials(ctx, len(slots)*opts.Repetitions, progress, func(i int) (searchCase, error) {
		at := slots[i%len(slots)]
		c := &cases[at.index]
		return searchSet(ctx, c, seedFor(opts.Seed, 1, at.index, at.set, i/len(slots)), at.set == 0 && slices.Contains(sizedCases, c.Name))
	})
	for i, set := range trials {
		results[slots[i%len(slots)].index].add(set)
	}
	return results, err
}

func searchSet(ctx context.Context, c *planted.Case, seed uint64, sized bool) (set searchCase, err error) {
	p, err := planted.Fit(c.Draw(searchTasks, random.New(seed, 0)))
	if err != nil {
		return set, err
	}
	s := detect.Screen(p, nil, pace.Pace{})
	var groups [][]int
	for _, g := range s.Found {
		groups = append(groups, g.Queues)
		set.Found = 1
	}
	if !c.Exactly(groups) {
		return set, nil
	}
	set.Exact = 1
	if sized {
		if size := s.Size(&s.Found[0], seedFor(seed, 1), pace.New(ctx, nil)); size != nil {
			set.Sized = 1
			set.MeanService = newAccuracy(size.MeanService, c.Stages[0].Mean)
			set.Gain = newAccuracy(size.Gain, c.Gain(searchTasks, seed))
		}
	}
	return set, nil
}

func searchTables(cases []searchCase) []Table {
	alarms := [][]string{{"Network", "Sets", "False alarms"}}
	power := [][]string{{"Hidden behind", "Sets", "Found", "Named exactly"}}
	sizes := [][]string{{"Hidden behind", "Sets", "Mean service: bias", "covered", "Gain: bias", "covered"}}
	for _, c := range cases {
		share := func(n int) string { return fmt.Sprintf("%.1f%%", 100*float64(n)/float64(c.Sets)) }
		if c.Hidden {
			power = append(power, []string{c.Name, strconv.Itoa(c.Sets), share(c.Found), share(c.Exact)})
		} else {
			alarms = append(alarms, []string{c.Name, strconv.Itoa(c.Sets), share(c.Found)})
		}
		if c.Sized > 0 {
			sizes = append(sizes, []string{
				c.Name, strconv.Itoa(c.Sized), words.Percent(c.MeanService.Bias), strconv.Itoa(c.MeanService.Covered), words.Percent(c.Gain.Bias), strconv.Itoa(c.Gain.Covered),
			})
		}
	}
	return []Table{
		{"The search on 1,000 tasks, where nothing hidden is shared", alarms},
		{"The search on 1,000 tasks, where a hidden queue is shared (half busy unless stated)", power},
		{"The size of what was named exactly, and the sets in which its 90% interval covers the truth", sizes},
	}
}
