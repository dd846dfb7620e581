package study

import (
	"context"
	"math"

	"github.com/sojourn/sojourn/engine/study/internal/dataset"
	"github.com/sojourn/sojourn/engine/study/internal/reconstruct"
)

// observedShares are the columns of the diagnosis study. The paper has the first two.
var observedShares = []float64{0.5, 0.25, 0.1, 0.05}

// diagnosisSweeps, divided by the observed share, is the length of a fit's one chain: the
// sweeps per independent draw go as the tasks per observed task.
const diagnosisSweeps = 50

// A diagnosisMethod is a row of the study.
type diagnosisMethod struct {
	name, label string
	baseline    func(*reconstruct.Sample) reconstruct.Grid // nil for the sampler
	paper       []spread                                   // its Table 2, by observedShares
}

// The first is the yardstick, and the last is ours.
var diagnosisMethods = []diagnosisMethod{
	{"no_wait_all", "Wait = 0, all jobs", (*reconstruct.Sample).NoWaitAll, []spread{{Mean: 0.0623}, {Mean: 0.0623}}},
	{"no_wait", "Wait = 0, sample", (*reconstruct.Sample).NoWait, nil},
	{"regression_all", "Linear regression, all jobs", (*reconstruct.Sample).RegressionAll, []spread{{0.0802, 0.0008}, {0.0804, 0.001}}},
	{"regression", "Linear regression, sample", (*reconstruct.Sample).Regression, nil},
	{"formula", "M/M/K inverted, by bin", (*reconstruct.Sample).Formula, nil},
	{"formula_pooled", "M/M/K inverted, pooled", (*reconstruct.Sample).FormulaPooled, nil},
	{"network", "Network of queues", nil, []spread{{0.0285, 0.0033}, {0.05, 0.0035}}},
}

// A diagnosisTrial is the outcome of one subset.
type diagnosisTrial struct {
	errors []float64 // the RMSE of each of diagnosisMethods
	course reconstruct.Course
}

// A diagnosisCase is one data set's outcomes.
type diagnosisCase struct {
	name      string
	reference *reconstruct.Reference
	trials    [][]diagnosisTrial // by observedShares, then by repetition
}

func runDiagnosis(ctx context.Context, opts Options) (*Report, error) {
	simulated, err := dataset.Simulated(seedFor(opts.Seed))
	if err != nil {
		return nil, err
	}
	recordings, err := dataset.Recordings()
	if err != nil {
		return nil, err
	}
	cases, err := diagnoseSubsets(ctx, append([]dataset.Dataset{simulated}, recordings...), observedShares, diagnosisSweeps, opts)
	if err != nil {
		return nil, err
	}
	return diagnosisReport(cases)
}

func diagnoseSubsets(ctx context.Context, data []dataset.Dataset, shares []float64, sweeps float64, opts Options) ([]diagnosisCase, error) {
	cases := make([]diagnosisCase, len(data))
	for i, d := range data {
		reference, err := reconstruct.NewReference(d.Trace, d.Structure())
		if err != nil {
			return nil, err
		}
		cases[i] = diagnosisCase{d.Name, reference, make([][]diagnosisTrial, len(shares))}
	}
	// Repetitions vary slowest, so that progress is even.
	place := func(i int) (c, share, repetition int) {
		return i / len(shares) % len(cases), i % len(shares), i / len(shares) / len(cases)
	}
	trials, err := runTrials(ctx, len(cases)*len(shares)*opts.Repetitions, opts.Progress, func(i int) (diagnosisTrial, error) {
		c, share, repetition := place(i)
		reference := cases[c].reference
		sample := reference.Observe(shares[share], seedFor(opts.Seed, c, share, repetition))
		return diagnoseSample(ctx, reference, sample, int(math.Round(sweeps/shares[share])))
	})
	for i, trial := range trials {
		c, share, _ := place(i)
		cases[c].trials[share] = append(cases[c].trials[share], trial)
	}
	return cases, err
}

func diagnoseSample(ctx context.Context, reference *reconstruct.Reference, sample *reconstruct.Sample, sweeps int) (diagnosisTrial, error) {
	course, err := sample.Infer(ctx, sweeps)
	if err != nil {
		return diagnosisTrial{}, err
	}
	trial := diagnosisTrial{course: course}
	for _, method := range diagnosisMethods {
		service := course.Service
		if method.baseline != nil {
			service = method.baseline(sample)
		}
		trial.errors = append(trial.errors, reference.RMSE(service))
	}
	return trial, nil
}

// rmse returns a method's error over the subsets of one share.
func (c diagnosisCase) rmse(share, method int) spread {
	var errors []float64
	for _, trial := range c.trials[share] {
		errors = append(errors, trial.errors[method])
	}
	return spreadOf(errors)
}

// reduction returns how far the sampler's mean error is below that of "wait = 0" on all jobs.
func (c diagnosisCase) reduction(share int) float64 {
	return 1 - c.rmse(share, len(diagnosisMethods)-1).Mean/c.rmse(share, 0).Mean
}
