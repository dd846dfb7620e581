package engine

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// Predict forecasts response times from a fit, under another load or with changes to the
// network. It may be called on one result from several goroutines.
//
// When ctx ends, Predict returns its latest answer, which is then not [Forecast.Refined].
// It returns an error only if it has none.
func Predict(ctx context.Context, r *Result, opts PredictOptions) (*Forecast, error) {
	if err := r.checkUsable(); err != nil {
		return nil, err
	}
	question, err := opts.question()
	if err != nil {
		return nil, err
	}
	scenario, err := r.detail.basis().Ask(question)
	if err != nil {
		return nil, err
	}
	p := prediction{opts: opts, question: question, result: r, scenario: scenario, limits: scenario.Limits()}
	p.whole = pace.New(ctx, func(fraction float64) {
		if opts.Progress != nil {
			opts.Progress(fraction, nil)
		}
	})
	switch err := p.run(); {
	case err == nil:
		return p.forecast(true), nil
	case !errors.Is(err, ctx.Err()):
		return nil, err
	case !p.answered:
		return nil, fault.NewInput(fault.Stopped, "the forecast was stopped before its first answer")
	}
	p.stopped = true
	return p.forecast(false), nil
}

// A prediction is a forecast in the making.
type prediction struct {
	opts        PredictOptions
	question    predict.Question
	result      *Result
	scenario    *predict.Scenario
	whole, pace pace.Pace // of all stages, and of the one under way

	limits   *predict.Limits
	response *predict.Response
	curve    []predict.Point
	sizing   *predict.Sizing
	mismatch *predict.Mismatch
	answered bool
	stopped  bool
}

// run gives rough answers to everything before it refines any.
func (p *prediction) run() error {
	respond := func(e predict.Effort) error {
		response, err := p.scenario.Respond(e, p.pace, func(rough *predict.Response) {
			p.response = rough
			p.announce()
		})
		if err == nil {
			p.response = response
			p.answered = true
		}
		return err
	}
	trace := func(e predict.Effort) error {
		curve, err := p.scenario.Curve(e, p.pace)
		if err == nil {
			p.curve = curve
		}
		return err
	}
	stages := []func() error{func() error { return respond(predict.Glance) }}
	if p.opts.Curve {
		stages = append(stages, func() error { return trace(predict.Glance) })
	}
	stages = append(stages, func() (err error) {
		p.mismatch, err = p.scenario.Mismatch(p.pace)
		if err != nil {
			return err
		}
		return respond(predict.Full)
	})
	if metric, seconds, _ := parseTarget(p.opts.Target); metric >= 0 {
		stages = append(stages, func() (err error) {
			p.sizing, err = p.scenario.Size(metric, seconds, p.pace)
			return err
		})
	}
	if p.opts.Curve {
		stages = append(stages, func() error { return trace(predict.Look) })
	}
	for i, stage := range stages {
		p.pace = p.whole.Nth(i, len(stages))
		if err := stage(); err != nil {
			return err
		}
		if i+1 < len(stages) {
			p.announce()
		}
	}
	return nil
}

func (p *prediction) announce() {
	if p.opts.Progress != nil {
		p.opts.Progress(p.whole.Fraction(), p.forecast(false))
	}
}

