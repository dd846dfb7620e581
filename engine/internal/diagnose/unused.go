package diagnose

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/internal/words"
)

// unusedFacts names every stated fact that the fit does not show. It compares the two models,
// so it covers whichever path made the fit.
func (n *notes) unusedFacts(e *Evidence) {
	report := func(fact, why string, unused func(queue int, stated *model.Queue) bool) {
		var names []string
		for q := range e.Model.Queues {
			if stated := &e.Stated.Queues[q]; !e.Unexamined(q) && unused(q, stated) {
				names = append(names, stated.Name)
			}
		}
		if names != nil {
			n.add(fault.UnusedFact, "set", "The stated %s is not used at %s: %s.", fact, words.List(names), why)
		}
	}
	whyFree := "its requests make no calls"
	if !e.Path.Complete() && len(e.Trace.Jobs) > e.Trace.Tasks() {
		whyFree = "only a complete trace can be fitted with workers that are held during calls"
	}
	report("holds=true", whyFree, func(q int, stated *model.Queue) bool {
		return stated.Holding == model.Holds && e.Model.Queues[q].Holding != model.Holds
	})
	report("number of servers", "a delay has no limit", func(_ int, stated *model.Queue) bool {
		return stated.Discipline.Unlimited() && stated.Servers > 1
	})
	pooled := slices.Concat(e.Model.Pools()...)
	report("pooled=true", "no other queue of its tier is pooled", func(q int, stated *model.Queue) bool {
		return stated.Pooled && !slices.Contains(pooled, q)
	})
	report("priority", "only a complete trace with precise times and classes can be fitted with one, at an fcfs queue", func(q int, stated *model.Queue) bool {
		return stated.Priority != nil && (e.Model.Queues[q].Priority == nil || e.Mix == nil)
	})
	if absent := e.Stated.AbsentClasses; absent != nil {
		n.add(fault.UnusedFact, "model", "What is stated of a class is not used where no request is of that class: %s.", words.First(5, words.Quoted(absent), ", "))
	}
	replicas := map[string]int{}
	for _, q := range e.Model.Queues {
		replicas[q.Tier]++
	}
	report("balance", "its tier has no other replica", func(_ int, stated *model.Queue) bool {
		return stated.Balance != model.AutoBalance && replicas[stated.Tier] == 1
	})
	if e.Stated.RoutesDropped {
		n.add(fault.UnusedFact, "model", "The model's routes and calls are not used: where a model has calls, a fit takes both from the trace.")
	}

	var unvisited []string
	for _, q := range e.Stated.Queues[len(e.Model.Queues):] {
		unvisited = append(unvisited, q.Name)
	}
	switch {
	case unvisited != nil && e.Stated.Routes != nil:
		n.add(fault.UnusedFact, "model", "No request visits %s, so what the model states of it is not used, and nor are the model's routes.", words.List(unvisited))
	case unvisited != nil:
		n.add(fault.UnusedFact, "model", "No request visits %s, so what the model states of it is not used.", words.List(unvisited))
	}
}
