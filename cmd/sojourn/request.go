package main

import (
	"errors"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

// findRequests returns the requests that the result holds, and an error for the others.
func findRequests(result *engine.Result, ids []string) (found []engine.Request, err error) {
	for _, id := range ids {
		request, missing := result.Request(id)
		if err = errors.Join(err, missing); missing == nil {
			found = append(found, request)
		}
	}
	return found, err
}

func describeRequest(r engine.Request, width int) string {
	p := page{width: width}
	unit := words.UnitFor(r.Response)
	p.blank()
	p.sentence("Request %s entered %s into the trace and took %s.", r.ID, words.PlainDuration(r.Entry), words.PlainDuration(r.Response))
	var starts, waits, services []engine.Estimate
	exactly := func(x float64) engine.Estimate { return engine.Estimate{Mean: x, Low: x, High: x} }
	for _, s := range r.Steps {
		starts = append(starts, exactly(s.Start))
		services = append(services, exactly(s.Service))
		waits = append(waits, engine.Estimate{Mean: s.Wait, Low: s.WaitLow, High: s.WaitHigh})
	}
	startCells := estimateColumn(starts, unit)
	waitCells := estimateColumn(waits, unit)
	serviceCells := estimateColumn(services, unit)
	rows := [][]string{{"Queue", "Start", "Wait", "Service", ""}}
	for i, s := range r.Steps {
		note := ""
		if s.Critical < 0.995 {
			note = words.Percent(s.Critical) + " on the critical path"
		}
		rows = append(rows, []string{s.Queue, startCells[i], waitCells[i], serviceCells[i], note})
	}
	p.table("lllll", rows)
	if r.Other > 0.005*r.Response {
		p.sentence("Another %s was outside any queue, such as on the network.", words.PlainDuration(r.Other))
	}
	return p.String()
}
