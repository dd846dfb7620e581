package main

import (
	"cmp"
	"errors"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	shownBlames = 5
	// slowestName is the room for a class's name in the list of the slowest requests.
	slowestName = 28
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
	p.sentence("Request %s entered %s into the trace and took %s.", present.Identity(&r), words.PlainDuration(r.Entry), words.PlainDuration(r.Response))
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
	describeBehind(&p, r.Behind)
	return p.String()
}

func describeBehind(p *page, behind []engine.Blame) {
	if len(behind) == 0 {
		return
	}
	rows := [][]string{{"Waited behind", "For", "Requests", "Longest behind"}}
	for _, b := range behind[:min(len(behind), shownBlames)] {
		rows = append(rows, []string{cmp.Or(b.Class, "other requests"), words.PlainDuration(b.Wait), words.Count(b.Requests), b.Worst})
	}
	p.namedTable(rows)
	if more := len(behind) - shownBlames; more > 0 {
		p.sentence("--json lists %s more.", words.Count(more))
	}
}

// describeSlowest lists the first n of the slowest requests.
func describeSlowest(r *engine.Result, n, width int) string {
	if n == 0 || len(r.Slowest) == 0 {
		return ""
	}
	rows := [][]string{{"Slowest", "Took", "Waited", words.Capital(present.ClassNoun(r)), "Status", "Mostly behind"}}
	for _, request := range r.Slowest[:min(len(r.Slowest), n)] {
		var wait float64
		for _, s := range request.Steps {
			wait += s.Critical * s.Wait
		}
		behind := "-"
		if len(request.Behind) > 0 {
			behind = cmp.Or(request.Behind[0].Class, request.Behind[0].Worst)
		}
		rows = append(rows, []string{
			request.ID, words.PlainDuration(request.Response), words.PlainDuration(wait),
			shortened(cmp.Or(request.Class, "-"), slowestName), cmp.Or(present.Ending(&request), "-"), shortened(behind, slowestName),
		})
	}
	p := page{width: width}
	p.blank()
	p.table("lrrlll", rows)
	return p.String()
}
