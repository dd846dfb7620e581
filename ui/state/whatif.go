package state

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

// The names of the forecast's fields, besides those of [ChangeField].
const (
	FieldLoad         = "load"
	FieldLoadSlider   = "load-slider"
	FieldRate         = "rate"
	FieldSchedule     = "schedule"
	FieldChanges      = "changes"
	FieldMetric       = "metric"
	FieldTarget       = "target"
	FieldTargetMetric = "target-metric"
)

// DefaultMetric is that of the curve and of the target, until another is chosen.
const DefaultMetric = "p95"

// A Stage says how far the answer to the latest question has come.
type Stage string

// While a forecast is Asked or Refused, the one on show answers an earlier question.
const (
	Asked   Stage = "asked"
	Rough   Stage = "rough"
	Refined Stage = "refined"
	Refused Stage = "refused"
)

// WhatIf is the forecast panel.
type WhatIf struct {
	Traffic Traffic
	Changes Changes
	// ChosenClass is the index in the result of the one whose controls come first.
	ChosenClass string
	Metric      string // of the curve
	// Target is as typed, and counts once it is submitted.
	Target, TargetMetric string

	Stage    Stage
	Forecast *engine.Forecast
	// Charted is the latest forecast with a curve, which outlives changes of the load alone.
	Charted *engine.Forecast
	Problem string

	submittedTarget string
	// The requests that were last sent, that Forecast answers, and that Charted answers.
	asked, answered, charted ForecastRequest
	curveIsFinal             bool
}

// A ForecastRequest is the module's options for a forecast. Zero means not given.
type ForecastRequest struct {
	Load     float64  `json:"load,omitempty"`
	Rate     float64  `json:"rate,omitempty"`
	Schedule int      `json:"schedule,omitempty"` // a file's ID
	Change   []string `json:"change,omitempty"`
	Target   string   `json:"target,omitempty"`
	Curve    bool     `json:"curve,omitempty"`
}

// Question returns what the forecast on show answers.
func (w *WhatIf) Question() ForecastRequest { return w.answered }

// CurveIsCurrent reports whether Charted has the changes that were last asked for.
func (w *WhatIf) CurveIsCurrent() bool {
	return w.Charted != nil && slices.Equal(w.charted.Change, w.asked.Change)
}

// Sizing returns that of the latest question, once there is one.
func (w *WhatIf) Sizing() *engine.Sizing {
	if w.Stage != Rough && w.Stage != Refined {
		return nil
	}
	return w.Forecast.Sizing
}

// AwaitsSizing reports whether the forecast under way has a target.
func (w *WhatIf) AwaitsSizing() bool {
	return w.asked.Target != "" && (w.Stage == Asked || w.Stage == Rough)
}

// Rates are the mean and the peak that were last asked for. They follow the slider ahead of the answer.
func (w *WhatIf) Rates() (mean, peak float64) {
	scale := 1.0
	if w.asked.Load > 0 && w.answered.Load > 0 {
		scale = w.asked.Load / w.answered.Load
	}
	return scale * w.Forecast.Rate, scale * w.Forecast.PeakRate
}

// update applies an event if it is the panel's.
func (w *WhatIf) update(e Event, r *engine.Result) (_ Effect, mine bool) {
	switch e.Type {
	case "edit":
		return w.edit(e.Field, e.Value, r)
	case "forecast", "forecast-done":
		w.record(e.Forecast, e.Type == "forecast-done")
		return Effect{}, true
	case "forecast-failed":
		w.Stage = Refused
		w.Problem = e.Failure.String()
		return Effect{}, true
	case "attach":
		if e.Field != FieldSchedule {
			return Effect{}, false
		}
		w.Traffic.Rate = ""
		w.Traffic.Schedule = &e.Files[0]
	case ActionRemoveSchedule:
		w.Traffic.Schedule = nil
	case ActionMore:
		w.Changes.step(e.Field, 1, r)
	case ActionFewer:
		w.Changes.step(e.Field, -1, r)
	case ActionForecast:
		w.Changes.submitted = w.Changes.Others
		w.submittedTarget = strings.Join(strings.Fields(w.Target), "")
	case ActionAddServers:
		if sizing := w.Sizing(); sizing != nil {
			w.Changes.add(sizing.Additions, w.Forecast.Queues, r)
		}
	case ActionUndoChanges:
		w.Traffic = Traffic{Factor: "1"}
		w.Changes = Changes{}
	default:
		return Effect{}, false
	}
	return w.ask(r), true
}

func (w *WhatIf) edit(field, value string, r *engine.Result) (_ Effect, mine bool) {
	switch field {
	case FieldMetric:
		w.Metric = value
		return Effect{}, true
	case FieldChosenClass:
		w.ChosenClass = value
		return Effect{}, true
	case FieldChanges:
		w.Changes.Others = value
		if value != "" {
			return Effect{}, true
		}
		w.Changes.submitted = ""
	case FieldTarget:
		w.Target = value
		if value != "" {
			return Effect{}, true
		}
		w.submittedTarget = ""
	case FieldTargetMetric:
		w.TargetMetric = value
	case FieldLoad:
		w.Traffic = Traffic{Factor: value}
	case FieldLoadSlider:
		w.Traffic.slide(value)
	case FieldRate:
		w.Traffic.Rate = value
		w.Traffic.Schedule = nil
	default:
		if !strings.HasPrefix(field, changePrefix) {
			return Effect{}, false
		}
		w.Changes.set(field, value)
	}
	return w.ask(r), true
}

// restore sets the controls to a saved question.
func (w *WhatIf) restore(saved ForecastRequest, r *engine.Result) {
	w.Traffic.Factor = words.Exact(cmp.Or(saved.Load, 1))
	if saved.Rate > 0 {
		w.Traffic.Rate = words.Exact(saved.Rate)
	}
	w.Changes.restore(saved.Change, r)
	w.TargetMetric, w.Target, _ = strings.Cut(saved.Target, "=")
	w.submittedTarget = w.Target
}

// forget drops all that holds a name, and keeps the rest of the question.
func (w *WhatIf) forget() {
	*w = WhatIf{
		Traffic: w.Traffic, Changes: Changes{ByField: w.Changes.ByField}, ChosenClass: w.ChosenClass, Metric: w.Metric,
		Target: w.Target, TargetMetric: w.TargetMetric, submittedTarget: w.submittedTarget,
	}
}

// request is the question that the controls put.
func (w *WhatIf) request(r *engine.Result) (ForecastRequest, error) {
	request := ForecastRequest{Change: w.Changes.list(r)}
	if w.submittedTarget != "" {
		request.Target = cmp.Or(w.TargetMetric, DefaultMetric) + "=" + w.submittedTarget
	}
	err := w.Traffic.fill(&request)
	return request, err
}

// ask replaces the forecast under way. The last answer stays on show meanwhile, and after a refusal.
func (w *WhatIf) ask(r *engine.Result) Effect {
	request, err := w.request(r)
	if err != nil {
		w.Stage = Refused
		w.Problem = err.Error()
		return Effect{Type: "drop-forecast"}
	}
	w.asked = request
	w.Stage = Asked
	w.Problem = ""
	request.Curve = !w.CurveIsCurrent() || !w.curveIsFinal
	return Effect{Forecast: &request}
}

func (w *WhatIf) record(f *engine.Forecast, final bool) {
	w.Forecast = f
	w.answered = w.asked
	w.Stage = Rough
	if final {
		w.Stage = Refined
	}
	if f.Curve != nil {
		w.Charted = f
		w.charted = w.asked
		w.curveIsFinal = final
	}
}
