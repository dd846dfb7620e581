package main

import "fmt"

const tableHeader = "| Measure | Measured | Figure | Target | Met |\n|---|---|--:|---|---|"

// A row is one figure and its target.
type row struct {
	measure, measured string
	figure            float64
	unit              string
	target            target
}

type target struct {
	bound   float64
	atLeast bool
}

func atLeast(bound float64) target { return target{bound, true} }
func atMost(bound float64) target  { return target{bound, false} }

func (r row) met() bool {
	if r.target.atLeast {
		return r.figure >= r.target.bound
	}
	return r.figure <= r.target.bound
}

func (r row) String() string {
	side := "at most"
	verdict := "**no**"
	if r.target.atLeast {
		side = "at least"
	}
	if r.met() {
		verdict = "yes"
	}
	return fmt.Sprintf("| %s | %s | %.3g%s | %s %g%s | %s |", r.measure, r.measured, r.figure, r.unit, side, r.target.bound, r.unit, verdict)
}
