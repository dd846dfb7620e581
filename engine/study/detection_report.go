package study

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/engine/study/internal/chart"
	"github.com/sojourn/sojourn/internal/words"
)

const detectionAbout = "Detection (the paper's Table 3 and ROC curve): five work queues, each half busy, and 100 tasks, with or without " +
	"a hidden queue. The paper's z decides for each of ten pairs, LARS for each queue, and the search once for a data set. " +
	"The error is the mean of false alarms and misses. A bottleneck that is 0.1% busy cannot be seen but counts as there, " +
	"so no method can expect an AUC above 0.9."

var detectorNames = [detectors]struct {
	name, label string
	color       color.Color
}{
	paperEveryPair: {"paper_z", "The paper's z", chart.Teal},
	paperTruePair:  {"paper_z_true_pair", "The paper's z, true pair only", chart.Olive},
	search:         {"search", "Sojourn's search", chart.Indigo},
	regression:     {"lars", "LARS", chart.Rose},
}

type detectionResults struct {
	Utilizations []float64        `json:"utilizations"`
	Scores       []detectionScore `json:"scores"`
	Paper        []detectionScore `json:"paper"`
	Cases        []searchCase     `json:"cases"`
}

// A detectionScore is one method's under one reading. Its lists are by utilisation.
type detectionScore struct {
	Reading     string    `json:"reading,omitempty"`
	Method      string    `json:"method"`
	FalseAlarms *float64  `json:"false_alarms,omitempty"`
	Misses      []float64 `json:"misses,omitempty"`
	Errors      []float64 `json:"errors"`
	AUC         float64   `json:"auc"`
}

func alarmShare(scores []float64) float64 {
	alarms := 0.0
	for _, score := range scores {
		if score > 0 {
			alarms++
		}
	}
	return alarms / float64(len(scores))
}

// roc returns the false and the true alarms at each threshold.
func roc(null, hidden []float64) (falseAlarms, trueAlarms []float64) {
	scores := slices.Concat(null, hidden)
	classes := append(make([]bool, len(null), len(null)+len(hidden)), slices.Repeat([]bool{true}, len(hidden))...)
	stat.SortWeightedLabeled(scores, classes, nil)
	trueAlarms, falseAlarms, _ = stat.ROC(nil, scores, classes, nil)
	return falseAlarms, trueAlarms
}

func (o *paperOutcome) score(reading, method int) (detectionScore, chart.Series) {
	names := detectorNames[method]
	alarms := alarmShare(o.null[method])
	s := detectionScore{Reading: readings[reading].name, Method: names.name, FalseAlarms: &alarms}
	var hidden []float64
	for _, e := range o.hidden[reading] {
		misses := 1 - alarmShare(e[method])
		s.Misses = append(s.Misses, misses)
		s.Errors = append(s.Errors, (alarms+misses)/2)
		hidden = append(hidden, e[method]...)
	}
	x, y := roc(o.null[method], hidden)
	s.AUC = integrate.Trapezoidal(x, y)
	return s, chart.Series{Name: names.label, Color: names.color, X: x, Y: y}
}

func (s detectionScore) row(label string) []string {
	row := []string{label, ""}
	for u, e := range s.Errors {
		row = append(row, fmt.Sprintf("%.2f", e))
		if s.Misses != nil {
			row[1] = words.Percent(*s.FalseAlarms)
			row[len(row)-1] = fmt.Sprintf("%.2f (%s)", e, words.Percent(s.Misses[u]))
		}
	}
	return append(row, fmt.Sprintf("%.2f", s.AUC))
}

func detectionReport(outcome *paperOutcome, cases []searchCase) (*Report, error) {
	results := detectionResults{Utilizations: paperUtilizations[:], Cases: cases, Paper: []detectionScore{
		{Method: detectorNames[paperEveryPair].name, Errors: []float64{0.50, 0.43, 0.28, 0.02, 0}, AUC: 0.92},
		{Method: detectorNames[regression].name, Errors: []float64{0.55, 0.54, 0.49, 0.49, 0.43}, AUC: 0.57},
	}}
	report := &Report{About: []string{detectionAbout}, Results: &results}
	header := []string{"Method", "False alarms"}
	for _, utilization := range paperUtilizations {
		header = append(header, fmt.Sprint(utilization))
	}
	var titles []string
	var curves [len(readings)][]chart.Series
	for r, reading := range readings {
		rows := [][]string{append(slices.Clone(header), "AUC")}
		for method := range detectors {
			if method == paperTruePair && len(reading.behind) > 2 { // every pair is then a true one
				continue
			}
			score, curve := outcome.score(r, method)
			results.Scores = append(results.Scores, score)
			curves[r] = append(curves[r], curve)
			rows = append(rows, score.row(curve.Name))
		}
		rows = append(rows, results.Paper[0].row("In the paper: z"), results.Paper[1].row("In the paper: LARS"))
		titles = append(titles, reading.title)
		report.Tables = append(report.Tables, Table{reading.title + ": error (misses) by its utilisation", rows})
	}
	report.Tables = append(report.Tables, searchTables(cases)...)
	return report, report.addFigure("detection", chart.ROC(titles, curves[:]))
}
