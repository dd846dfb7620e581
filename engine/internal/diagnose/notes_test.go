package diagnose

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func TestEachLimitOfAFitHasItsNote(t *testing.T) {
	for _, c := range []struct {
		note, phrase string
		change       func(planted, *Method)
	}{
		{"assumed_structure --set", "pool size of web were assumed", func(e planted, _ *Method) { clear(e.Candidates) }},
		{"excerpt --from", "2 windows: 10 s to 20 s, 50 s to 60 s", func(e planted, _ *Method) {
			e.Windows = []posterior.Window{{From: 10, Until: 20}, {From: 50, Until: 60}}
		}},
		{"impossible_jobs", "7 of 1000 jobs", func(e planted, _ *Method) { e.Impossible = 7 }},
		{"narrow_intervals --method", "EM gives point estimates", func(_ planted, m *Method) { m.EM = true }},
		{"narrow_intervals --sampler", "The slice sampler", func(_ planted, m *Method) { m.SliceOnly = true }},
		{"unsettled_wait --sweeps", "web2 (R-hat 1.30)", func(e planted, _ *Method) { e.Estimates[1][posterior.MeanWait].Rhat = 1.3 }},
		{"not_converged --time-limit", "too few draws", func(e planted, m *Method) {
			e.Converged = false
			m.Bound = "time-limit"
		}},
		{"not_converged --sweeps", "R-hat is 1.011 and the least ESS 399", func(e planted, m *Method) {
			e.Converged = false
			e.Rhat, e.ESS = 1.0101, 399.9
			m.Bound = "sweeps"
		}},
		{"not_converged", "still drifting", func(e planted, _ *Method) {
			e.Converged = false
			e.Path = posterior.Imputed
		}},
		{"workers_free", "the workers of web are taken to be free", func(e planted, _ *Method) {
			for _, j := range e.Trace.Jobs {
				e.Trace.Calls = append(e.Trace.Calls, trace.Call{Release: j.Departure + 0.1})
			}
		}},
		{"serial_calls", "Some calls run in parallel", func(e planted, _ *Method) {
			e.Trace.Jobs = []trace.Job{{Departure: 1}, {Queue: 1, Departure: 1}}
			e.Trace.Calls = []trace.Call{{Release: 1}, {Release: 1}}
			e.Trace.Starts = []int32{0, 2}
		}},
	} {
		e := plant("web1", "web2")
		e.Path = posterior.Chains
		e.Hidden = 9000
		var m Method
		wantNotes(t, FitNotes(e.Evidence, m, nil))
		c.change(e, &m)
		wantSaid(t, wantNotes(t, FitNotes(e.Evidence, m, nil), c.note), c.phrase)
	}
}

func TestARunUnderWayIsNotCalledUnconverged(t *testing.T) {
	e := plant("db")
	e.Converged = false
	e.Done = false
	wantNotes(t, FitNotes(e.Evidence, Method{}, nil))
}

func TestAliasesOnlyCountTheNotesOnReading(t *testing.T) {
	wantNotes(t, AliasedNotes(nil))
	wantSaid(t, wantNotes(t, AliasedNotes(make([]fault.Note, 2)), "aliased"), "(2) are left out")
}
