package study

import (
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/engine/study/internal/chart"
	"github.com/sojourn/sojourn/engine/study/internal/dataset"
	"github.com/sojourn/sojourn/engine/study/internal/extrapolate"
	"github.com/sojourn/sojourn/internal/words"
)

const predictionAbout = "Prediction (the paper's Table 1): learn from the first 100 s, and forecast the mean response in each 5 s " +
	"of the last 100 s, given its number of requests. The simulated network is drawn afresh in each repetition, " +
	"and its errors are mean ± SD."

type predictionResults struct {
	Scores    []predictionScore    `json:"scores"`
	Paper     map[string]float64   `json:"paper_rmse"` // by method
	Forecasts []predictionForecast `json:"forecasts"`
}

// A predictionForecast is that of a case's first trace, with pool sizes set.
type predictionForecast struct {
	Data     string                 `json:"data"`
	Measured []extrapolate.Bin      `json:"measured"`
	Forecast []extrapolate.Interval `json:"forecast"`
}

func predictionReport(cases []predictionCase) (*Report, error) {
	results := predictionResults{Paper: map[string]float64{}}
	report := &Report{About: []string{predictionAbout, dataset.About}, Results: &results, Tables: predictionTables(cases)}
	var panels []chart.Panel
	for _, c := range cases {
		for m, method := range c.methods {
			results.Scores = append(results.Scores, c.score(m))
			for _, trial := range c.trials[m] {
				warning := fmt.Sprintf("%s could not be fitted to %s: %s", method.label, c.name, trial.refusal)
				if trial.refusal != "" && !slices.Contains(report.Warnings, warning) {
					report.Warnings = append(report.Warnings, warning)
				}
			}
			if method.paper > 0 {
				results.Paper[method.name] = method.paper
			}
		}
		results.Forecasts = append(results.Forecasts, predictionForecast{c.name, c.test, c.trials[c.poolSizesSet()][0].Bins})
		panels = append(panels, c.panel())
	}
	return report, report.addFigure("prediction", chart.Figure{Panels: slices.Collect(slices.Chunk(panels, 2)), Width: 680, Height: 440})
}

func predictionTables(cases []predictionCase) []Table {
	header := []string{"Method"}
	ratios := []string{"Pool sizes set / best regression"}
	for _, c := range cases {
		ratio := c.score(c.poolSizesSet()).RMSE.Mean / c.score(c.bestRegression()).RMSE.Mean
		header = append(header, c.name)
		ratios = append(ratios, fmt.Sprintf("%.2f", ratio))
	}
	rmses := [][]string{append(slices.Clone(header), "Paper")}
	coverages := [][]string{header}
	for m, method := range cases[0].methods {
		rmse := []string{method.label}
		coverage := []string{method.label}
		paper := ""
		for _, c := range cases {
			r, share := c.score(m).cells()
			rmse = append(rmse, r)
			coverage = append(coverage, share)
		}
		if method.paper > 0 {
			paper = words.Milliseconds(method.paper)
		}
		rmses = append(rmses, append(rmse, paper))
		coverages = append(coverages, coverage)
	}
	return []Table{
		{"RMSE of the mean response, in ms (†: the model was overloaded, in at least one forecast)", append(rmses, append(ratios, ""))},
		{"Bins inside their 90% interval", coverages},
	}
}

func (s predictionScore) cells() (rmse, coverage string) {
	switch {
	case s.Forecasts == 0:
		return "no fit", "no fit"
	case s.Overloaded > 0:
		return "†" + s.RMSE.String(), words.Percent(s.Coverage)
	}
	return s.RMSE.String(), words.Percent(s.Coverage)
}

// panel shows the forecasts of the case's first trace against what was measured.
func (c predictionCase) panel() chart.Panel {
	ours := c.trials[c.poolSizesSet()][0].Bins
	rival := c.trials[c.bestRegression()][0].Bins
	var times, measured, mean, low, high, regression []float64
	for i, bin := range c.test {
		if bin.Requests > 0 && ours != nil && rival != nil {
			times = append(times, bin.Start)
			measured = append(measured, bin.Response)
			regression = append(regression, rival[i].Mean)
			mean = append(mean, ours[i].Mean)
			low = append(low, ours[i].Low)
			high = append(high, ours[i].High)
		}
	}
	return chart.Panel{
		Title: c.name, X: chart.Axis{Label: "Start of the bin (s)"},
		Y: chart.Axis{Label: "Mean response (ms)", Max: 1000 * slices.Max(slices.Concat([]float64{0}, measured, high, regression))},
		Series: []chart.Series{
			{Name: "90% interval", Shape: chart.Area, Color: chart.Pale, X: times, Y: inMilliseconds(high), Base: inMilliseconds(low)},
			{Name: "Forecast, pool sizes set", Color: chart.Indigo, X: times, Y: inMilliseconds(mean)},
			{Name: "Best regression", Shape: chart.Dashes, Color: chart.Rose, X: times, Y: inMilliseconds(regression)},
			{Name: "Measured", Shape: chart.Points, Color: chart.Ink, X: times, Y: inMilliseconds(measured)},
		},
	}
}
