package check

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
)

const (
	// fewestOfClass is the jobs that a class needs for a change in its level to be looked for.
	fewestOfClass = 100
	// Classes changed by themselves only if the others, which did not, have this share of the jobs.
	// Fewer could have changed too without showing it.
	steadyShare = 0.2
)

// ClassLevels are those of one class at one tier, while other classes kept theirs.
type ClassLevels struct {
	Class  int32
	Queues []int
	Levels Levels // whose means are over the class's own mean
}

// findClassLevels also takes the levels that it finds out of the series.
func findClassLevels(p *posterior.Posterior, series [][]point) (found []ClassLevels) {
	var tiers [][]int
	places := map[string]int{}
	for q, queue := range p.Model.Queues {
		if _, known := places[queue.Tier]; !known {
			places[queue.Tier] = len(tiers)
			tiers = append(tiers, nil)
		}
		tiers[places[queue.Tier]] = append(tiers[places[queue.Tier]], q)
	}
	for _, queues := range tiers {
		changed := changedClasses(p, queues, series)
		for _, c := range changed {
			for _, q := range queues {
				for i := range series[q] {
					if x := &series[q][i]; x.class == c.Class {
						x.service /= c.Levels[c.Levels.At(x.arrival)].Mean
					}
				}
			}
		}
		found = append(found, changed...)
	}
	return found
}

// changedClasses returns nil if the whole tier changed, or nothing did.
func changedClasses(p *posterior.Posterior, queues []int, series [][]point) (changed []ClassLevels) {
	byClass := make([][]point, len(p.Mix.Classes.Values))
	jobs := 0
	for _, q := range queues {
		var mean float64
		for _, x := range series[q] {
			mean += x.service / float64(len(series[q]))
		}
		for _, x := range series[q] {
			x.service /= mean
			byClass[x.class] = append(byClass[x.class], x)
		}
		jobs += len(series[q])
	}
	var steady []point
	for class, points := range byClass {
		var levels Levels
		if len(points) >= fewestOfClass {
			levels = levelsOf(points)
		}
		if levels == nil {
			steady = append(steady, points...)
		} else {
			changed = append(changed, ClassLevels{int32(class), queues, levels})
		}
	}
	if changed == nil || len(steady) < fewestOfClass || float64(len(steady)) < steadyShare*float64(jobs) || levelsOf(steady) != nil {
		return nil
	}
	return changed
}

// levelsAt returns, by class, the levels of those that changed at a queue.
func levelsAt(queue int, all []ClassLevels) map[int32]Levels {
	own := map[int32]Levels{}
	for _, c := range all {
		if slices.Contains(c.Queues, queue) {
			own[c.Class] = c.Levels
		}
	}
	return own
}
