package lab

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// compare simulates each case from one seed, so that all get the same tasks with the same work.
// It presents no evidence, since any would give the answer away.
func (t *trial) compare() error {
	table := &Table{Columns: []string{"Case", "Median", "99th percentile", "Smallest tenth", "Largest tenth"}}
	waiting := Series{Label: "waiting", Style: Waiting}
	working := Series{Label: "working", Style: Working}
	var bars []Bar
	var lanes *Excerpt
	for i, c := range t.Cases {
		setup := t.Setup
		var err error
		if setup.Model, err = t.Model.With(c.Change); err != nil {
			return err
		}
		setup.Rate = cmp.Or(c.Rate, t.Rate)
		w, err := simulate(&setup, 0)
		if err != nil {
			return err
		}
		m := w.measures()
		for measure, value := range m {
			t.record(c.Name, measure, value)
		}
		bars = append(bars, Bar{c.Title(), m["wait"], m["service"]})
		table.Rows = append(table.Rows, Row{c.Title(), []exercise.Quantity{seconds(m["p50"]), seconds(m["p99"]), seconds(m["small"]), seconds(m["large"])}})
		waiting.add(m["utilization"], m["wait"])
		working.add(m["utilization"], m["service"])
		lanes = w.addBusySpell(lanes, c.Title())
		t.progress(i, len(t.Cases))(1)
	}
	t.show(Figure{Title: "Mean time of a task", Bars: bars})
	if slices.ContainsFunc(t.Cases, func(c exercise.Case) bool { return c.Rate != 0 }) {
		t.show(Figure{Title: "Against utilisation", Plots: &Plots{
			X: "Utilisation of the busiest queue", XUnit: exercise.Share, Y: "Mean time", YUnit: exercise.Seconds,
			Panels: []Panel{{Series: []Series{waiting, working}}},
		}})
		return nil
	}
	t.show(Figure{Title: "Response times, and their means for the tasks with the least and the most work", Table: table})
	if len(t.Model.Queues) == 1 {
		t.show(Figure{Title: "The same jobs in each case", Lanes: lanes})
	}
	return nil
}

func (w *world) measures() map[string]float64 {
	tasks := w.tasks()
	responses, services := make([]float64, len(tasks)), make([]float64, len(tasks))
	for i, t := range tasks {
		responses[i] = t.response
		services[i] = t.service
	}
	slices.Sort(responses)
	slices.Sort(services)
	withWork := func(least, most float64) []task {
		return slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return t.service < least || t.service > most })
	}
	m := map[string]float64{
		"response": meanOf(tasks, response), "service": meanOf(tasks, func(t task) float64 { return t.service }),
		"p50": quantile(responses, 0.5), "p99": quantile(responses, 0.99),
		"small": meanOf(withWork(0, quantile(services, 0.1)), response),
		"large": meanOf(withWork(quantile(services, 0.9), services[len(services)-1]), response),
	}
	m["wait"] = max(m["response"]-m["service"], 0)
	for _, l := range w.loads() {
		m["utilization"] = max(m["utilization"], l.Utilization)
	}
	return m
}

// addBusySpell adds a row to an excerpt. The first row chooses the time: the first spell without
// a pause that has enough jobs to show their order, and few enough to follow.
func (w *world) addBusySpell(e *Excerpt, label string) *Excerpt {
	const fewest, most = 8, 12
	if e == nil {
		e = &Excerpt{Until: w.entry(most), Lanes: most}
		first, end := 0, 0.0
		for i, j := range w.jobs {
			if j.Arrival > end {
				if n := i - first; n >= fewest && n <= most {
					e.From = w.jobs[first].Arrival
					e.Until = end
					e.FirstTask = w.jobs[first].Task
					e.Lanes = n
					break
				}
				first = i
			}
			end = max(end, j.Departure)
		}
	}
	for _, j := range e.cut(slices.Values(w.jobs)) {
		j.Queue = len(e.Rows)
		e.Jobs = append(e.Jobs, j)
	}
	e.Rows = append(e.Rows, label)
	e.Shared = e.Shared || w.Model.Queues[0].Discipline == network.PS
	return e
}
