package partial

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Classes says how a network's tasks differ. A hidden task draws a class by the shares of its era, a path
// by that class's routes, and service times from that class's distributions.
type Classes struct {
	Prior []float64 // by class: the Dirichlet prior on an era's shares; 0 for one that was never seen
	Eras  Eras
	Tiers []Tier
	// Rows are the ways on from the places at which classes part ways. Their weights are to be learnt.
	Rows  model.Routes
	RowOf [][]int32 // by class, and then as in [model.Routes]: a row, or CommonRow
}

// CommonRow stands for the network's own routes.
const CommonRow = -1

// A Tier is some replicas at which each class needs the same service, but for a factor of each replica's.
type Tier struct {
	Queues  []int
	Weights []float64 // by replica: one more than its observed jobs
	Pooled  bool
	// Services has one for each class that was seen here, the commonest first. That also serves for those that were not.
	Services  []Service
	ServiceOf []int32 // by class
}

// HasClasses reports whether a trace is fitted by class.
func HasClasses(t *trace.Trace) bool {
	l := t.Classes()
	return l != nil && !limit.ModelClasses.Passed(len(l.Values))
}

// AddClasses describes the classes of a settled network, which was built from the trace and the model.
// The other arguments are by queue: the family that was stated, and nil or a draw of the observed jobs' service times.
func (p *Network) AddClasses(t *trace.Trace, m *model.Model, families []service.Family, drawn []map[uint16][]float64) {
	names := t.Classes().Values
	_, classes := p.tasks()
	p.Classes = &Classes{Prior: sharesOf(classes, len(names)), Eras: p.FindEras()}
	floats.Scale(eraWeight, p.Classes.Prior)
	p.Classes.addRoutes((&model.Model{Queues: m.Queues, Routes: p.Routes}).WithClasses(t, func(int, string) model.Work { return model.Work{} }), names)

	type facts struct {
		tier   string
		family service.Family
		pooled bool
	}
	places := map[facts]int{}
	for q, queue := range m.Queues {
		key := facts{cmp.Or(queue.Tier, queue.Name), families[q], queue.Pooled}
		if _, known := places[key]; !known {
			places[key] = len(p.Classes.Tiers)
			p.Classes.Tiers = append(p.Classes.Tiers, Tier{Pooled: queue.Pooled})
		}
		tier := &p.Classes.Tiers[places[key]]
		tier.Queues = append(tier.Queues, q)
	}
	seen := p.sightings(drawn)
	for i := range p.Classes.Tiers {
		tier := &p.Classes.Tiers[i]
		p.describeTier(tier, families[tier.Queues[0]], seen, t.Resolution)
	}
}

// addRoutes takes the rows from a model whose classes have routes of their own where they differ.
func (c *Classes) addRoutes(m *model.Model, names []string) {
	others := slices.Repeat([]int32{CommonRow}, len(m.Routes)) // the rows of the classes that have none of their own
	for from := range others {
		if slices.ContainsFunc(m.Classes, func(class model.Class) bool { return class.Routes != nil && class.Routes[from] != nil }) {
			others[from] = c.addRow(m.Routes[from])
		}
	}
	own := map[string]model.Routes{}
	for _, class := range m.Classes {
		own[class.Name] = class.Routes
	}
	for _, name := range names {
		rows := slices.Clone(others)
		for from, routes := range own[model.ClassName(name)] {
			if routes != nil {
				rows[from] = c.addRow(routes)
			}
		}
		c.RowOf = append(c.RowOf, rows)
	}
}

func (c *Classes) addRow(routes []model.Route) int32 {
	c.Rows = append(c.Rows, routes)
	return int32(len(c.Rows) - 1)
}

// A sighting is what was seen of one class at a queue or a tier.
type sighting struct {
	jobs     int
	stayed   float64 // the sum of their responses
	timed    int
	services []float64 // a guess, for those jobs that were timed
	drawn    bool      // from the posterior, and not scaled down from responses
}