func (p *prediction) forecast(refined bool) *Forecast {
	l := p.limits
	known := diagnose.Forecast{Question: p.question, Limits: l, Response: p.response, Classes: p.scenario.Classes(), Sizing: p.sizing}
	f := &Forecast{
		Version: resultVersion, Refined: refined, Rate: l.Rate, PeakRate: l.PeakRate, Arrivals: l.Arrivals,
		Stable: known.Stable(), UnstableProbability: l.Unstable, CapacityAtLeast: l.AtLeast,
		Recorded: newLatency(p.scenario.Recorded), Curve: p.newCurve(), Sizing: p.newSizing(),
	}
	if l.Capacity != nil {
		f.Capacity = new(estimateOf(*l.Capacity))
		f.Bottleneck = l.Queues[l.Bottleneck].Name
	}
	for _, q := range l.Queues {
		queue := QueueForecast{Name: q.Name, Tier: q.Tier, Class: q.Class, Balance: q.Balance.String(), Utilization: estimateOf(q.Utilization), SaturatesFirst: q.First}
		if q.Unfilled {
			queue.ServersAtLeast = q.Servers
		} else if q.Servers > 0 {
			queue.Servers = &q.Servers
		}
		f.Queues = append(f.Queues, queue)
	}
	if f.Stable {
		f.Response = new(responseOf(p.response))
	}
	f.Classes = []ClassForecast{}
	for _, c := range known.Classes {
		class := ClassForecast{Name: c.Name, Recorded: newLatency(c.Recorded), Direct: c.Direct}
		if response := p.response.Of(c); f.Stable && response != nil {
			class.Response = new(responseOf(response))
		}
		f.Classes = append(f.Classes, class)
	}
	for i, interval := range p.question.Schedule {
		bin := Bin{Start: interval.Start, Requests: interval.Tasks}
		if summary := p.response.Bins[i]; summary != nil {
			bin.Response = new(estimateOf(*summary))
		}
		f.Bins = append(f.Bins, bin)
	}
	if f.Sizing != nil {
		known.Target = diagnose.Target{Metric: f.Sizing.Metric, Seconds: f.Sizing.Seconds}
	}
	f.Summary = known.Summary()
	f.Warnings, f.Notes = publish(known.Notes(p.grounds()))
	return f
}

func (p *prediction) grounds() diagnose.Grounds {
	g := diagnose.Grounds{
		Tasks: p.result.Tasks.Observed, RecordedMean: p.scenario.Recorded[0], Mismatch: p.mismatch, Misfits: p.result.misfits(), Causes: p.result.causes(),
		Transient: p.scenario.Transient(), Sampled: p.scenario.GuessesBursts(), FitNotes: p.result.Notes, Stopped: p.stopped,
	}
	if p.question.Schedule != nil {
		g.Kept = p.scenario.Kept()
	}
	return g
}

func (p *prediction) newCurve() *Curve {
	if p.curve == nil {
		return nil
	}
	c := &Curve{Points: []CurvePoint{}, Observed: []ObservedPoint{}}
	for _, point := range p.curve {
		c.Points = append(c.Points, CurvePoint{point.Rate, point.Unstable, responseOf(point.Response)})
	}
	for _, o := range p.scenario.Observed {
		c.Observed = append(c.Observed, ObservedPoint{o.Rate, o.Tasks, newLatency(o.Response)})
	}
	return c
}

func (p *prediction) newSizing() *Sizing {
	if p.sizing == nil {
		return nil
	}
	metric, seconds, _ := parseTarget(p.opts.Target)
	s := &Sizing{
		Metric: predict.Metrics[metric], Seconds: seconds, Met: p.sizing.Met, Additions: []Addition{},
		Response: estimateOf(p.sizing.Response), Probability: p.sizing.Probability,
	}
	for i, added := range p.sizing.Added {
		if q := &p.limits.Queues[i]; added > 0 {
			s.Added += added
			s.Additions = append(s.Additions, Addition{q.Name, added, q.Servers + added})
		}
	}
	return s
}

func estimateOf(s stats.Summary) Estimate {
	return Estimate{Mean: s.Mean, SD: s.SD, Low: s.Low, High: s.High}
}

func newLatency[T any](values [4]T) Latency[T] {
	return Latency[T]{values[0], values[1], values[2], values[3]}
}

func responseOf(r *predict.Response) Latency[Estimate] {
	var estimates [4]Estimate
	for m, summary := range r.Metrics {
		estimates[m] = estimateOf(summary)
	}
	return newLatency(estimates)
}
