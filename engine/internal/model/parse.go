package model

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// weightTolerance lets probabilities such as 0.33, 0.33, 0.33 pass for thirds.
const weightTolerance = 0.011

// Parse reads a model file. Its errors are of type [fault.Input].
func Parse(name string, data []byte) (*Model, error) {
	refuse := func(line int, e *fault.Input) error { return fault.At(name, line, fault.About("model", e)) }
	if err := limit.ModelFile.Check(len(data)); err != nil {
		return nil, refuse(0, fault.AsInput(fault.BadModel, err))
	}
	data = bytes.TrimPrefix(data, byteOrderMark)
	f, problem := decode(data)
	if problem != nil {
		return nil, refuse(problem.Line, problem)
	}
	m, err := f.toModel()
	if err != nil {
		return nil, refuse(0, fault.AsInput(fault.BadModel, err))
	}
	return m, nil
}

func decode(data []byte) (*file, *fault.Input) {
	lineAt := func(offset int64) int {
		return 1 + bytes.Count(data[:min(max(offset, 0), int64(len(data)))], []byte("\n"))
	}
	// The version is read first: a later one may have fields that this one rejects.
	var head struct{ Version int }
	if json.Unmarshal(data, &head) == nil && head.Version > fileVersion {
		return nil, fault.NewInput(fault.LaterFormat, "the model file has version %d, and this release reads up to %d", head.Version, fileVersion)
	}
	if err := limit.Objects.Check(bytes.Count(data, []byte("{"))); err != nil {
		return nil, fault.AsInput(fault.BadModel, err)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	var f file
	err := limit.OfJSON(decoder.Decode(&f))
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		rest := bytes.TrimLeft(data[decoder.InputOffset():], " \t\r\n")
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(int64(len(data) - len(rest))), Cause: "more text follows the model"}
	case err == nil:
		return &f, nil
	case errors.As(err, &syntax):
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(syntax.Offset - 1), Cause: "the model is not valid JSON: " + syntax.Error()}
	case errors.As(err, &mistyped):
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(mistyped.Offset), Cause: fmt.Sprintf("%s cannot be a JSON %s", cmp.Or(mistyped.Field, "a model"), mistyped.Value)}
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(int64(len(data))), Cause: "the model file ends too early"}
	}
	if refusal, ok := errors.AsType[*fault.Input](err); ok {
		return nil, refusal
	}
	cause := strings.TrimPrefix(err.Error(), "json: ")
	key := strings.TrimPrefix(cause, "unknown field ")
	return nil, &fault.Input{Code: fault.BadModel, Line: lineAt(int64(bytes.Index(data, []byte(key)))), Cause: cause}
}

func (f *file) toModel() (*Model, error) {
	if len(f.Queues) == 0 {
		return nil, errors.New(`the model has no "queues"`)
	}
	if err := limit.Queues.Check(len(f.Queues)); err != nil {
		return nil, err
	}
	m, places := &Model{}, map[string]int32{}
	for i, fq := range f.Queues {
		_, taken := places[fq.Name]
		switch longest := max(len(fq.Name), len(fq.Tier)); {
		case limit.Name.Passed(longest):
			return nil, limit.Name.Check(longest)
		case fq.Name == "":
			return nil, fmt.Errorf(`queue %d has no "name"`, i+1)
		case taken:
			return nil, fmt.Errorf("two queues are named %q", fq.Name)
		case f.Routes != nil && (fq.Name == startName || fq.Name == endName):
			return nil, fmt.Errorf("a queue cannot be named %q, which routes use", fq.Name)
		}
		q, err := fq.toQueue()
		if err != nil {
			return nil, fmt.Errorf("queue %q: %w", fq.Name, err)
		}
		if err := q.check(); err != nil {
			return nil, err
		}
		m.Queues, places[q.Name] = append(m.Queues, q), int32(i)
	}
	if f.Routes == nil {
		return m, nil
	}
	return m, m.parseRoutes(f.Routes, places)
}

