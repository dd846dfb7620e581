package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/internal/words"
)

// A replica is slow if its mean service is slowRatio times its typical sibling's,
// and slowScore standard errors above it, which allows for looking at many replicas.
const (
	slowRatio = 1.3
	slowScore = 3.5
	// siblingSpread is how much healthy replicas differ, which bounds any one's weight.
	siblingSpread = 0.05
)

// A slowReplica needs more service than its typical sibling.
type slowReplica struct {
	queue           int
	own, typical    posterior.Estimate
	ratio, logError float64
	waitCaused      float64
}

// slowReplica compares a queue with the median of its siblings. The estimates' SDs span the
// candidates, so doubt about structure counts against a finding. It returns nil for a
// queue that is slow only during a slowdown, which is a finding already.
func (d *diagnosis) slowReplica(queue int, slowdowns []*slowdown) *slowReplica {
	var siblings []posterior.Estimate
	for i := range d.Model.Queues {
		if e := d.speed(i); i != queue && d.Model.Queues[i].Tier == d.Model.Queues[queue].Tier && e.Mean > 0 {
			siblings = append(siblings, e)
		}
	}
	if len(siblings) == 0 || d.Trace.Tasks() < minTasks {
		return nil
	}
	own := d.speed(queue)
	typical := weightedMedian(siblings)
	ratio := own.Mean / typical.Mean
	logError := math.Hypot(own.SD/own.Mean, typical.SD/typical.Mean)
	if !(ratio >= slowRatio && math.Log(ratio) >= slowScore*logError) {
		return nil
	}
	if s := slowdowns[queue]; s != nil && s.usual.Mean < slowRatio*typical.Mean {
		return nil
	}
	return &slowReplica{queue: queue, own: own, typical: typical, ratio: ratio, logError: logError}
}

// speed returns a replica's mean service. With classes it is that for its whole tier's mix, so that a
// replica which gets heavier requests is not slow.
func (d *diagnosis) speed(queue int) posterior.Estimate {
	e := d.Estimates[queue][posterior.MeanService]
	if d.Mix == nil || e.Mean == 0 {
		return e
	}
	var structures float64 // the variance of the mean service among the candidates
	for _, c := range d.Candidates[queue] {
		apart := c.MeanService/d.Candidates[queue][0].MeanService - 1
		structures += c.Weight * apart * apart
	}
	s := d.Mix.Speeds[queue]
	logSD := math.Sqrt(s.LogSD*s.LogSD + structures)
	e.Summary = stats.Summary{Mean: s.Mean, SD: s.Mean * logSD, Low: s.Mean * math.Exp(-z90*logSD), High: s.Mean * math.Exp(z90*logSD)}
	return e
}

func (r *slowReplica) finding(d *diagnosis, all []*slowReplica) *Finding {
	if r == nil {
		return nil
	}
	whole := d.whole(r.queue)
	text := fmt.Sprintf("%s is %s as slow as the other replicas, waiting aside: %s of work per request against %s.",
		d.name(r.queue), times(r.ratio, r.logError), words.Ranged(words.Duration, r.own.Mean, r.own.Low, r.own.High), words.Duration(r.typical.Mean))
	advice := " Look at that server or at what it is sent."
	if d.Mix != nil {
		advice = " That is for the same mix of requests, so look at that server."
	}
	for _, q := range d.replicas(d.Model.Queues[r.queue].Tier) {
		if q != r.queue && all[q] != nil {
			advice = " " + d.name(q) + " is slow too: look for what they have in common. Waiting for something shared that the log does not show counts as work."
		}
	}
	return d.newFinding("replica", r.queue, whole.interval, whole.jobs*(r.own.Mean-r.typical.Mean)+r.waitCaused,
		text+cmp.Or(d.caution(r.queue), advice))
}

// weightedMedian weighs estimates by their relative precision, so that a rarely seen
// replica does not stand for its tier. At an even split it takes the greater.
func weightedMedian(estimates []posterior.Estimate) posterior.Estimate {
	slices.SortFunc(estimates, func(a, b posterior.Estimate) int { return cmp.Compare(a.Mean, b.Mean) })
	precision := func(e posterior.Estimate) float64 {
		return 1 / (e.SD*e.SD/(e.Mean*e.Mean) + siblingSpread*siblingSpread)
	}
	var rest float64
	for _, e := range estimates {
		rest += precision(e) / 2
	}
	for _, e := range estimates {
		rest -= precision(e)
		if rest < 0 {
			return e
		}
	}
	return estimates[len(estimates)-1]
}
