package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A classCount is what the tasks of one class did.
type classCount struct {
	name   string
	value  string // in the trace's label
	tasks  int
	direct bool
	steps  Routes // counts, and nil from a place that it never passed
}

// WithClasses returns a copy of a fitted model that has the classes of its trace: their shares, their
// routes where those differ, and their work at the tiers that they visit. The function gives that work for
// a value of the trace's label.
func (m *Model) WithClasses(t *trace.Trace, workOf func(queue int, class string) Work) *Model {
	counts := countClasses(t, len(m.Queues))
	mixed := m.Clone()
	if limit.ModelClasses.Passed(len(counts)) {
		return mixed
	}
	for _, c := range counts {
		mixed.Classes = append(mixed.Classes, Class{Name: c.name, Share: float64(c.tasks) / float64(t.Tasks())})
	}
	for q := range mixed.Queues {
		queue := &mixed.Queues[q]
		queue.Priority = onlyAmong(queue.Priority, counts)
		queue.Work = nil
	}
	for _, c := range counts {
		mixed.addWork(c, workOf)
	}
	mixed.splitRoutes(counts)
	return mixed
}

// countClasses returns the classes that have tasks: the commonest first, and those that use no pool last.
func countClasses(t *trace.Trace, queues int) (counts []*classCount) {
	classes := t.Classes()
	if classes == nil {
		return nil
	}
	aside := t.Label(trace.AsideLabel)
	byName := map[string]*classCount{}
	for task := range t.Tasks() {
		name := ClassName(classes.Value(task))
		c := byName[name]
		if c == nil {
			c = &classCount{name: name, value: classes.Value(task), direct: aside.Is(task, trace.Direct), steps: make(Routes, queues+1)}
			byName[name] = c
			counts = append(counts, c)
		}
		c.tasks++
		c.steps.count(t.Path(task))
	}
	place := func(c *classCount) int {
		if c.direct {
			return t.Tasks() - c.tasks
		}
		return -c.tasks
	}
	slices.SortStableFunc(counts, func(a, b *classCount) int { return cmp.Compare(place(a), place(b)) })
	return counts
}

// onlyAmong drops from a priority the classes that have no task.
func onlyAmong(priority [][]string, counts []*classCount) (kept [][]string) {
	listed := map[string]bool{}
	for _, level := range priority {
		var names []string
		for _, class := range level {
			name := ClassName(class)
			if !listed[name] && slices.ContainsFunc(counts, func(c *classCount) bool { return c.name == name }) {
				names = append(names, name)
			}
			listed[name] = true
		}
		if names != nil {
			kept = append(kept, names)
		}
	}
	return kept
}

func (m *Model) addWork(c *classCount, workOf func(queue int, class string) Work) {
	visited := map[string]bool{}
	for q := range m.Queues {
		if c.steps.From(int32(q)) != nil {
			visited[m.Queues[q].tierName()] = true
		}
	}
	for q := range m.Queues {
		queue := &m.Queues[q]
		if !visited[queue.tierName()] {
			continue
		}
		if queue.Work == nil {
			queue.Work = map[string]Work{}
		}
		queue.Work[c.name] = workOf(q, c.value)
	}
}

// splitRoutes gives a class its own ways on from a place if they differ from those of the first class that
// passes there. The others share the model's. Since the classes have one order for all places, every task
// can follow some class's observed path to its end.
func (m *Model) splitRoutes(counts []*classCount) {
	shared := make(Routes, len(m.Routes))
	own := make([]Routes, len(counts))
	for from := range m.Routes {
		first := slices.IndexFunc(counts, func(c *classCount) bool { return c.steps[from] != nil })
		split := false
		for i, c := range counts {
			steps := c.steps[from]
			if steps == nil {
				continue
			}
			if c.direct == counts[first].direct && !differ(steps, counts[first].steps[from]) {
				for _, step := range steps {
					shared.add(int32(from-1), step.To, step.Weight)
				}
				continue
			}
			if own[i] == nil {
				own[i] = make(Routes, len(m.Routes))
			}
			own[i][from] = slices.Clone(steps)
			split = true
		}
		if !split {
			shared[from] = slices.Clone(m.Routes[from])
		}
	}
	shared.Normalize()
	apart := &Model{Routes: shared, Classes: slices.Clone(m.Classes)}
	for i := range own {
		own[i].Normalize()
		apart.Classes[i].Routes = own[i]
	}
	// One class's tasks may be too long for a model, though the average task is not.
	if _, ok := apart.mixedRoutes(); ok {
		m.Routes = apart.Routes
		m.Classes = apart.Classes
	}
}

// differ reports whether two sets of counts are better told by probabilities of their own than by common
// ones, by the Bayesian information criterion.
func differ(a, b []Route) bool {
	both := Routes{slices.Clone(a)}
	total := 0.0
	for _, step := range b {
		both.add(Outside, step.To, step.Weight)
	}
	for _, step := range both[0] {
		total += step.Weight
	}
	gain := logLikelihood(a) + logLikelihood(b) - logLikelihood(both[0])
	return len(both[0]) > 1 && gain > float64(len(both[0])-1)*math.Log(total)/2
}

// logLikelihood is that of some counts under their own proportions.
func logLikelihood(steps []Route) (sum float64) {
	var total float64
	for _, step := range steps {
		sum += step.Weight * math.Log(step.Weight)
		total += step.Weight
	}
	return sum - total*math.Log(total)
}

// withLinesExpanded replaces, in a priority, the name of a queue that was merged into a pool by the classes
// that waited in it, less any that the priority names itself.
func withLinesExpanded(priority [][]string, t *trace.Trace) (expanded [][]string) {
	lines := t.Label(trace.LineLabel)
	classes := t.Label(trace.ClassLabel)
	if priority == nil || lines == nil || classes == nil {
		return priority
	}
	placed := map[string]bool{}
	for _, class := range slices.Concat(priority...) {
		placed[class] = true
	}
	byLine := map[string][]string{}
	for task := range t.Tasks() {
		if class := classes.Value(task); lines.Has(task) && !placed[class] {
			byLine[lines.Value(task)] = append(byLine[lines.Value(task)], class)
			placed[class] = true
		}
	}
	for _, level := range priority {
		var names []string
		for _, name := range level {
			if byLine[name] == nil || slices.Contains(classes.Values, name) {
				names = append(names, name)
			}
			names = append(names, byLine[name]...)
		}
		expanded = append(expanded, names)
	}
	return expanded
}
