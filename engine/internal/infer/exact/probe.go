package exact

import (
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Probe asks how well some jobs are explained as those of one queue.
type Probe struct{ all *record }

// A Verdict is the best structure for a probe's jobs.
type Verdict struct {
	discipline.Structure
	// Gain is its log likelihood less that of no waiting. Gains of different jobs add up.
	Gain       float64
	Impossible float64 // the share of the jobs that it cannot explain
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
	return &Probe{all}
}

// Best searches the structures that the stated facts allow. Ranks is by class, or nil for the order of arrival.
// If the pace stops it, the verdict is that no job waits.
func (p *Probe) Best(stated model.Queue, ranks []int32, work pace.Pace) Verdict {
	j := p.judge(ranks)
	found := identify.Search(stated, []int{0}, j, work)
	if found == nil || found[0][0].AtLeast > 0 {
		return Verdict{Structure: discipline.NoWaiting}
	}
	return p.verdict(found[0][0])
}

// Try returns the verdict on one structure.
func (p *Probe) Try(s discipline.Structure, ranks []int32) Verdict {
	return p.verdict(p.judge(ranks).Score(nil, s)[0])
}

func (p *Probe) judge(ranks []int32) *judge {
	if p.all.classes != nil {
		p.all.ranks = ranks
	}
	return newJudge(p.all)
}

func (p *Probe) verdict(f identify.Fit) Verdict {
	_, impossible := p.all.sample(p.all.invert(f.Structure))
	return Verdict{f.Structure, f.Score, float64(impossible) / float64(len(p.all.jobs))}
}
