package breakdown

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// mostTimelines is as many classes as colours can tell apart.
const mostTimelines = 7

// ClassTimelines returns what each class adds to the mean response in each bin, named as tiers are. The
// classes with the most time come first, and the rest go together. On a sample they are of the observed tasks.
func ClassTimelines(p *posterior.Posterior, classes []Class) []Timeline {
	classes = slices.DeleteFunc(slices.Clone(classes), func(c Class) bool { return c.Direct })
	if len(classes) < 2 {
		return nil
	}
	total := func(c Class) float64 { return float64(c.Tasks) * (c.Wait.Mean + c.Service.Mean) }
	slices.SortStableFunc(classes, func(a, b Class) int { return cmp.Compare(total(b), total(a)) })
	label := p.Trace.Label(trace.ClassLabel)
	lineOf := make([]int, len(label.Values))
	var lines []Timeline
	add := func(name string) {
		lines = append(lines, Timeline{name, make([]float64, p.Bins.Count), make([]float64, p.Bins.Count)})
	}
	var rest []Class
	for _, c := range classes {
		if c.Name == trace.RareClass || len(lines) == mostTimelines {
			rest = append(rest, c)
			continue
		}
		lineOf[c.Place] = len(lines)
		add(c.Name)
	}
	for _, c := range rest {
		lineOf[c.Place] = len(lines)
	}
	if rest != nil {
		add(trace.RareClass)
	}

	tasks := make([]float64, p.Bins.Count)
	aside := p.Trace.Label(trace.AsideLabel)
	sums := newTally(p, p.Path.Complete())
	var c path
	for task, class := range label.Of {
		if aside.Has(task) {
			continue
		}
		bin := binOf(p, task)
		tasks[bin]++
		line := &lines[lineOf[class]]
		sums.class = class
		c.follow(p, task)
		sums.add(&c, func(_ int32, wait, service float64) {
			line.Wait[bin] += wait
			line.Service[bin] += service
		})
	}
	for _, line := range lines {
		line.divide(tasks)
	}
	return lines
}