// sightings returns those of each queue, by class.
func (p *Network) sightings(drawn []map[uint16][]float64) []map[uint16]*sighting {
	seen := make([]map[uint16]*sighting, len(p.Queues))
	for q := range seen {
		seen[q] = map[uint16]*sighting{}
	}
	for _, j := range p.Jobs {
		s := seen[j.Queue][j.Class]
		if s == nil {
			s = &sighting{services: slices.Clone(drawn[j.Queue][j.Class])}
			s.drawn = s.services != nil
			seen[j.Queue][j.Class] = s
		}
		s.jobs++
		response := j.Departure - j.Arrival
		if math.IsNaN(response) {
			continue
		}
		s.timed++
		s.stayed += response
		if q := &p.Queues[j.Queue]; !s.drawn {
			s.services = append(s.services, response*q.Guess/q.Response)
		}
	}
	return seen
}

func (p *Network) describeTier(t *Tier, stated service.Family, seen []map[uint16]*sighting, resolution float64) {
	all := map[uint16]*sighting{}
	for _, q := range t.Queues {
		weight := 1.0
		for _, class := range slices.Sorted(maps.Keys(seen[q])) {
			own := seen[q][class]
			if all[class] == nil {
				all[class] = &sighting{drawn: true}
			}
			all[class].jobs += own.jobs
			all[class].timed += own.timed
			all[class].stayed += own.stayed
			all[class].services = append(all[class].services, own.services...)
			all[class].drawn = all[class].drawn && own.drawn
			weight += float64(own.jobs)
		}
		t.Weights = append(t.Weights, weight)
	}
	classes := slices.Sorted(maps.Keys(all))
	slices.SortStableFunc(classes, func(a, b uint16) int { return all[b].jobs - all[a].jobs })
	timed := 0
	for _, s := range all {
		timed += s.timed
	}
	first := &p.Queues[t.Queues[0]]
	usual := Service{Family: cmp.Or(stated, service.Gamma), Prior: service.PriorFor(timed, first.Guess), Guess: first.Guess}
	t.ServiceOf = make([]int32, len(p.Classes.Prior))
	for i, class := range classes {
		own := all[class].describe(usual, stated, resolution)
		own.Guess = max(own.Guess, first.Floor, 1e-9)
		if i == 0 && (own.Family == service.Gamma || own.Family == service.Lognormal) {
			usual.Family = own.Family
			usual.CV = own.CV
		}
		t.ServiceOf[class] = int32(i)
		t.Services = append(t.Services, own)
	}
	if t.Services == nil {
		t.Services = []Service{usual}
	}
}

// describe returns the usual service with the class's own mean, and its own family if enough jobs show one.
//
// Service times that are mostly drawn, since their jobs mostly waited, have strays that would pass for a
// mixture's slow part. So a mixture needs a class that waited for less than mostWaiting of its time.
func (s *sighting) describe(usual Service, stated service.Family, resolution float64) Service {
	const fewestForFamily, mostWaiting = 60, 0.1
	if s.services == nil {
		return usual
	}
	own := usual
	own.Guess = stat.Mean(s.services, nil)
	if !s.drawn || len(s.services) < fewestForFamily {
		return own
	}
	scale := servicefit.NewScale(s.services, resolution)
	d, _ := scale.ChooseDistribution(s.services, stated)
	waited := 1 - own.Guess*float64(s.timed)/s.stayed
	switch {
	case stated != service.Auto:
	case d.Family() == service.Mixture && waited > mostWaiting:
		d = scale.RobustShape(s.services)
		own.Guess = d.Mean()
		fallthrough
	default:
		own.Family = d.Family()
	}
	own.Parts = d.Parts()
	own.CV = d.CV()
	if stated == service.Auto && own.Family == service.Exponential {
		own.Family = service.Gamma // these times cannot settle a cv
	}
	return own
}

// HasUnevenLine reports whether jobs wait in line at some tier whose classes are far apart in length.
func (p *Network) HasUnevenLine() bool {
	const apart = 3
	return p.Classes != nil && slices.ContainsFunc(p.Classes.Tiers, func(t Tier) bool {
		byGuess := func(a, b Service) int { return cmp.Compare(a.Guess, b.Guess) }
		return p.Queues[t.Queues[0]].Discipline.WaitsInLine() &&
			slices.MaxFunc(t.Services, byGuess).Guess > apart*slices.MinFunc(t.Services, byGuess).Guess
	})
}
