package study

import (
	"context"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/detect"
	"github.com/sojourn/sojourn/engine/internal/dev/planted"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/study/internal/lars"
)

// The paper's design.
const (
	paperTasks, paperSweeps = 100, 5000
	paperThreshold          = 1.96 // of z, for the level 0.025
	nullSets                = 2    // per repetition
)

var paperUtilizations = [...]float64{0.001, 0.1, 0.25, 0.5, 0.75}

// readings are the two networks that the paper's text may mean.
var readings = [...]struct {
	name, title string
	behind      []int
}{
	{"all", "All five queues feed the bottleneck", []int{0, 1, 2, 3, 4}},
	{"pair", "Two queues feed the bottleneck", []int{0, 1}},
}

// The methods that are compared.
const (
	paperEveryPair = iota
	paperTruePair
	search
	regression
	detectors
)

// evidence holds, by method, a score for each decision. It is above 0 for an alarm.
type evidence [detectors][]float64

func (e *evidence) add(other evidence) {
	for method := range e {
		e[method] = append(e[method], other[method]...)
	}
}

// paperOutcome is the evidence where nothing is hidden, and by reading and utilisation.
type paperOutcome struct {
	null   evidence
	hidden [len(readings)][len(paperUtilizations)]evidence
}

func runDetection(ctx context.Context, opts Options) (*Report, error) {
	part := func(from, share float64) func(float64) {
		return func(done float64) {
			if opts.Progress != nil {
				opts.Progress(from + share*done)
			}
		}
	}
	paper, err := runPaperDesign(ctx, opts, part(0, 0.25))
	if err != nil {
		return nil, err
	}
	cases, err := runSearchCases(ctx, opts, part(0.25, 0.75))
	if err != nil {
		return nil, err
	}
	return detectionReport(paper, cases)
}

func runPaperDesign(ctx context.Context, opts Options, progress func(float64)) (*paperOutcome, error) {
	var out paperOutcome
	cases := slices.Repeat([]planted.Case{planted.Paper(nil, 0)}, nullSets)
	into := slices.Repeat([]*evidence{&out.null}, nullSets)
	for r, reading := range readings {
		for u, utilization := range paperUtilizations {
			cases = append(cases, planted.Paper(reading.behind, utilization))
			into = append(into, &out.hidden[r][u])
		}
	}
	trials, err := runTrials(ctx, len(cases)*opts.Repetitions, progress, func(i int) (evidence, error) {
		return weigh(ctx, &cases[i%len(cases)], seedFor(opts.Seed, 0, i%len(cases), i/len(cases)), paperSweeps)
	})
	for i, e := range trials {
		into[i%len(cases)].add(e)
	}
	return &out, err
}

// weigh draws one data set, and applies every method. As in the paper, each is told that
// the work queues are single FCFS servers.
func weigh(ctx context.Context, c *planted.Case, seed uint64, sweeps int) (e evidence, err error) {
	t := c.Draw(paperTasks, random.New(seed, 0))
	p, err := planted.Fit(t, c.Structure()...)
	if err != nil {
		return e, err
	}
	s := detect.Screen(p, nil, pace.Pace{})
	best := math.Inf(1)
	if len(s.Groups) > 0 {
		best = s.Groups[0].LogP
	}
	e[search] = []float64{math.Log(detect.Level) - best}
	counts := func(q int) bool { return c.Stages == nil || slices.Contains(c.Stages[0].Behind, q) }
	for a := range t.Queues {
		if counts(a) {
			e[regression] = append(e[regression], lars.Score(t, a))
		}
		for b := range a {
			z := s.PaperZ([]int{b, a}, sweeps, seedFor(seed, a, b), pace.New(ctx, nil)) - paperThreshold
			e[paperEveryPair] = append(e[paperEveryPair], z)
			if counts(a) && counts(b) {
				e[paperTruePair] = append(e[paperTruePair], z)
			}
		}
	}
	return e, nil
}
