package sampled

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	// streams is the number of draws of hidden arrivals that the particles share.
	streams   = 64
	strataLen = 1 << 14
)

// A filter estimates the likelihood of one queue's observed departures, given their
// arrivals. Each particle simulates hidden jobs, is weighted by the service time that an
// observed job then needs, and is resampled. Every pass uses the same random numbers, so
// that scores differ less by chance.
type filter struct {
	jobs      []*partial.Job // in order of arrival
	responses []float64
	pace      pace.Pace // which cuts a pass short
	least     int       // servers that the observed jobs alone would fill

	arrivals [streams][]float64 // hidden; each ends with +Inf
	strata   [strataLen]uint16  // of hidden jobs' service times
	offsets  []int              // by particle: where in strata it starts
	uniforms []float64          // by job, for resampling

	// These are nil if jobs are all alike.
	classes []int32    // by job
	mixes   [][]uint16 // by job: the classes that hidden jobs have around it, laid out as strata
	// burden multiplies the service of hidden jobs, whose mix the observed ones show only roughly.
	burden float64

	// By particle.
	cursors, parents  []int
	weights, services []float64
}

// A pass is the outcome of running the filter.
type pass struct {
	score     float64
	services  []float64 // a draw for each job; negative for an outlier
	waitShare float64

	served, waited float64
}

func newFilter(jobs []*partial.Job, feed *partial.Feed, particles int, rng *rand.Rand) *filter {
	f := &filter{
		jobs: jobs, burden: 1, cursors: make([]int, particles), parents: make([]int, particles),
		weights: make([]float64, particles), services: make([]float64, particles),
	}
	for _, j := range jobs {
		f.responses = append(f.responses, j.Departure-j.Arrival)
		f.uniforms = append(f.uniforms, rng.Float64())
	}
	for f.least = 1; len(partial.Overtakers(jobs, f.least)) > 0; {
		f.least += 1 + f.least/16
	}
	for i := range f.arrivals {
		f.arrivals[i] = append(feed.Draw(rng), math.Inf(1))
	}
	for i := range f.strata {
		f.strata[i] = uint16(i % service.Strata)
	}
	rng.Shuffle(strataLen, func(i, j int) { f.strata[i], f.strata[j] = f.strata[j], f.strata[i] })
	for range particles {
		f.offsets = append(f.offsets, rng.IntN(strataLen))
	}
	return f
}

// drawMixes gives the hidden jobs of each era the classes of the observed ones, in the same shares.
func (f *filter) drawMixes(eras partial.Eras, rng *rand.Rand) {
	for _, j := range f.jobs {
		f.classes = append(f.classes, int32(j.Class))
	}
	for first := 0; first < len(f.jobs); {
		end := first
		for end < len(f.jobs) && eras.At(f.jobs[end].Arrival) == eras.At(f.jobs[first].Arrival) {
			end++
		}
		seen := slices.Sorted(slices.Values(f.classes[first:end]))
		mix := make([]uint16, strataLen)
		for k := range mix {
			mix[k] = uint16(seen[k*len(seen)/strataLen])
		}
		rng.Shuffle(strataLen, func(i, j int) { mix[i], mix[j] = mix[j], mix[i] })
		for ; first < end; first++ {
			f.mixes = append(f.mixes, mix)
		}
	}
}

// filterKernels holds the disciplines that a filter can follow.
var filterKernels = map[discipline.Kind]func(f *filter, p *pass, servers int, law *servicefit.Law){
	discipline.FCFS: (*filter).runFCFS,
	discipline.PS:   (*filter).runPS,
}

// run makes a pass under a structure that has a kernel.
func (f *filter) run(s discipline.Structure, law *servicefit.Law) pass {
	clear(f.cursors)
	p := pass{services: make([]float64, len(f.jobs))}
	filterKernels[s.Discipline](f, &p, s.Servers, law)
	p.waitShare = p.waited / max(p.served+p.waited, math.SmallestNonzeroFloat64)
	return p
}

// proceeds reports whether a pass goes on to its n-th observed job.
func (f *filter) proceeds(n int) bool {
	const jobsPerTurn = 16
	return n%jobsPerTurn != 0 || f.pace.Continue()
}

// A demand is the service that hidden jobs need around one observed job.
type demand struct {
	*servicefit.Law
	level float64
	mix   []uint16
}

func (f *filter) demandAt(job int, law *servicefit.Law) demand {
	d := demand{Law: law, level: f.burden * law.Levels[job]}
	if law.Work != nil {
		d.mix = f.mixes[job]
	}
	return d
}

// hiddenService returns the service time of a particle's k-th hidden job.
func (f *filter) hiddenService(particle, k int, d *demand) float64 {
	at := (f.offsets[particle] + k) % strataLen
	time := d.level * d.Values[f.strata[at]%service.Strata]
	if d.mix != nil {
		time *= d.Work[d.mix[at]]
	}
	return time
}

// observe scores job i by the particles' weights, and resamples their parents systematically.
func (f *filter) observe(p *pass, i int, law *servicefit.Law) {
	var total, served float64
	for k, w := range f.weights {
		total += w
		served += w * min(max(f.services[k], 0), f.responses[i])
	}
	n := float64(len(f.weights))
	p.score += math.Log(total / n)
	parent := 0
	reached := f.weights[0]
	for k := range f.parents {
		for target := (float64(k) + f.uniforms[i]) * total / n; reached < target && parent+1 < len(f.weights); reached += f.weights[parent] {
			parent++
		}
		f.parents[k] = parent
	}
	p.services[i] = f.services[f.parents[int(f.uniforms[len(f.jobs)-1-i]*n)]]
	if law.Explains(i, total/n) {
		p.served += served / total
		p.waited = p.waited + f.responses[i] - served/total
	}
}

// hiddenBetween returns the mean number of hidden arrivals between two times.
func (f *filter) hiddenBetween(from, to float64) (n float64) {
	for _, arrivals := range f.arrivals[:streams/8] {
		i, _ := slices.BinarySearch(arrivals, from)
		j, _ := slices.BinarySearch(arrivals, to)
		n += float64(j-i) / (streams / 8)
	}
	return n
}

// rate returns the arrival rate that the average observed job met.
func (f *filter) rate() float64 {
	var response, arrivals float64
	for _, r := range f.responses {
		response += r / float64(len(f.jobs))
	}
	span := 4 * response
	first := 0
	for i, j := range f.jobs {
		for f.jobs[first].Arrival < j.Arrival-span {
			first++
		}
		arrivals += f.hiddenBetween(j.Arrival-span, j.Arrival) + float64(i-first)
	}
	return arrivals / float64(len(f.jobs)) / span
}

// crowdedPresent returns a number of jobs that would seldom be present at once. By
// Little's law, as many arrive during a job's stay as are present on average.
func (f *filter) crowdedPresent() int {
	const stretch = 20
	var busiest, sum float64
	during := make([]float64, len(f.jobs))
	for i, j := range f.jobs {
		later, _ := slices.BinarySearchFunc(f.jobs, j.Departure, func(k *partial.Job, t float64) int { return int(math.Copysign(1, k.Arrival-t)) })
		during[i] = f.hiddenBetween(j.Arrival, j.Departure) + float64(max(later-i-1, 0))
		sum += during[i]
		if i >= stretch {
			sum -= during[i-stretch]
		}
		busiest = max(busiest, sum/float64(min(stretch, len(f.jobs))))
	}
	return int(busiest + 2*math.Sqrt(busiest) + 2)
}
