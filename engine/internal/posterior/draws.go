package posterior

import (
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// A Quantity is one of the numbers drawn for every queue in every sweep.
type Quantity int

// The quantities.
const (
	MeanService Quantity = iota
	CV
	MeanWait
	Utilization
	Quantities // their number
)

// Draws holds every chain's draws of every queue's quantities.
type Draws struct {
	queues  int
	byChain []pages
	others  Alternatives
}

// pageSweeps is the length of a page. One slice for all would be copied as it grew, and WebAssembly
// never gives the old copies' memory back.
const pageSweeps = 256

// pages hold a chain's draws, in the order of [Draws.Add]. All but the last are full.
type pages [][]float64

// NewDraws returns room for the draws of some chains.
func NewDraws(queues, chains int) Draws {
	return Draws{queues: queues, byChain: make([]pages, chains)}
}

// Mix says that the draws are made under the likeliest of some alternatives, and are to be read with the others mixed in.
func (d *Draws) Mix(others Alternatives) { d.others = others }

// Add appends to a chain's draws: by sweep, then queue, then quantity.
func (d *Draws) Add(chain int, draws ...float64) {
	p := &d.byChain[chain]
	size := pageSweeps * d.Width()
	for len(draws) > 0 {
		if len(*p) == 0 {
			*p = pages{nil} // which grows, as a short run never fills it
		} else if len((*p)[len(*p)-1]) == size {
			*p = append(*p, make([]float64, 0, size))
		}
		last := &(*p)[len(*p)-1]
		n := min(len(draws), size-len(*last))
		*last = append(*last, draws[:n]...)
		draws = draws[n:]
	}
}

// Width returns how many numbers a sweep draws.
func (d *Draws) Width() int { return d.queues * int(Quantities) }

// Chains returns the number of chains.
func (d *Draws) Chains() int { return len(d.byChain) }

// Queues returns the number of queues.
func (d *Draws) Queues() int { return d.queues }

// Len returns the number of draws that a chain has made.
func (d *Draws) Len(chain int) int {
	p := d.byChain[chain]
	if len(p) == 0 {
		return 0
	}
	return (len(p)-1)*pageSweeps + len(p[len(p)-1])/d.Width()
}

// At returns one draw of one quantity, with the doubt about the queue's structure.
func (d *Draws) At(chain, sweep, queue int, quantity Quantity) float64 {
	return d.others.mix(queue, uint64(chain)<<32|uint64(sweep), quantity, d.byChain[chain][sweep/pageSweeps][sweep%pageSweeps*d.Width()+queue*int(Quantities):])
}

// Common returns the number of draws that every chain has made.
func (d *Draws) Common() int {
	n := d.Len(0)
	for chain := range d.byChain {
		n = min(n, d.Len(chain))
	}
	return n
}

// series returns every step-th draw of a range of sweeps, by chain and all together.
func (d *Draws) series(queue int, quantity Quantity, from, to, step int) (byChain [][]float64, all []float64) {
	all = make([]float64, 0, d.Chains()*((to-from)/step+1))
	for chain := range d.byChain {
		start := len(all)
		for sweep := from; sweep < to; sweep += step {
			all = append(all, d.At(chain, sweep, queue, quantity))
		}
		byChain = append(byChain, all[start:])
	}
	return byChain, all
}

// An Estimate summarises the draws of one quantity. Rhat and ESS are 0 for a
// constant, and where they were not computed.
type Estimate struct {
	stats.Summary
	Rhat, ESS float64
}

// Estimates holds one queue's estimates, by quantity.
type Estimates [Quantities]Estimate

// Summary summarises one quantity, from every step-th draw of a range of sweeps.
func (d *Draws) Summary(queue int, quantity Quantity, from, to, step int) stats.Summary {
	_, all := d.series(queue, quantity, from, to, step)
	return stats.Summarize(all)
}

// Summarize fills in a queue's summaries from every step-th draw of a range of sweeps.
func (d *Draws) Summarize(e *Estimates, queue, from, to, step int) {
	for quantity := range Quantities {
		e[quantity].Summary = d.Summary(queue, quantity, from, to, step)
	}
}

// SummarizeDraws fills in the estimates from every draw after warm-up, until the pace stops it.
func (p *Posterior) SummarizeDraws(work pace.Pace) {
	for q := range p.Estimates {
		if !work.Reach(float64(q) / float64(len(p.Estimates))) {
			return
		}
		p.Draws.Summarize(&p.Estimates[q], q, p.Warmup, p.Sweeps, 1)
	}
}

// Diagnose fills in R-hat and ESS of one quantity from every step-th draw, and returns the worst of
// each. They are of the chains' own draws: mixing in other structures would hide how slowly those move.
func (d *Draws) Diagnose(estimates []Estimates, quantity Quantity, from, to, step int) (rhat, ess float64) {
	own := Draws{queues: d.queues, byChain: d.byChain}
	for q := range estimates {
		e := &estimates[q][quantity]
		byChain, _ := own.series(q, quantity, from, to, step)
		e.Rhat, e.ESS = stats.Diagnose(byChain)
		rhat = max(rhat, e.Rhat)
		if e.ESS > 0 && (ess == 0 || e.ESS < ess) {
			ess = e.ESS
		}
	}
	return rhat, ess
}
