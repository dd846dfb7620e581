package diagnose

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

const (
	// A queue is strained where its servers are this busy, and jobs wait this share of
	// the time for which they take one.
	busyUtilization = 0.7
	busyWait        = 0.5
	// It must also be too busy to be a lucky stretch at this utilisation, by this score.
	calmUtilization = 0.6
	busyScore       = 4
	minStrainJobs   = 20
	// Or bursts make jobs wait burstWait times their service, and burstExcess times what
	// steady arrivals would.
	burstWait   = 3
	burstExcess = 2.5
	// agreement is the weight of candidates that must see the wait.
	agreement = 0.9
)

// A pool is a queue with a limited number of servers.
type pool struct {
	*diagnosis
	queue    int
	servers  float64
	variance float64 // 1 + cv², to which the variance of a sum of service times is proportional
	total    stretch
}

// newPool returns nil for a queue that cannot be overloaded.
func (d *diagnosis) newPool(queue int) *pool {
	q := &d.Model.Queues[queue]
	total := d.whole(queue)
	if q.Discipline.Unlimited() || d.AtLeast[queue] > 0 || total.service == 0 || total.length == 0 {
		return nil
	}
	cv := d.Estimates[queue][posterior.CV].Mean
	return &pool{d, queue, float64(q.Servers), 1 + cv*cv, total}
}

// capacity returns the work that the pool could have done in an interval.
func (p *pool) capacity(i interval) float64 {
	if sizes := p.IncidentsAt(p.queue).Sizes; sizes != nil && i.until > i.from {
		return posterior.Capacity(sizes, i.from, i.until) * i.length / (i.until - i.from)
	}
	return p.servers * i.length
}

func (p *pool) utilization(s stretch) float64 { return (s.service + s.held) / p.capacity(s.interval) }

func (p *pool) busy(s stretch) bool {
	return p.utilization(s) >= busyUtilization && s.wait >= busyWait*(s.service+s.held)
}

// surelyBusy compares a stretch's arrivals with those of a calm queue. The root of a Poisson
// count has the variance 1/4. Counting jobs, not work, keeps one long job from being an overload.
func (p *pool) surelyBusy(s stretch) bool {
	e := p.Estimates[p.queue][posterior.MeanService]
	job := (p.total.service + p.total.held) / p.total.jobs
	variance := 1 + s.jobs*e.SD*e.SD/(e.Mean*e.Mean)
	if s.held > 0 || p.Levels != nil && p.Levels[p.queue] != nil {
		// Jobs are not alike throughout, so the stretch's own must serve.
		job = (s.service + s.held) / s.jobs
		variance = max(variance, p.variance)
	}
	if p.Narrowed {
		variance += 1 / p.Input.ObservedShare() // a narrowed fit scales up the observed counts
	}
	beyondChance := func(job, variance float64) bool {
		return math.Sqrt(s.jobs)-math.Sqrt(calmUtilization*p.capacity(s.interval)/job) >= busyScore*math.Sqrt(variance)/2
	}
	// A heavier mix overloads a pool with no more jobs.
	return p.busy(s) && (beyondChance(job, variance) || p.Mix != nil && beyondChance(s.service/s.jobs, max(variance, p.variance)))
}

// bursty compares the wait with that of steady arrivals, which is about
// ρ/(1-ρ) × (1 + cv²)/2K services. A part of the trace was picked out from many, so it must
// also beat a calm single server, and what the longest job could have caused.
func (p *pool) bursty(s stretch) bool {
	if p.IncidentsAt(p.queue).Pauses != nil {
		return false // which explain such waits
	}
	load := min(p.utilization(p.total), busyUtilization)
	steady := load / (1 - load) * p.variance / (2 * p.servers)
	partial := s.jobs < p.total.jobs
	if partial {
		steady = max(steady, 1)
	}
	chance := 1 + 20/math.Sqrt(s.jobs)
	return s.wait >= max(burstWait, burstExcess*steady*chance)*(s.service+s.held) && (!partial || s.wait/s.jobs > 2*p.longestStall())
}

// longestStall returns the most that one job can have held up a pool, and so sent a burst
// on to others. It is infinite for a sample, where that job may be hidden.
func (d *diagnosis) longestStall() float64 {
	if !d.Path.Complete() {
		return math.Inf(1)
	}
	if d.stall == 0 {
		for i, j := range d.Trace.Jobs {
			if q := &d.Model.Queues[j.Queue]; !q.Discipline.Unlimited() && j.Departure-j.Arrival > d.stall {
				d.stall = max(d.stall, d.Split(i).Service/float64(q.Servers))
			}
		}
	}
	return d.stall
}

// strains returns the stretches within a range of bins in which the pool fell short. Each
// reaches as far as the pool was over its limit on balance.
func (p *pool) strains(first, end int) []stretch {
	var busiest, burstiest stretch
	var mostWork, mostWait float64
	for from := first; from < end; from++ {
		for s := (stretch{first: from, end: from}); s.end < end; {
			p.extend(&s, p.queue)
			if s.jobs < minStrainJobs || s.length == 0 {
				continue
			}
			if work := s.service + s.held - busyUtilization*p.capacity(s.interval); work > mostWork && p.surelyBusy(s) {
				busiest, mostWork = s, work
			}
			if wait := s.wait - burstWait*s.service; wait > mostWait && p.bursty(s) {
				burstiest, mostWait = s, wait
			}
		}
	}
	if busiest.jobs == 0 {
		busiest = burstiest
	}
	if busiest.jobs == 0 {
		return nil
	}
	// A strain that follows at once is its backlog draining.
	later := p.strains(busiest.end, end)
	if len(later) > 0 && later[0].first == busiest.end {
		later = later[1:]
	}
	return append(append(p.strains(first, busiest.first), busiest), later...)
}

// agreed reports whether nearly all candidates see a stretch's jobs wait that much. A model
// that may have too few servers makes up waiting, so then the wait must be gross.
func (p *pool) agreed(s stretch) bool {
	if p.splitInDoubt(p.queue) && p.misfits[p.queue].Cause != check.RisesWithLoad && s.wait < burstWait*s.service {
		return false
	}
	candidates := p.Candidates[p.queue]
	var wait, service, weight float64
	for _, c := range candidates {
		wait, service = wait+c.Weight*c.MeanWait, service+c.Weight*c.MeanService
	}
	for _, c := range candidates {
		if !c.Discipline.Unlimited() && s.wait*c.MeanWait/wait >= busyWait*s.service*c.MeanService/service {
			weight += c.Weight
		}
	}
	return len(candidates) == 1 || weight >= agreement
}
