package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// weightTolerance lets probabilities such as 0.33, 0.33, 0.33 pass for thirds.
const weightTolerance = 0.011

// FromFile checks a model file, and returns what it states. Its errors are of type [fault.Input].
func FromFile(name string, f *File) (*Model, error) {
	m, err := f.toModel()
	if err != nil {
		return nil, fault.At(name, 0, fault.About("model", fault.AsInput(fault.BadModel, err)))
	}
	return m, nil
}

func laterVersion(version int) *fault.Input {
	return fault.NewInput(fault.LaterFormat, "the model file has version %d, and this release reads up to %d", version, fileVersion)
}

func (f *File) toModel() (*Model, error) {
	if f.Version > fileVersion {
		return nil, laterVersion(f.Version)
	}
	if len(f.Queues) == 0 {
		return nil, errors.New(`the model has no "queues"`)
	}
	if err := limit.Queues.Check(len(f.Queues)); err != nil {
		return nil, err
	}
	m := &Model{}
	places := map[string]int32{}
	for i, fq := range f.Queues {
		_, taken := places[fq.Name]
		switch longest := max(len(fq.Name), len(fq.Tier)); {
		case limit.Name.Passed(longest):
			return nil, limit.Name.Check(longest)
		case fq.Name == "":
			return nil, fmt.Errorf(`queue %d has no "name"`, i+1)
		case taken:
			return nil, fmt.Errorf("two queues are named %q", fq.Name)
		case f.Routes != nil && (fq.Name == startName || fq.Name == endName):
			return nil, fmt.Errorf("a queue cannot be named %q, which routes use", fq.Name)
		}
		q, err := fq.toQueue()
		if err != nil {
			return nil, fmt.Errorf("queue %q: %w", fq.Name, err)
		}
		if err := q.check(); err != nil {
			return nil, err
		}
		m.Queues = append(m.Queues, q)
		places[q.Name] = int32(i)
	}
	if err := m.checkBalances(); err != nil {
		return nil, err
	}
	if err := m.setCalls(f.Queues); err != nil {
		return nil, err
	}
	if err := m.setRoutes(f.Routes, places); err != nil {
		return nil, err
	}
	return m, m.setClasses(f.Classes, places)
}

func (f *FileQueue) toQueue() (Queue, error) {
	q := Queue{Name: f.Name, Tier: f.Tier, Pooled: f.Pooled, Mean: f.Mean, CV: f.CV}
	if cause := q.set("discipline", cmp.Or(f.Discipline, autoName)); cause != "" {
		return q, errors.New(cause)
	}
	implied := FileQueue{Servers: AutoServers, Service: autoName, Holds: autoName}
	if q.Discipline != discipline.Auto {
		implied = FileQueue{Servers: 1, Service: "exponential", Holds: "false"}
	}
	cause := cmp.Or(
		q.set("servers", cmp.Or(f.Servers, implied.Servers).String()),
		q.set("service", cmp.Or(f.Service, implied.Service)),
		q.set("holds", string(cmp.Or(f.Holds, implied.Holds))),
		q.set("balance", cmp.Or(f.Balance, autoName)),
		q.setPriority(f.Priority),
	)
	if cause != "" {
		return q, errors.New(cause)
	}
	if err := checkParameters(q.Family, q.Mean, q.CV); err != nil {
		return q, err
	}
	if f.Parts != nil {
		if err := q.setParts(f.Parts); err != nil {
			return q, err
		}
	}
	err := q.setWork(f.Classes)
	return q, err
}

// checkParameters takes 0 for one that is left out.
func checkParameters(family service.Family, mean, cv float64) error {
	switch {
	case !(mean >= 0) || math.IsInf(mean, 1):
		return notPositive("mean", mean)
	case !(cv >= 0) || math.IsInf(cv, 1):
		return notPositive("cv", cv)
	case cv != 0 && cv != 1 && family == service.Exponential:
		return fmt.Errorf(`exponential service has a cv of 1, not %v; add "service": "gamma" or "lognormal"`, cv)
	}
	return nil
}

func notPositive(key string, value float64) error {
	return fmt.Errorf("%s must be above 0, not %v", key, value)
}

func (q *Queue) setParts(parts []FilePart) error {
	if q.Family != service.Mixture || len(parts) != 2 {
		return errors.New(`parts are the two paths of "service": "mixture"`)
	}
	total := parts[0].Weight + parts[1].Weight
	for i, p := range parts {
		if !(min(p.Weight, p.Mean, p.CV) > 0) || math.Abs(total-1) > weightTolerance {
			return errors.New("each part needs a weight, mean and cv above 0, and the weights add up to 1")
		}
		q.Parts[i] = service.Part{Weight: p.Weight / total, Mean: p.Mean, CV: p.CV}
	}
	d := service.NewMixture(q.Parts)
	if q.Mean > 0 && math.Abs(q.Mean/d.Mean()-1) > weightTolerance {
		return fmt.Errorf("mean is %v, but the parts have a mean of %.4g; leave one out", q.Mean, d.Mean())
	}
	q.SetDistribution(d)
	return nil
}

func (m *Model) setRoutes(byName map[string]Ways, places map[string]int32) error {
	if byName == nil {
		return nil
	}
	routes, err := m.readRoutes(byName, places)
	if err != nil {
		return err
	}
	called := m.Calls.called()
	for i := range routes {
		switch from := int32(i - 1); {
		case routes[i] != nil:
		case called[from]:
			routes[i] = []Route{{Outside, 1}}
		default:
			return fmt.Errorf("no routes lead from %q; a last queue leads to [%q]", m.routeName(from, startName), endName)
		}
	}
	m.Routes = routes
	return m.checkEnds(routes)
}

// readRoutes leaves nil the ways on from a place that is not named.
func (m *Model) readRoutes(byName map[string]Ways, places map[string]int32) (Routes, error) {
	routes := make(Routes, len(m.Queues)+1)
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		from, known := places[name]
		if name == startName {
			from = Outside
		} else if !known {
			return nil, fmt.Errorf("routes lead from %q, which is not a queue", name)
		}
		ways, err := byName[name].toRoutes(places)
		if err != nil {
			return nil, fmt.Errorf("routes from %q: %w", name, err)
		}
		routes[from+1] = ways
	}
	routes.Normalize()
	return routes, nil
}

// checkEnds reports routes on which a task would end at once, never, or too late.
func (m *Model) checkEnds(routes Routes) error {
	if routes.Find(Outside, Outside) >= 0 {
		return fmt.Errorf("routes from %q cannot lead straight to %q", startName, endName)
	}
	if q := routes.trapped(); q != Outside {
		return fmt.Errorf("a task that reaches %q never ends: no route from there leads to %q", m.Queues[q].Name, endName)
	}
	if _, ok := m.JobsOn(routes); !ok {
		return limit.Path.Refusal(math.Inf(1))
	}
	return nil
}

func (w Ways) toRoutes(places map[string]int32) ([]Route, error) {
	var routes []Route
	var total float64
	for _, name := range slices.Sorted(maps.Keys(w)) {
		to, known := places[name]
		if !known {
			to = Outside
		}
		switch weight := w[name]; {
		case !known && name != endName:
			return nil, fmt.Errorf("%q is not a queue", name)
		case !(weight >= 0):
			return nil, fmt.Errorf("%q has the negative probability %v", name, weight)
		case weight > 0:
			routes = append(routes, Route{to, weight})
			total += weight
		}
	}
	if math.Abs(total-1) > weightTolerance {
		return nil, fmt.Errorf("the probabilities add up to %.4g, not 1", total)
	}
	return routes, nil
}
