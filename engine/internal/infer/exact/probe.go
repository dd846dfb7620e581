package exact

import (
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Probe asks how well some jobs are explained as those of one queue.
type Probe struct{ *judge }

// A Verdict is the best structure for a probe's jobs.
type Verdict struct {
	discipline.Structure
	// Gain is its log likelihood less that of no waiting. Gains of different jobs add up.
	Gain       float64
	Impossible float64 // the share of the jobs that it cannot explain
	Waited     float64 // the share of them that waited
}

// NewProbe takes one or more tasks of a trace whose tasks have one job each, and the class of every task or nil.
func NewProbe(t *trace.Trace, tasks, classes []int32) *Probe {
	timeline := new(discipline.Timeline)
	for _, task := range tasks {
		timeline.Add(t.Jobs[task].Arrival, t.Jobs[task].Departure)
	}
	timeline.Sort()
	all := newRecord(timeline, t.Resolution)
	all.classes = classesOf(tasks, classes)
	return &Probe{newJudge(all)}
}

// Best searches the structures that the stated facts allow. Ranks is by class, or nil for the order of arrival.
// If the pace stops it, the verdict is that no job waits.
func (p *Probe) Best(stated model.Queue, ranks []int32, work pace.Pace) Verdict {
	p.rank(ranks)
	found := identify.Search(stated, []int{0}, p.judge, work)
	if found == nil || found[0][0].AtLeast > 0 {
		return Verdict{Structure: discipline.NoWaiting}
	}
	return p.verdict(found[0][0])
}

// Try returns the verdict on one structure.
func (p *Probe) Try(s discipline.Structure, ranks []int32) Verdict {
	p.rank(ranks)
	return p.verdict(p.Score(nil, s)[0])
}

// Impossible returns that of [Probe.Try]'s verdict, at a small part of its cost.
func (p *Probe) Impossible(s discipline.Structure, ranks []int32) float64 {
	p.rank(ranks)
	return p.impossibleShare(s)
}

// rank changes the order of service. The evidence for a delay does not depend on it, and is kept.
func (p *Probe) rank(ranks []int32) {
	if p.all.classes == nil {
		return
	}
	for _, r := range []*record{p.all, p.evidence().logged, p.evidence().dithered} {
		r.ranks = ranks
	}
	clear(p.splits)
}

func (p *Probe) verdict(f identify.Fit) Verdict {
	v := Verdict{Structure: f.Structure, Gain: f.Score, Impossible: p.impossibleShare(f.Structure)}
	for _, j := range p.all.jobs {
		if p.all.inverted.service[j.id] < j.response()-p.all.Slack {
			v.Waited += 1 / float64(len(p.all.jobs))
		}
	}
	return v
}

func (p *Probe) impossibleShare(s discipline.Structure) float64 {
	_, impossible := p.all.sample(p.all.invert(s))
	return float64(impossible) / float64(len(p.all.jobs))
}
