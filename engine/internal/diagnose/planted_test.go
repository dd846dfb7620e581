package diagnose

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The tests plant a posterior by hand, with no fit behind it, so that a failure is the diagnosis's own.
const (
	bins        = 10
	binWidth    = 100.0
	tasksPerBin = 100 // one a second, each with a job at every queue
)

var (
	oneServer = discipline.Structure{Discipline: discipline.FCFS, Servers: 1}
	noLimit   = discipline.NoWaiting
)

// about returns an estimate whose interval reaches a tenth either way.
func about(mean float64) stats.Summary {
	return stats.Summary{Mean: mean, SD: 0.1 * mean / z90, Low: min(0.9*mean, 1.1*mean), High: max(0.9*mean, 1.1*mean)}
}

type planted struct{ *Evidence }

// plant returns a finished fit of calm single servers, each with 200 ms of work and 50 ms of
// waiting a job. A queue's tier is its name without the digits.
func plant(names ...string) planted {
	m := &model.Model{}
	t := &trace.Trace{Starts: []int32{0}}
	for _, name := range names {
		tier := strings.TrimRight(name, "0123456789")
		m.Queues = append(m.Queues, model.Queue{Name: name, Tier: tier, Discipline: discipline.FCFS, Servers: 1})
		t.Queues = append(t.Queues, trace.Queue{Name: name, Tier: tier})
	}
	for task := range bins * tasksPerBin {
		t.Jobs = append(t.Jobs, trace.Job{Arrival: float64(task), Departure: float64(task) + 0.25})
		t.Starts = append(t.Starts, int32(len(t.Jobs)))
	}
	p := posterior.New(posterior.Exact, m)
	p.Converged = true
	p.Trace = t
	p.Bins = posterior.Bins{Width: binWidth, Count: bins}
	p.Course = posterior.NewCourse(p.Bins, len(names))
	p.Splits = func(int) posterior.Split { return posterior.Split{Wait: 0.05, Service: 0.2} }
	for bin := range bins {
		p.Course.Tasks[bin] = tasksPerBin
	}
	e := planted{&Evidence{Posterior: p, Input: t, Stated: m.Clone(), Done: true, All: breakdown.Breakdown{Response: 0.25}, Levels: make([]check.Levels, len(names))}}
	for q := range names {
		e.load(q, 0, bins, 1, 0.2, 0.05)
	}
	return e
}

// load sets the rate and the mean times of a queue's jobs in a range of bins, and its estimates to match.
func (e planted) load(queue, first, end int, rate, service, wait float64) {
	all := queue * bins
	for i := all + first; i < all+end; i++ {
		e.Course.Jobs[i] = float32(rate * binWidth)
		e.Course.Service[i] = float32(rate * binWidth * service)
		e.Course.Wait[i] = float32(rate * binWidth * wait)
	}
	sum := func(values []float32) (total float64) {
		for _, value := range values[all : all+bins] {
			total += float64(value)
		}
		return total
	}
	mean := posterior.Candidate{
		Structure: oneServer, Weight: 1,
		MeanService: sum(e.Course.Service) / sum(e.Course.Jobs), MeanWait: sum(e.Course.Wait) / sum(e.Course.Jobs),
	}
	e.Candidates[queue] = []posterior.Candidate{mean}
	e.Estimates[queue][posterior.MeanService].Summary = stats.Summary{Mean: mean.MeanService, SD: mean.MeanService / 100, Low: mean.MeanService, High: mean.MeanService}
	e.Estimates[queue][posterior.MeanWait].Summary = about(mean.MeanWait)
	e.Estimates[queue][posterior.CV].Mean = 1
}

// slowDown has a queue's work rise from 200 ms half way through.
func (e planted) slowDown(queue int, service, wait float64) {
	e.load(queue, bins/2, bins, 1, service, wait)
	e.Levels[queue] = check.Levels{{From: 0, Until: 500, Mean: 0.2, SE: 0.004, Jobs: 500}, {From: 500, Until: 1000, Mean: service, SE: service / 50, Jobs: 500}}
}

func (e planted) misfit(queue int, m check.Misfit) {
	e.Checks = append(e.Checks, check.Check{Queue: queue, Misfit: &m})
}

// wantFindings checks the findings' kinds, queues and times, each as in "slow web1,web2 500-1000".
func (e planted) wantFindings(t *testing.T, want ...string) (texts []string) {
	t.Helper()
	var got []string
	for _, f := range Diagnose(e.Evidence).Findings {
		got = append(got, fmt.Sprintf("%s %s %v-%v", f.Kind, strings.Join(f.Queues, ","), f.From, f.Until))
		texts = append(texts, f.Text)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("found %q, want %q; in words, %q", got, want, texts)
	}
	return texts
}

// wantSaid checks that the sentences have the phrases, one after another.
func wantSaid(t *testing.T, sentences []string, phrases ...string) {
	t.Helper()
	rest := strings.Join(sentences, " ")
	for _, phrase := range phrases {
		_, after, found := strings.Cut(rest, phrase)
		if !found {
			t.Errorf("no %q in its place in %q", phrase, sentences)
			return
		}
		rest = after
	}
}

// wantNotes checks the notes' codes and options, each as in "not_converged --sweeps".
func wantNotes(t *testing.T, notes []fault.Note, want ...string) (texts []string) {
	t.Helper()
	var got []string
	for _, note := range notes {
		got = append(got, strings.TrimSuffix(note.Code+" --"+note.Option, " --"))
		texts = append(texts, note.Text)
	}
	if !slices.Equal(got, want) {
		t.Errorf("the notes are %q, want %q", got, want)
	}
	return texts
}
