package sampler

import (
	"math"
	"math/rand/v2"
)

// A blockShape sets one block move.
type blockShape struct {
	tasks   float64 // the expected number that enter in its window
	repeats int     // proposals for the window
	reach   int     // tasks after the window whose times may move
}

// next makes a shape the schedule of a whole sweep.
func (s blockShape) next(rng *rand.Rand) blockShape {
	s.tasks *= 0.5 + rng.Float64()
	return s
}

func (blockShape) record(outcome) {}

const (
	maxBlockTasks = 100
	// defaultReach only bounds the cost of a block in a very long busy period.
	defaultReach = 200
	// proposalCost is the fixed cost of a proposal, in simulated jobs.
	proposalCost = 2
	// Where blocks redraw less than this share of the tasks in a sweep, a pass of the slice
	// sampler in every other sweep pays: it resizes the long jobs that blocks get stuck on.
	sliceBelow = 0.6
	// boldness scales up the blocks that the rule below gives, which undercounts the
	// cost of simulating past a window.
	boldness = 1.5
)

// A tuner chooses the mix of moves, and fits the blocks to each stretch of the trace.
// Where queues are short a large block is accepted, and costs less per task. Where
// observed jobs waited long, even a single task rarely is.
//
// If a sweep redraws the share r of the hidden tasks, the sweeps per effective
// sample go as G = (2-r)/r. With r = exp(-h*size), and a cost per task of
// c + overhead/size, time per effective sample is least where in each cell
//
//	-log(r)/r = (overhead/size) / (mean cost per task) * (mean G)/2.
//
// The tuner steers each cell's acceptance to that r. It counts costs in simulated
// jobs and not in time, so that a seed decides the result.
type tuner struct {
	cellTasks float64
	cells     []cell
	from, to  float64 // the last block, in cells

	step    float64 // of adaptation; 0 when the tuner is frozen
	adapted int     // sweeps
	price   float64 // (mean G)/2 over the mean cost per task, in the last sweep
	slicing bool    // blocks need the help of the slice sampler
	// Sums over this sweep.
	cost, tasks, redrawn float64
}

// A cell is a stretch of the trace in which cellTasks are expected to enter.
type cell struct {
	tasks    float64 // in a block
	overhead float64 // of a proposal, in simulated jobs
}

func newTuner(hidden, observed float64) tuner {
	perObserved := (hidden + observed) / max(observed, 1)
	t := tuner{cellTasks: max(8, 2*perObserved)}
	t.cells = make([]cell, 1+int((hidden+observed)/t.cellTasks))
	for i := range t.cells {
		t.cells[i].resize(perObserved / 2)
	}
	return t
}

func (c *cell) resize(tasks float64) { c.tasks = min(max(tasks, 1), maxBlockTasks) }

// begin starts a sweep.
func (t *tuner) begin(adapt bool) {
	t.to = 0
	t.step = 0
	if !adapt {
		return
	}
	if t.redrawn > 0 {
		t.price = (t.tasks/t.redrawn - 0.5) / (t.cost / t.tasks)
		t.slicing = t.redrawn < sliceBelow*t.tasks
	}
	t.adapted++
	t.step = 1 / math.Sqrt(float64(t.adapted+3))
	t.cost = 0
	t.tasks = 0
	t.redrawn = 0
}

func (t *tuner) index(position float64) int { return min(int(position), len(t.cells)-1) }

// next returns the shape of the next block. One that runs on into another cell
// uses up the rest of its size at that cell's scale.
func (t *tuner) next(rng *rand.Rand) blockShape {
	t.from = t.to
	left := 0.5 + rng.Float64()
	if t.from == 0 {
		left = rng.Float64()
	}
	for {
		perBlock := t.cells[t.index(t.to)].tasks / t.cellTasks
		edge := math.Floor(t.to) + 1
		if t.to+left*perBlock < edge {
			t.to += left * perBlock
			return blockShape{tasks: (t.to - t.from) * t.cellTasks, repeats: 1, reach: defaultReach}
		}
		left -= (edge - t.to) / perBlock
		t.to = edge
	}
}

// record adapts the cells of the last block.
func (t *tuner) record(o outcome) {
	if t.step == 0 {
		return
	}
	tasks := (t.to - t.from) * t.cellTasks
	overhead := proposalCost + float64(o.tailWork)/float64(o.proposals)
	t.cost += float64(o.work) + proposalCost*float64(o.proposals)
	t.tasks += tasks
	t.redrawn += tasks * float64(o.accepts)
	for i := t.index(t.from); i <= t.index(t.to); i++ {
		c := &t.cells[i]
		c.overhead += (overhead - c.overhead) * t.step / 2
		if t.price == 0 {
			continue
		}
		// This r solves -log(r)/r = x to within 0.02.
		x := boldness * c.overhead / c.tasks * t.price
		target := 1 / (1 + 0.75*math.Pow(x, 0.85))
		// A cell with many windows takes smaller steps, so that all adapt alike.
		c.resize(c.tasks * math.Exp(t.step*(float64(o.accepts)-target)/math.Sqrt(max(1, t.cellTasks/c.tasks))))
	}
}
