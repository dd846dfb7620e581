package sampled

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// With observed jobs far apart, the filter's likelihood of each is the density of the
// steady state's response time, whose total and mean are known.
func TestTheFilterGivesTheResponseTimesDensity(t *testing.T) {
	const apart, jobs, step, longest = 60.0, 40, 0.25, 30.0
	for _, c := range []struct {
		discipline.Structure
		service    service.Distribution
		rate, mean float64
	}{
		{discipline.FCFS.With(1), service.New(service.Exponential, 1, 1), 0.5, 2},
		{discipline.FCFS.With(1), service.New(service.Gamma, 1, 0.5), 0.6, 1 + 0.6*1.25/(2*0.4)}, // Pollaczek-Khinchine
		{discipline.FCFS.With(2), service.New(service.Exponential, 1, 1), 1.2, 1 / (1 - 0.6*0.6)},
		{discipline.PS.With(1), service.New(service.Gamma, 1, 0.5), 0.5, 2},
		{discipline.PS.With(2), service.New(service.Gamma, 1, 0.7), 1.2, 1 / (1 - 0.6*0.6)},
	} {
		p := &partial.Network{
			Queues:   make([]partial.Queue, 1),
			Segments: []partial.Segment{{End: apart * (jobs + 1), Tally: partial.Poisson, Hidden: c.rate * apart * (jobs + 1)}},
		}
		law := &servicefit.Law{}
		for i := range jobs {
			p.Jobs = append(p.Jobs, partial.Job{Arrival: apart * float64(i+1), Departure: apart*float64(i+1) + 1, Last: true})
			law.Scales, law.Outliers = append(law.Scales, 1), append(law.Outliers, 1e-300)
		}
		law.Levels = law.Scales
		law.SetShape(c.service)
		f := newFilter(p.Stays()[0], &p.Feeds()[0], 128, random.New(1, 0))
		all := f.jobs
		var total, mean float64
		for i := range all {
			f.jobs = all[i : i+1]
			for k := range f.arrivals {
				f.arrivals[k] = after(f.arrivals[k], all[i].Arrival-apart)
			}
			for response := step * (float64(i) + 0.5) / jobs; response < longest; response += max(step, response/8) {
				all[i].Departure = all[i].Arrival + response
				width := max(step, response/8.5)
				density := math.Exp(f.run(c.Structure, law).score)
				total, mean = total+density*width/jobs, mean+response*density*width/jobs
			}
		}
		if math.Abs(total-1) > 0.04 || math.Abs(mean/c.mean-1) > 0.06 {
			t.Errorf("%v: the density adds up to %.3f and has the mean %.3f, not %.3f", c.Structure, total, mean, c.mean)
		}
	}
}

func after(times []float64, from float64) []float64 {
	for times[0] < from {
		times = times[1:]
	}
	return times
}