func (f *fileQueue) toQueue() (Queue, error) {
	q := Queue{Name: f.Name, Tier: f.Tier, Pooled: f.Pooled}
	if cause := q.set("discipline", cmp.Or(f.Discipline, "auto")); cause != "" {
		return q, errors.New(cause)
	}
	servers, family, holds := "auto", "auto", "auto"
	if q.Discipline != discipline.Auto {
		servers, family, holds = "1", "exponential", "false"
	}
	text := func(value json.RawMessage) string {
		return strings.Trim(strings.TrimPrefix(string(value), "null"), `"`)
	}
	if cause := cmp.Or(q.set("servers", cmp.Or(text(f.Servers), servers)), q.set("service", cmp.Or(f.Service, family)),
		q.set("holds", cmp.Or(text(f.Holds), holds))); cause != "" {
		return q, errors.New(cause)
	}
	if f.Mean != nil {
		q.Mean = *f.Mean
	}
	if f.CV != nil {
		q.CV = *f.CV
	}
	switch {
	case f.Mean != nil && q.Mean <= 0:
		return q, fmt.Errorf("mean must be above 0, not %v", q.Mean)
	case f.CV != nil && q.CV <= 0:
		return q, fmt.Errorf("cv must be above 0, not %v", q.CV)
	case f.CV != nil && q.Family == service.Exponential && q.CV != 1:
		return q, fmt.Errorf(`exponential service has a cv of 1, not %v; add "service": "gamma" or "lognormal"`, q.CV)
	case f.Parts != nil:
		return q, q.parseParts(f.Parts)
	}
	return q, nil
}

func (q *Queue) parseParts(parts []filePart) error {
	if q.Family != service.Mixture || len(parts) != 2 {
		return errors.New(`parts are the two paths of "service": "mixture"`)
	}
	total := parts[0].Weight + parts[1].Weight
	for i, p := range parts {
		if min(p.Weight, p.Mean, p.CV) <= 0 || math.Abs(total-1) > weightTolerance {
			return errors.New("each part needs a weight, mean and cv above 0, and the weights add up to 1")
		}
		q.Parts[i] = service.Part{Weight: p.Weight / total, Mean: p.Mean, CV: p.CV}
	}
	d := service.NewMixture(q.Parts)
	if q.Mean > 0 && math.Abs(q.Mean/d.Mean()-1) > weightTolerance {
		return fmt.Errorf("mean is %v, but the parts have a mean of %.4g; leave one out", q.Mean, d.Mean())
	}
	q.SetDistribution(d)
	return nil
}

func (m *Model) parseRoutes(byName map[string]json.RawMessage, places map[string]int32) error {
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		if _, known := places[name]; name != startName && !known {
			return fmt.Errorf("routes lead from %q, which is not a queue", name)
		}
	}
	m.Routes = make(Routes, len(m.Queues)+1)
	for i := range m.Routes {
		name := m.routeName(int32(i-1), startName)
		text, ok := byName[name]
		if !ok {
			return fmt.Errorf("no routes lead from %q; a last queue leads to [%q]", name, endName)
		}
		var err error
		if m.Routes[i], err = parseTargets(text, places); err != nil {
			return fmt.Errorf("routes from %q: %w", name, err)
		}
	}
	m.Routes.Normalize()
	if m.Routes.Find(Outside, Outside) >= 0 {
		return fmt.Errorf("routes from %q cannot lead straight to %q", startName, endName)
	}
	if q := m.Routes.trapped(); q != Outside {
		return fmt.Errorf("a task that reaches %q never ends: no route from there leads to %q", m.Queues[q].Name, endName)
	}
	if _, ok := m.Routes.Visits(); !ok {
		return limit.Path.Refusal(math.Inf(1))
	}
	return nil
}

// parseTargets reads a list of equally likely targets, or an object of probabilities.
func parseTargets(text json.RawMessage, places map[string]int32) ([]Route, error) {
	var list []string
	weights := map[string]float64{}
	if json.Unmarshal(text, &list) == nil {
		for _, name := range list {
			weights[name] += 1 / float64(len(list))
		}
	} else if json.Unmarshal(text, &weights) != nil {
		return nil, errors.New("give a list of names, or an object of probabilities")
	}
	var routes []Route
	var total float64
	for _, name := range slices.Sorted(maps.Keys(weights)) {
		to, known := places[name]
		if !known {
			to = Outside
		}
		switch weight := weights[name]; {
		case !known && name != endName:
			return nil, fmt.Errorf("%q is not a queue", name)
		case weight < 0:
			return nil, fmt.Errorf("%q has the negative probability %v", name, weight)
		case weight > 0:
			routes = append(routes, Route{to, weight})
			total += weight
		}
	}
	if math.Abs(total-1) > weightTolerance {
		return nil, fmt.Errorf("the probabilities add up to %.4g, not 1", total)
	}
	return routes, nil
}
