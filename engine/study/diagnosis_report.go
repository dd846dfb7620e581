package study

import (
	"slices"

	"github.com/sojourn/sojourn/engine/study/internal/chart"
	"github.com/sojourn/sojourn/engine/study/internal/dataset"
	"github.com/sojourn/sojourn/engine/study/internal/reconstruct"
	"github.com/sojourn/sojourn/internal/words"
)

const diagnosisAbout = "Diagnosis (the paper's Table 2): from a random share of the requests, estimate each tier's mean service time " +
	"in 50 bins of time. The error is against what the full data gives, as mean ± SD over the subsets. " +
	`Methods marked "all jobs" also see the requests that were not observed.`

type diagnosisResults struct {
	Errors []diagnosisError `json:"errors"`
	Paper  []diagnosisError `json:"paper"`
}

type diagnosisError struct {
	Data     string  `json:"data"`
	Method   string  `json:"method"`
	Observed float64 `json:"observed"`
	RMSE     spread  `json:"rmse"`
}

// diagnosisReport takes the simulated network first.
func diagnosisReport(cases []diagnosisCase) (*Report, error) {
	report := &Report{About: []string{diagnosisAbout, dataset.About}}
	results := diagnosisResults{}
	for _, c := range cases {
		report.Tables = append(report.Tables, c.table())
		for m, method := range diagnosisMethods {
			for share, observed := range observedShares {
				results.Errors = append(results.Errors, diagnosisError{c.name, method.name, observed, c.rmse(share, m)})
			}
		}
	}
	for _, method := range diagnosisMethods {
		for share, rmse := range method.paper {
			results.Paper = append(results.Paper, diagnosisError{"cloudstone", method.name, observedShares[share], rmse})
		}
	}
	report.Results = results
	addPaperDiagnosis(report.Tables[0].Rows)
	return report, report.addFigure("diagnosis", cases[0].figure())
}

func (c diagnosisCase) table() Table {
	header := []string{"Observed"}
	reductions := []string{`Network, below "wait = 0"`}
	for share, observed := range observedShares {
		header = append(header, words.Percent(observed))
		reductions = append(reductions, words.Percent(c.reduction(share)))
	}
	rows := [][]string{header}
	for m, method := range diagnosisMethods {
		row := []string{method.label}
		for share := range observedShares {
			row = append(row, c.rmse(share, m).String())
		}
		rows = append(rows, row)
	}
	return Table{c.name + ": RMSE of mean service, in ms", append(rows, reductions)}
}

// addPaperDiagnosis adds the paper's columns to the rows of a case's table.
func addPaperDiagnosis(rows [][]string) {
	yardstick := diagnosisMethods[0].paper
	network := diagnosisMethods[len(diagnosisMethods)-1].paper
	for share := range network {
		column := []string{"Paper, " + words.Percent(observedShares[share])}
		for _, method := range diagnosisMethods {
			column = append(column, "")
			if method.paper != nil {
				column[len(column)-1] = method.paper[share].String()
			}
		}
		for i, cell := range append(column, words.Percent(1-network[share].Mean/yardstick[share].Mean)) {
			rows[i] = append(rows[i], cell)
		}
	}
}

// figure is the paper's reconstruction: each tier from the first subsets of 25% and 50%, and in full.
func (c diagnosisCase) figure() chart.Figure {
	bins := c.reference.Bins
	titles := []string{words.Percent(observedShares[1]), words.Percent(observedShares[0]), words.Percent(1)}
	courses := []reconstruct.Course{c.trials[1][0].course, c.trials[0][0].course, c.reference.Course}
	times := make([]float64, bins.Count)
	for bin := range times {
		times[bin] = (float64(bin) + 0.5) * bins.Width
	}
	entries := chart.Axis{Label: "Time of entry (s)", Max: bins.Width * float64(bins.Count)}
	figure := chart.Figure{Width: 680, Height: 380}
	highest := 0.0
	for tier, name := range c.reference.Tiers {
		var row []chart.Panel
		for i, course := range courses {
			layers := chart.Stack(
				chart.Series{Name: "Service", Color: chart.Service, X: times, Y: inMilliseconds(course.Service[tier])},
				chart.Series{Name: "Waiting", Color: chart.Waiting, X: times, Y: inMilliseconds(course.Wait[tier])})
			highest = max(highest, slices.Max(layers[1].Y))
			row = append(row, chart.Panel{Title: name + ", " + titles[i] + " observed", X: entries, Series: layers})
		}
		figure.Panels = append(figure.Panels, row)
	}
	for _, row := range figure.Panels {
		for i := range row {
			row[i].Y.Max = highest
		}
		row[0].Y.Label = "Mean time (ms)"
	}
	return figure
}

func inMilliseconds(seconds []float64) []float64 {
	scaled := make([]float64, len(seconds))
	for i, x := range seconds {
		scaled[i] = 1000 * x
	}
	return scaled
}
