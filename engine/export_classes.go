package engine

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// WriteClasses writes [Result.Classes] as a CSV, with times in seconds and a count for each outcome.
// A log with no classes gives only the header.
func (r *Result) WriteClasses(w io.Writer) error {
	header := []string{
		"class", "requests", "mean", "p50", "p95", "p99", "service", "service_low", "service_high",
		"wait", "wait_low", "wait_high", "busy_share", "caused_wait_share", "direct", trace.OK, trace.Error, trace.Timeout, trace.Rejected,
	}
	rows := [][]string{header}
	for _, c := range r.Classes {
		row := []string{trace.TextCell(c.Name), strconv.Itoa(c.Requests)}
		for _, x := range []float64{
			c.Response.Mean, c.Response.P50, c.Response.P95, c.Response.P99, c.Service.Mean, c.Service.Low, c.Service.High,
			c.Wait.Mean, c.Wait.Low, c.Wait.High, c.BusyShare, c.CausedWaitShare,
		} {
			row = append(row, strconv.FormatFloat(math.Round(x*1e9)/1e9, 'f', -1, 64))
		}
		row = append(row, strconv.FormatBool(c.Direct))
		for _, outcome := range header[len(row):] {
			row = append(row, strconv.Itoa(c.Outcomes[outcome]))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}
