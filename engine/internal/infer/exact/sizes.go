package exact

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

const (
	// A pool's size may change only if one size leaves a sign: impossible jobs, or service that follows the crowd.
	signShare, signScore = 0.003, 3
	// A size must last for so many jobs, and several for each server. A starved machine would otherwise chatter.
	fewestAtSize, jobsPerServer = 50, 5
	// The sizes must also explain the log: they may leave no more than this share of its jobs unexplained.
	unexplainedShare = 0.02
	// mostSizes is how many are tried: one for each bit of a word.
	mostSizes = 64
)

// A resizing is a pool that starts jobs in order, with a size for each job in order of arrival.
//
// Under K servers the i-th arrival starts at max(A[i], D[i-K]), whatever the size was before. So each job has a
// likelihood under each size, and Viterbi's algorithm finds the likeliest path through them.
type resizing struct {
	servers     []int32
	services    []float64 // negative for an impossible job
	score       float64
	unexplained int
}

// withSizes returns the one candidate of a pool whose size changed, or nil if the steady one stands.
func (r *record) withSizes(steady *candidate, stated model.Queue, p pace.Pace) []candidate {
	if stated.Servers > 0 || r.ranks != nil || stated.Discipline != discipline.Auto && !stated.Discipline.InOrder() {
		return nil
	}
	sizes, inverted := r.findSizes(steady.Structure, steady.services, steady.impossible, p)
	if sizes == nil {
		return nil
	}
	last := identify.Fit{Structure: discipline.FCFS.With(sizes[len(sizes)-1].Servers), Weight: 1}
	c := r.newCandidate(last, stated.Family, inverted, r.repair(inverted))
	c.Sizes = sizes
	return []candidate{c}
}

// findSizes returns the sizes of a pool whose size clearly changed, and their inversion. The structure is the best
// steady one, which left the given services. It returns nil otherwise.
func (r *record) findSizes(steady discipline.Structure, services []float64, impossible int, work pace.Pace) ([]posterior.Size, *inversion) {
	n := float64(len(r.jobs))
	if len(r.jobs) < 2*fewestAtSize || float64(impossible) < signShare*n && r.crowdScore(services) < signScore {
		return nil, nil
	}
	law := r.calmLaw()
	steadyScore, _ := r.scoreByLaw(steady, law.Clone())
	var path resizing
	for step := range learningSteps {
		if step > 0 {
			law.Learn(path.services)
		}
		if !work.Continue() {
			return nil, nil
		}
		path = r.likeliestSizes(law)
	}
	sizes := r.lastingSizes(path.servers)
	if len(sizes) < 2 || path.score < steadyScore+clearGain || float64(path.unexplained) > unexplainedShare*n {
		return nil, nil
	}
	v := r.inversionOf(&pass{served: path.services, needed: path.services})
	v.needed = nil
	return sizes, v
}

// crowdScore is about standard normal if the log of a job's service, within its class, does not depend on the crowd that it met.
func (r *record) crowdScore(services []float64) float64 {
	const enough = 20_000
	type sums struct{ n, x, y, xx, xy, yy float64 }
	var byClass []sums
	for i := 0; i < len(r.jobs); i += 1 + len(r.jobs)/enough {
		j := &r.jobs[i]
		class := 0
		if r.classes != nil {
			class = int(r.classes[j.id])
		}
		for class >= len(byClass) {
			byClass = append(byClass, sums{})
		}
		x, y := math.Log(float64(j.crowd)), math.Log(max(services[j.id], r.Step))
		s := byClass[class]
		byClass[class] = sums{s.n + 1, s.x + x, s.y + y, s.xx + x*x, s.xy + x*y, s.yy + y*y}
	}
	var covariance, variance float64
	for _, s := range byClass {
		if s.n > 1 {
			covariance += s.xy - s.x*s.y/s.n
			variance += (s.xx - s.x*s.x/s.n) * (s.yy - s.y*s.y/s.n) / s.n
		}
	}
	return math.Abs(covariance) / math.Sqrt(max(variance, 1e-9))
}

// triedSizes returns every small size, and larger ones in even ratios up to the peak.
func (r *record) triedSizes() (sizes []int32) {
	for size := 1; size < r.peak; {
		sizes = append(sizes, int32(size))
		ratio := math.Pow(float64(r.peak)/float64(size), 1/float64(mostSizes-len(sizes)))
		size = max(size+1, int(math.Ceil(float64(size)*ratio-0.5)))
	}
	return append(sizes[:min(len(sizes), mostSizes-1)], int32(r.peak))
}

func (r *record) likeliestSizes(law *servicefit.Law) resizing {
	sizes := r.triedSizes()
	// A change has a place among n and a size, as one of level has.
	cost := 3 + 1.5*math.Log(float64(len(r.jobs)))
	scores := make([]float64, len(sizes))
	changed := make([]uint64, len(r.jobs)) // a bit for each size: its best path came from that job's leader
	leaders := make([]uint8, len(r.jobs))
	for i := range r.jobs {
		leader := slices.Index(scores, slices.Max(scores))
		leaders[i] = uint8(leader)
		fresh := scores[leader] - cost
		last, logWeight := math.NaN(), 0.0
		for k, size := range sizes {
			if fresh > scores[k] {
				scores[k] = fresh
				changed[i] |= 1 << k
			}
			if s := r.serviceUnder(i, size); s != last {
				last = s
				logWeight = math.Log(law.Weigh(i, s, 1))
			}
			scores[k] += logWeight
		}
	}
	path := resizing{servers: make([]int32, len(r.jobs)), services: make([]float64, len(r.jobs)), score: slices.Max(scores) - law.Penalty}
	k := slices.Index(scores, slices.Max(scores))
	for i := len(r.jobs) - 1; i >= 0; i-- {
		path.servers[i] = sizes[k]
		path.services[i] = r.serviceUnder(i, sizes[k])
		if !law.Explains(i, law.Weigh(i, path.services[i], 1)) {
			path.unexplained++
		}
		if changed[i]&(1<<k) != 0 {
			k = int(leaders[i])
		}
	}
	return path
}

func (r *record) serviceUnder(i int, servers int32) float64 {
	j := &r.jobs[i]
	if i < int(servers) || j.crowd <= servers {
		return j.response()
	}
	return j.departure - max(j.arrival, r.timeline.Departure(r.timeline.Departed(i-int(servers))))
}

// lastingSizes returns the runs of a path, each from the start of its first job, or nil if one is too short.
func (r *record) lastingSizes(servers []int32) (sizes []posterior.Size) {
	for first := 0; first < len(servers); {
		size := servers[first]
		end := first
		for end < len(servers) && servers[end] == size {
			end++
		}
		if end-first < max(fewestAtSize, jobsPerServer*int(size)) {
			return nil
		}
		start := r.jobs[first].departure - max(r.serviceUnder(first, size), 0)
		sizes = append(sizes, posterior.Size{From: start, Servers: int(size)})
		first = end
	}
	return sizes
}
