package engine

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Finding is something that is wrong, in plain words.
type Finding struct {
	Queue string `json:"queue"`
	Kind  string `json:"kind"` // overloaded, slow or misfit
	Text  string `json:"text"`
	// Cause says more than Kind: load, class, timeouts, rejections, fewer_servers, pause, replica, slowdown or model.
	// Later releases may add others.
	Cause string `json:"cause"`
	Class string `json:"class,omitempty"` // that it is about, if one
	// Queues is Queue, and then any replicas of which the same is said.
	Queues []string `json:"queues"`
	// From and Until say when, in seconds after the first entry.
	From  float64 `json:"from"`
	Until float64 `json:"until"`
}

// A Question asks for a fact about a tier that the data cannot settle, and that
// would change the answer.
type Question struct {
	Tier string `json:"tier"`
	Text string `json:"text"`
}

// A Check compares a queue with replays of its arrivals under the fitted model.
type Check struct {
	Queue       string     `json:"queue"`
	Jobs        int        `json:"jobs"` // compared; a long trace is checked in excerpts
	Percentiles []float64  `json:"percentiles"`
	Response    Comparison `json:"response"`     // a job's time at the queue
	QueueLength Comparison `json:"queue_length"` // the observed jobs that an arrival finds
}

// A Comparison holds a value for each of [Check.Percentiles]: as observed, and the
// median and central 90% of the replays.
type Comparison struct {
	Observed []float64 `json:"observed"`
	Low      []float64 `json:"low"`
	Median   []float64 `json:"median"`
	High     []float64 `json:"high"`
}

// stopOptions holds the options that would let a stopped run go on.
var stopOptions = map[Stop]string{StopSweeps: "sweeps", StopTimeLimit: "time-limit"}

// addDiagnosis fills in what a result says beyond its estimates. What is costly waits
// until the run is done.
func (r *Run) addDiagnosis(result *Result, p *posterior.Posterior) {
	all, timelines := breakdown.All(p)
	e := diagnose.Evidence{Posterior: p, Input: r.trace.data, Stated: r.stated, All: all, Classes: breakdown.Classes(p), Done: result.Stop != ""}
	result.Findings = []Finding{}
	result.Summary = []string{}
	result.Questions = []Question{}
	result.Slowest = []Request{}
	result.Checks = []Check{}
	if p.HasDraws() && e.Done {
		slowest := breakdown.Slowest(p.Trace, slowestListed, nil)
		blamer := breakdown.NewBlamer(p)
		steps := 0
		for _, task := range slowest[:min(len(slowest), slowestListed)] {
			steps += len(p.Trace.Path(task))
			if steps > slowestSteps && len(result.Slowest) > 0 {
				break
			}
			result.Slowest = append(result.Slowest, request(p, blamer, task))
		}
		if aside := p.Trace.Label(trace.AsideLabel); aside != nil {
			slowest = breakdown.Slowest(p.Trace, 1, aside)
		}
		e.Tail = breakdown.Tail(p, slowest)
	}
	if p.HasDraws() && e.Done && !p.Rough {
		e.Levels, e.ClassLevels = check.FindLevels(p)
		e.Checks, e.Unexplained = check.Run(p, e.Levels, e.ClassLevels, e.Input.Leeways != nil, r.options.Seed)
	}
	result.Breakdown = newBreakdown(all)
	result.Tail = newBreakdown(e.Tail)
	result.Timeline = newTimeline(p, timelines)
	result.Outcomes = countOutcomes(r.trace.data)
	result.addClasses(p, e.Classes)
	for _, c := range e.Checks {
		if c.Jobs == 0 {
			continue
		}
		percentiles := check.Percentiles()
		result.Checks = append(result.Checks, Check{p.Model.Queues[c.Queue].Name, c.Jobs, percentiles[:], Comparison(c.Response), Comparison(c.Present)})
	}
	var report diagnose.Report
	if p.HasDraws() {
		report = diagnose.Diagnose(&e)
	}
	result.Verdict = report.Verdict
	if e.Done && !p.HasDraws() {
		result.Verdict = diagnose.Unsure
	}
	result.addIncidents(p, report.AtLeast)
	for _, f := range report.Findings {
		result.Findings = append(result.Findings, Finding{
			Queue: f.Queues[0], Kind: f.Kind, Text: f.Text, Cause: f.Cause, Class: f.Class, Queues: f.Queues, From: f.From, Until: f.Until,
		})
	}
	for _, q := range report.Questions {
		result.Questions = append(result.Questions, Question(q))
	}
	result.Summary = append(result.Summary, report.Summary...)
	method := diagnose.Method{EM: r.options.EM, SliceOnly: r.options.SliceOnly, Bound: stopOptions[result.Stop]}
	result.Warnings, result.Notes = publish(slices.Concat(r.trace.notes, diagnose.FitNotes(&e, method, report.Questions)))
}

// misfits returns the queues that fail the model check.
func (r *Result) misfits() (queues []string) {
	for _, finding := range r.Findings {
		if finding.Kind == "misfit" {
			queues = append(queues, finding.Queues...)
		}
	}
	return queues
}

func (r *Result) causes() (causes []string) {
	for _, finding := range r.Findings {
		causes = append(causes, finding.Cause)
	}
	return causes
}
