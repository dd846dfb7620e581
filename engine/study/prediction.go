package study

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/study/internal/dataset"
	"github.com/sojourn/sojourn/engine/study/internal/extrapolate"
)

type forecaster interface {
	Forecast(ctx context.Context, split *extrapolate.Split, seed uint64) (extrapolate.Forecast, error)
}

// A predictionMethod is a row of the prediction study.
type predictionMethod struct {
	name, label string
	forecaster  forecaster // nil for the model that is told each data set's pool sizes
	paper       float64    // the RMSE in its Table 1; 0 if it has none
}

// The regressions come first, and the last is the one that the figure shows.
var predictionMethods = []predictionMethod{
	{"linear", "Linear regression", extrapolate.Regression{Degree: 1}, 0.258},
	{"quadratic", "Quadratic regression", extrapolate.Regression{Degree: 2}, 0.25},
	{"power_law", "Power law regression", extrapolate.Regression{Degree: 1, Logs: true}, 0.194},
	{"single_rss", "Single queue, RSS", paperModel(true, "rss", "1"), 1.34},
	{"network_rss", "Network, RSS", paperModel(false, "rss", "1"), 0.168},
	{"single_fcfs3", "Single queue, 3-server FCFS", paperModel(true, "fcfs", "3"), 0.0717},
	{"network_ps", "Network, PS", paperModel(false, "ps", "1"), 0.234},
	{"automatic", "Automatic", extrapolate.Queueing{}, 0},
	{"pool_sizes", "Automatic, pool sizes set", nil, 0},
}

const regressions = 3 // among predictionMethods

func paperModel(single bool, discipline, servers string) forecaster {
	return extrapolate.Queueing{
		Facts:  []string{"*.discipline=" + discipline, "*.servers=" + servers, "*.service=exponential", "*.holds=false"},
		Single: single,
	}
}

// A predictionTrial is one method's forecast of one trace.
type predictionTrial struct {
	extrapolate.Forecast
	rmse, coverage float64
	refusal        string // why the model could not be fitted; the rest is then empty
}

// A predictionCase is a recording, or the draws of the simulated network.
type predictionCase struct {
	name    string
	methods []predictionMethod
	test    []extrapolate.Bin   // of the first trace
	trials  [][]predictionTrial // by method, then by trace
}

func runPrediction(ctx context.Context, opts Options) (*Report, error) {
	cases, err := forecastAll(ctx, predictionMethods, opts)
	if err != nil {
		return nil, err
	}
	return predictionReport(cases)
}

// forecastAll returns the recordings' cases, and then the simulated network's.
func forecastAll(ctx context.Context, methods []predictionMethod, opts Options) (cases []predictionCase, err error) {
	data, err := dataset.Recordings()
	if err != nil {
		return nil, err
	}
	for repetition := range opts.Repetitions {
		simulated, err := dataset.Simulated(seedFor(opts.Seed, repetition))
		if err != nil {
			return nil, err
		}
		data = append(data, simulated)
	}
	trials, err := runTrials(ctx, len(data)*len(methods), opts.Progress, func(i int) (predictionTrial, error) {
		d := i / len(methods)
		return methods[i%len(methods)].try(ctx, data[d], seedFor(opts.Seed, d, 0))
	})
	for i, trial := range trials {
		d := data[i/len(methods)]
		method := i % len(methods)
		if len(cases) == 0 || cases[len(cases)-1].name != d.Name {
			cases = append(cases, predictionCase{d.Name, methods, extrapolate.NewSplit(d.Trace).Test, make([][]predictionTrial, len(methods))})
		}
		c := &cases[len(cases)-1]
		c.trials[method] = append(c.trials[method], trial)
	}
	return cases, err
}

func (m predictionMethod) try(ctx context.Context, d dataset.Dataset, seed uint64) (trial predictionTrial, err error) {
	if m.forecaster == nil {
		m.forecaster = extrapolate.Queueing{Facts: d.PoolSizes}
	}
	split := extrapolate.NewSplit(d.Trace)
	trial.Forecast, err = m.forecaster.Forecast(ctx, split, seed)
	if refusal, refused := errors.AsType[*fault.Input](err); refused {
		return predictionTrial{refusal: refusal.Cause}, nil
	} else if err == nil {
		trial.rmse, trial.coverage = split.Score(trial.Forecast)
	}
	return trial, err
}

// A predictionScore sums up one method's forecasts of one case.
type predictionScore struct {
	Data       string  `json:"data"`
	Method     string  `json:"method"`
	Forecasts  int     `json:"forecasts"`  // traces to which it could be fitted; with none, the rest is 0
	Overloaded int     `json:"overloaded"` // forecasts in which the model lacked capacity
	RMSE       spread  `json:"rmse"`
	Coverage   float64 `json:"coverage"`
}

func (c predictionCase) score(method int) predictionScore {
	score := predictionScore{Data: c.name, Method: c.methods[method].name}
	var rmses, coverages []float64
	for _, trial := range c.trials[method] {
		if trial.refusal == "" {
			rmses = append(rmses, trial.rmse)
			coverages = append(coverages, trial.coverage)
		}
		if trial.Overloaded {
			score.Overloaded++
		}
	}
	score.Forecasts = len(rmses)
	if score.Forecasts > 0 {
		score.RMSE = spreadOf(rmses)
		score.Coverage = spreadOf(coverages).Mean
	}
	return score
}

func (c predictionCase) poolSizesSet() int { return len(c.methods) - 1 }

// bestRegression returns the regression whose mean error turned out lowest.
func (c predictionCase) bestRegression() (best int) {
	for method := range regressions {
		if score := c.score(method); score.Forecasts > 0 && score.RMSE.Mean < c.score(best).RMSE.Mean {
			best = method
		}
	}
	return best
}
