package identify

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
)

const (
	// gridRatio is that of the pool sizes tried first.
	gridRatio = 1.6
	// After a pool that scores hopeless under a larger one, no smaller is tried.
	hopeless = 20
	// refinements bounds the further sizes tried around the best.
	refinements = 4
)

// A trial is one structure, fitted to each replica.
type trial struct {
	discipline.Structure
	fits []Fit
}

func (t *trial) total() (score float64) {
	for _, f := range t.fits {
		score += f.Score
	}
	return score
}

type search struct {
	judge  Judge
	queues []int
	least  int
	trials []trial // the first is the plainest
}

func (s *search) try(structure discipline.Structure) float64 {
	s.trials = append(s.trials, trial{structure, s.judge.Fit(s.queues, structure)})
	return s.trials[len(s.trials)-1].total()
}

func (s *search) best() *trial {
	best := &s.trials[0]
	for k := range s.trials {
		if s.trials[k].total() > best.total() {
			best = &s.trials[k]
		}
	}
	return best
}

// explore tries what the stated facts allow.
func (s *search) explore(stated model.Queue) {
	most := 1
	s.least = limit.Servers
	for _, q := range s.queues {
		least, ample := s.judge.Sizes(q)
		s.least, most = min(s.least, least), min(max(most, ample), limit.Servers)
	}
	kinds := []discipline.Kind{stated.Discipline}
	if stated.Discipline == discipline.Auto {
		kinds = []discipline.Kind{discipline.FCFS, discipline.PS}
	}
	if stated.Discipline.Unlimited() || stated.Discipline == discipline.Auto && stated.Servers == 0 {
		s.try(discipline.NoWaiting)
	}
	for _, kind := range kinds {
		switch {
		case kind == discipline.Delay:
		case stated.Servers == 0:
			s.descend(kind, most)
		case kind != discipline.FCFS || stated.Servers >= s.least || len(kinds) == 1:
			s.try(kind.With(stated.Servers))
		}
	}
	if stated.Servers == 0 {
		s.refine()
	}
}

// descend tries ever smaller pools, down to one server.
func (s *search) descend(kind discipline.Kind, most int) {
	least, best := 1, math.Inf(-1)
	if kind == discipline.FCFS {
		least = s.least
	}
	for servers := max(most, least); ; servers = max(least, min(servers-1, int(math.Round(float64(servers)/gridRatio)))) {
		score := s.try(kind.With(servers))
		if best = max(best, score); servers == least || score < best-hopeless {
			return
		}
	}
}

// refine halves the gaps on each side of the best pool.
func (s *search) refine() {
	for range refinements {
		best := s.best()
		below, above := s.neighbours(best.Structure)
		next := (best.Servers + above) / 2
		if best.Servers-below >= above-best.Servers {
			next = (best.Servers + below + 1) / 2
		}
		if best.Discipline.Unlimited() || next == best.Servers || best.fits[0].WaitShare < NoWaiting {
			return
		}
		s.try(best.Discipline.With(next))
	}
}

// neighbours returns the next sizes tried of the same discipline, or those beside it.
func (s *search) neighbours(of discipline.Structure) (below, above int) {
	below, above = -1, -1
	for _, t := range s.trials {
		switch {
		case t.Discipline != of.Discipline:
		case t.Servers < of.Servers:
			below = max(below, t.Servers)
		case t.Servers > of.Servers && (above < 0 || t.Servers < above):
			above = t.Servers
		}
	}
	if below < 0 {
		below = of.Servers - 1
	}
	return below, max(above, of.Servers+1)
}

// prior gives a size tried the chances of the untried ones that are nearest to it.
func (s *search) prior(of discipline.Structure) float64 {
	if of.Discipline.Unlimited() {
		return 1
	}
	below, above := s.neighbours(of)
	return priorOdds[of.Discipline] * math.Log(float64(of.Servers+above)/float64(of.Servers+below))
}
