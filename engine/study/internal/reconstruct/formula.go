package reconstruct

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
)

// rateBins is the span, in bins, over which [Sample.FormulaPooled] takes a rate. The formula
// is for a steady rate, and one bin's count is too noisy so close to its pole.
const rateBins = 10

// Formula inverts the M/M/K response formula in each bin, from the mean response of the
// tier's observed jobs and the rate that the counters give. Replicas are taken to be alike.
func (s *Sample) Formula() Grid {
	r := s.reference
	responses := r.newTally()
	t := r.newTally()
	for _, v := range r.visits(s.trace) {
		responses.add(v.tier, v.bin, v.response(), 1)
	}
	for tier, bins := range responses.jobs {
		var visits, replicas float64
		for _, jobs := range bins {
			visits += jobs / float64(s.trace.Tasks())
		}
		for _, other := range r.tierOf {
			if other == tier {
				replicas++
			}
		}
		queue := &r.posterior.Model.Queues[slices.Index(r.tierOf, tier)]
		for bin, jobs := range bins {
			if jobs > 0 {
				rate := s.rate(bin, 1) * visits / replicas
				t.add(tier, bin, invert(queue, []float64{rate}, responses.sums[tier][bin]/jobs), 1)
			}
		}
	}
	return t.means()
}

// FormulaPooled finds one mean service for each queue: that at which the formula, at each
// observed job's rate, gives their mean response. Like the sampler, it assumes that
// the mean does not change.
func (s *Sample) FormulaPooled() Grid {
	r := s.reference
	t := r.newTally()
	for q, visits := range r.byQueue(r.visits(s.trace)) {
		if len(visits) == 0 {
			continue
		}
		n := float64(len(visits))
		rates := make([]float64, len(visits))
		response := 0.0
		for i, v := range visits {
			rates[i] = s.rate(v.bin, rateBins) * n / float64(s.trace.Tasks())
			response += v.response() / n
		}
		service := invert(&r.posterior.Model.Queues[q], rates, response)
		for bin := range r.Bins.Count {
			t.add(r.tierOf[q], bin, n*service, n)
		}
	}
	return t.means()
}

// rate returns the tasks entering per second, over some bins around one.
func (s *Sample) rate(bin int, span float64) float64 {
	b := s.reference.Bins
	middle := b.Start + (float64(bin)+0.5)*b.Width
	width := span * b.Width
	return s.entered(middle-width/2, middle+width/2) / width
}

// invert returns the mean service at which a queue's response, averaged over rates, is the
// given one. For one server and one rate λ that is R/(1 + λR).
func invert(q *model.Queue, rates []float64, response float64) float64 {
	if q.Discipline.Unlimited() {
		return response
	}
	low, high := 0.0, min(response, float64(q.Servers)/slices.Max(rates))
	for range 40 {
		service := (low + high) / 2
		sum := 0.0
		for _, rate := range rates {
			sum += steadyResponse(q.Servers, rate, service)
		}
		if sum > response*float64(len(rates)) {
			high = service
		} else {
			low = service
		}
	}
	return low
}

// steadyResponse is the mean response of a stable M/M/K queue, s + s·C/(K - λs), where Erlang's
// C comes from the recurrence for his B. It holds for PS with K servers too.
func steadyResponse(servers int, rate, service float64) float64 {
	k := float64(servers)
	offered := rate * service
	blocked := 1.0
	for n := 1.0; n <= k; n++ {
		blocked = offered * blocked / (n + offered*blocked)
	}
	delayed := k * blocked / (k - offered*(1-blocked))
	return service * (1 + delayed/(k-offered))
}
