package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
)

// maxBinRows is the bins of a schedule that are printed. The JSON has all.
const maxBinRows = 100

// maxClassRows is the classes that are printed, in a forecast or a comparison.
const maxClassRows = 10

// describeForecast calls a class by the noun.
func describeForecast(f *engine.Forecast, noun string, width int) string {
	p := page{width: width}
	p.list("Forecast", f.Summary)
	if f.Response != nil {
		p.blank()
		p.table("llr", responseRows(f))
		describeClassForecasts(&p, present.Forecasts(f), noun)
	}
	p.blank()
	p.table("lrll", limitRows(present.ForecastPools(f)))
	if f.Bins != nil {
		p.blank()
		p.table("rrl", binRows(f.Bins[:min(len(f.Bins), maxBinRows)]))
		p.more(len(f.Bins) - maxBinRows)
	}
	if f.Curve != nil {
		p.blank()
		p.table("rllr", curveRows(f.Curve.Points))
	}
	p.blank()
	p.sentence("Ranges are 90%% intervals. Arrivals: %s.", f.Arrivals)
	p.warnings(f.Warnings)
	return p.String()
}

func responseRows(f *engine.Forecast) [][]string {
	r := f.Response
	unit := words.UnitFor(f.Response.P50.Mean)
	cells := estimateColumn([]engine.Estimate{r.Mean, r.P50, r.P95, r.P99}, unit)
	rows := [][]string{{"Response", "Forecast", "Recorded"}}
	for i, recorded := range []float64{f.Recorded.Mean, f.Recorded.P50, f.Recorded.P95, f.Recorded.P99} {
		rows = append(rows, []string{[]string{"mean", "p50", "p95", "p99"}[i], cells[i], words.Plain(recorded/unit.Seconds) + " " + unit.Name})
	}
	return rows
}

func describeClassForecasts(p *page, classes []engine.ClassForecast, noun string) {
	if len(classes) < 2 {
		return
	}
	shown := classes[:min(len(classes), maxClassRows)]
	fastest := slices.MinFunc(shown, func(a, b engine.ClassForecast) int { return cmp.Compare(a.Recorded.Mean, b.Recorded.Mean) })
	unit := words.UnitFor(fastest.Recorded.Mean)
	recorded := func(seconds float64) string { return words.Plain(seconds/unit.Seconds) + " " + unit.Name }
	rows := [][]string{{words.Capital(noun), "Mean", "Recorded", "p95", "Recorded"}}
	for _, c := range shown {
		mean, tail := "-", "-"
		if c.Response != nil {
			mean = estimateColumn([]engine.Estimate{c.Response.Mean}, unit)[0]
			tail = estimateColumn([]engine.Estimate{c.Response.P95}, unit)[0]
		}
		rows = append(rows, []string{c.Name, mean, recorded(c.Recorded.Mean), tail, recorded(c.Recorded.P95)})
	}
	p.blank()
	p.namedTable(rows)
	p.more(len(classes) - len(shown))
}

// more says that a table has left out so many rows, if any.
func (p *page) more(rows int) {
	if rows > 0 {
		p.sentence("%s more; --json lists them all.", words.Count(rows))
	}
}

// limitRows lists the queues, or only the busiest if there are many.
func limitRows(queues []engine.QueueForecast) [][]string {
	shown := queues
	if len(queues) > maxRows {
		shown = slices.SortedStableFunc(slices.Values(queues), func(a, b engine.QueueForecast) int {
			return cmp.Compare(b.Utilization.Mean, a.Utilization.Mean)
		})[:maxRows-1]
	}
	rows := [][]string{{"Queue", "Servers", "Utilisation at the peak", "Balance"}}
	for _, q := range shown {
		servers := "-"
		utilisation := "-"
		balance := ""
		if u := q.Utilization; q.Servers != nil {
			servers = strconv.Itoa(*q.Servers)
			utilisation = fmt.Sprintf("%3.0f%% (%.0f-%.0f)", 100*u.Mean, 100*u.Low, 100*u.High)
		} else if q.ServersAtLeast > 0 {
			servers = fmt.Sprintf("%d+", q.ServersAtLeast)
			utilisation = "unknown"
		}
		if slices.ContainsFunc(queues, func(other engine.QueueForecast) bool { return other.Tier == q.Tier && other.Name != q.Name }) {
			balance = q.Balance
		}
		rows = append(rows, []string{q.Name, servers, utilisation, balance})
	}
	if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[3] != "" }) {
		rows[0][3] = ""
	}
	if len(shown) < len(queues) {
		rows = append(rows, []string{fmt.Sprintf("%d more, less busy", len(queues)-len(shown)), "", "", ""})
	}
	return rows
}

func binRows(bins []engine.Bin) [][]string {
	responses := make([]engine.Estimate, len(bins))
	shortest := 0.0
	for i, b := range bins {
		if b.Response != nil {
			responses[i] = *b.Response
			shortest = min(cmp.Or(shortest, b.Response.Mean), b.Response.Mean)
		}
	}
	rows := [][]string{{"Start", "Requests", "Mean response"}}
	for i, cell := range estimateColumn(responses, words.UnitFor(shortest)) {
		if bins[i].Response == nil {
			cell = "-"
		}
		rows = append(rows, []string{words.Plain(bins[i].Start-bins[0].Start) + " s", words.Count(bins[i].Requests), cell})
	}
	return rows
}

func curveRows(points []engine.CurvePoint) [][]string {
	var means, tails []engine.Estimate
	for _, point := range points {
		means = append(means, point.Response.Mean)
		tails = append(tails, point.Response.P95)
	}
	unit := words.UnitFor(means[0].Mean)
	meanCells, tailCells := estimateColumn(means, unit), estimateColumn(tails, unit)
	rows := [][]string{{"Steady rate", "Mean response", "p95", "Unstable"}}
	for i, point := range points {
		rows = append(rows, []string{words.Plain(point.Rate) + "/s", meanCells[i], tailCells[i], words.Percent(point.UnstableProbability)})
	}
	return rows
}
