package coarse

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	// A long log is judged on a few stretches of about excerptRequests in all.
	excerptRequests, excerptStretches = 6000, 4
	// The likelihood's power rises from 0 to 1 in this many sweeps, and falls again.
	minRungs, maxRungs = 4, 200
	ladderMoves        = 200_000
	learnEvery         = 8 // sweeps
	// Even spreading makes at most this share of the jobs seem to overtake.
	seemingOvertakers = 0.25
)

// A judge scores structures by thermodynamic integration over the places: the log
// evidence is the integral, over the likelihood's power, of the mean log likelihood.
type judge struct {
	chain *chain
	model *model.Model
}

// newJudge returns the judge that uses a chain, until its next [chain.OpenAll].
func newJudge(c *chain, m *model.Model) *judge {
	if len(c.requests) <= excerptRequests {
		c.OpenAll()
	} else {
		c.openOnly(c.excerpt())
	}
	for i := 0; i < learnEvery && !c.pace.Stopped(); i++ {
		c.sweep(0) // even spreading is not a typical draw from the prior
	}
	return &judge{c, m}
}

// excerpt returns the fastest stretch of each of a few equal parts of the log.
func (c *chain) excerpt() (open []int32) {
	n := len(c.requests)
	length := excerptRequests / excerptStretches
	took := func(first int) float64 {
		a, b := &c.requests[first], &c.requests[first+length-1]
		return (b.departure - b.response) - (a.departure - a.response)
	}
	for part := range excerptStretches {
		best := part * n / excerptStretches
		for first := best; first+length <= (part+1)*n/excerptStretches; first += length / 2 {
			if took(first) < took(best) {
				best = first
			}
		}
		for i := best; i < best+length; i++ {
			open = append(open, int32(i))
		}
	}
	return open
}

// CanJudge reports whether a queue has requests in the excerpt.
func (j *judge) CanJudge(queue int) bool { return j.chain.Requests(queue) > 0 }

// Effort implements [identify.Judge].
func (*judge) Effort() identify.Effort { return identify.Sparing() }

// Knows implements [identify.Judge].
func (*judge) Knows(k discipline.Kind) bool { return k.CanMove() }

// CallShare implements [identify.Judge]. A task of one job makes no calls.
func (*judge) CallShare(int) float64 { return 0 }

// Peak implements [identify.Judge]. It depends on the places.
func (*judge) Peak(int, bool) int { return 0 }

// SameSplit implements [identify.Judge].
func (*judge) SameSplit(_ int, a, b *identify.Fit) bool { return identify.SameWhenSimulated(a, b) }

// Sizes implements [identify.Judge].
func (j *judge) Sizes(queue int, _ bool) (least, most int) {
	j.chain.fillTimeline(queue)
	t := &j.chain.ledgers[queue].timeline
	for least = 1; ; least += 1 + least/16 {
		t.Invert(discipline.FCFS.With(least))
		if float64(negatives(t.Service)) <= seemingOvertakers*float64(t.Len()) {
			break
		}
	}
	t.Invert(discipline.PS.With(1))
	crowds := slices.Sorted(slices.Values(t.Crowd))
	return least, max(int(crowds[len(crowds)*98/100]), 2)
}

func negatives(services []float64) (n int) {
	for _, s := range services {
		if s < 0 {
			n++
		}
	}
	return n
}

// Score implements [identify.Judge].
func (j *judge) Score(queues []int, s discipline.Structure) []identify.Fit {
	c := j.chain
	fits := make([]identify.Fit, len(queues))
	for k, q := range queues {
		l := &c.ledgers[q]
		fits[k] = servicefit.NewLaw(l.responses, l.classes, c.Step).DelayFit(l.responses, j.model.Queues[q].Family)
		fits[k].Structure = s
	}
	if s.Discipline.Unlimited() {
		return fits
	}
	for k, q := range queues {
		c.SetStructure(q, s, service.Exponential)
		fits[k].Score = 0
	}
	// The chain lags behind the power, so going up errs low and coming down errs high.
	rungs := min(max(ladderMoves/c.Cost(), minRungs), maxRungs)
	for step := 0; step < 2*rungs && c.pace.Continue(); step++ {
		c.sweep((float64(min(step, 2*rungs-1-step)) + 0.5) / float64(rungs))
		for k, q := range queues {
			l := &c.ledgers[q]
			if (step+1)%max(min(learnEvery, rungs/2), rungs/8) == 0 {
				l.learn()
			}
			fits[k].Score += l.logLikelihood / float64(2*rungs)
			if step == rungs {
				fits[k].Score -= l.law.Penalty
				l.describe(&fits[k], j.model.Queues[q])
			}
		}
	}
	for _, q := range queues {
		c.ledgers[q].law = nil
	}
	return fits
}

func (l *ledger) describe(f *identify.Fit, stated model.Queue) {
	l.law.Describe(f, l.timeline.Service, stated.Family)
	var waited, took float64
	for slot, s := range l.timeline.Service {
		waited += math.Max(l.responses[slot]-math.Max(s, 0), 0)
		took += l.responses[slot]
	}
	f.WaitShare = waited / took
}
