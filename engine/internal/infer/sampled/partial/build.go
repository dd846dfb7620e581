package partial

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Build returns the network for a trace and a model from [model.ForTrace]. If the
// model's facts are settled only later, call [Network.Settle] then.
func Build(t *trace.Trace, m *model.Model) (*Network, error) {
	p := &Network{Routes: m.Routes, Pools: m.Pools(), Jobs: observedJobs(t, len(m.Queues))}
	if p.Routes == nil {
		p.Routes = model.CountRoutes(t, len(m.Queues))
		p.LearnRoutes = true
		p.Routes.Normalize()
	}
	p.cutSegments(t)
	p.Settle(p, m, t.Resolution)
	return p, p.checkOrder(m)
}

// Settle takes the queues' facts from a model, and their scales from the whole network,
// which p may be narrowed from. The resolution is the trace's.
func (p *Network) Settle(whole *Network, m *model.Model, resolution float64) {
	whole.describeQueues(m, resolution)
	p.Queues = whole.Queues
	p.markImpossible()
}

// CheckSize returns an error if so many chains could not hold the network.
func (p *Network) CheckSize(chains int) error {
	switch jobs := p.ExpectedJobs(); {
	case !(jobs <= float64(limit.ChainJobs.Most())):
		return fault.About("sample-rate", limit.ChainJobs.Refusal(jobs))
	case jobs*float64(chains) > float64(limit.RunJobs.Most()):
		return fault.AsOption("chains", limit.RunJobs.Refusal(jobs*float64(chains)))
	}
	return nil
}

// describeQueues fills in each queue's facts, scale and prior.
func (p *Network) describeQueues(m *model.Model, resolution float64) {
	p.Queues = nil
	responses := make([]float64, len(m.Queues))
	timed := make([]float64, len(m.Queues))
	var inNetwork, entry float64
	first := true
	for _, j := range p.Jobs {
		if response := j.Departure - j.Arrival; !math.IsNaN(response) {
			responses[j.Queue] += response
			timed[j.Queue]++
		}
		if first {
			entry = j.Arrival
		}
		first = j.Last
		if j.Last {
			inNetwork += j.Departure - entry
		}
	}
	start, end := p.Span()
	hidden, observed := p.ExpectedTasks()
	visits, _ := p.Routes.Visits()
	for i, stated := range m.Queues {
		q := Queue{Structure: discipline.Structure{Discipline: stated.Discipline, Servers: max(stated.Servers, 1)}, Service: Service{Family: stated.Family, Parts: stated.Parts}}
		q.Response = inNetwork / float64(len(p.Jobs))
		if timed[i] > 0 {
			q.Response = responses[i] / timed[i]
		}
		q.Guess = q.Response
		if visits != nil {
			q.Rate = visits[i] * (hidden + observed) / (end - start)
		}
		if q.Rate > 0 && !q.Discipline.Unlimited() {
			q.Guess = ServiceBehind(q.Response, q.Rate, q.Servers)
		}
		q.Floor = min(resolution/2, q.Response/50)
		q.Prior = service.PriorFor(int(timed[i]), q.Guess)
		p.Queues = append(p.Queues, q)
	}
}

// ServiceBehind returns the mean service time at which an M/M/K queue has the given
// mean response, by Sakasegawa's (1977) approximation of the wait.
func ServiceBehind(response, rate float64, servers int) float64 {
	k := float64(servers)
	low, high := 0.0, min(response, k/rate)
	for range 40 {
		s := (low + high) / 2
		utilization := rate * s / k
		if s+s*math.Pow(utilization, math.Sqrt(2*(k+1))-1)/(k*(1-utilization)) < response {
			low = s
		} else {
			high = s
		}
	}
	return high
}
