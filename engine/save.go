package engine

import (
	"cmp"
	"encoding/json"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/saved"
)

// Saved is what a saved analysis holds beside its trace.
type Saved struct {
	// Fit repeats the fit. In the release that saved it, it gives the same result, even of a run
	// that was stopped early.
	Fit     FitOptions
	Predict PredictOptions
	// Result is what the fit gave, as decoded from JSON: it has no draws to forecast from or to
	// write. It is nil if [ReadOptions] changed the trace.
	Result *Result
}

// Save writes the trace, the options of the fit, the result, and a question to forecast (less its
// schedule) as one file, which [Read] opens in this and every later release. Of the logs it holds only
// times, the names of queues and files, and the ids, classes and outcomes of tasks.
func (r *Result) Save(w io.Writer, question PredictOptions) (err error) {
	if !r.hasDraws() {
		return errNoDraws
	}
	t, given := r.detail.run.trace, r.detail.run.given
	a := saved.Analysis{
		Trace: t.data, Input: saved.Input{Format: t.format, Skipped: t.skipped, Zone: t.zone},
		Fit:      saved.Fit{Set: given.Set, Method: given.Method, Sampler: given.Sampler, Chains: given.Chains, Sweeps: given.Sweeps, Seed: given.Seed},
		Forecast: saved.Forecast{Load: question.Load, Rate: question.Rate, Change: question.Change, Target: question.Target},
	}
	a.Input.SetNotes(t.notes)
	if given.Model != nil {
		if a.Fit.Model, err = given.Model.MarshalJSON(); err != nil {
			return err
		}
	}
	if a.Result, err = json.Marshal(r); err != nil {
		return err
	}
	return a.Write(w)
}

// Saved returns nil unless the trace was read from a saved analysis.
func (t *Trace) Saved() *Saved { return t.saved }

// With returns the options of the saved fit, with those of given that are not zero in their
// place. Facts are added to the saved ones.
func (s *Saved) With(given FitOptions) FitOptions {
	o := s.Fit
	return FitOptions{
		Model: cmp.Or(given.Model, o.Model), Set: slices.Concat(o.Set, given.Set),
		Method: cmp.Or(given.Method, o.Method), Sampler: cmp.Or(given.Sampler, o.Sampler),
		Chains: cmp.Or(given.Chains, o.Chains), Sweeps: cmp.Or(given.Sweeps, o.Sweeps), Seed: cmp.Or(given.Seed, o.Seed),
		Progress: given.Progress,
	}
}

func newSaved(name string, a *saved.Analysis) (s *Saved, err error) {
	f, q := a.Fit, a.Forecast
	s = &Saved{
		Fit:     FitOptions{Set: f.Set, Method: f.Method, Sampler: f.Sampler, Chains: f.Chains, Sweeps: f.Sweeps, Seed: f.Seed},
		Predict: PredictOptions{Load: q.Load, Rate: q.Rate, Change: q.Change, Target: q.Target, Seed: f.Seed},
	}
	if f.Model != nil {
		if s.Fit.Model, err = ParseModel(name, f.Model); err != nil {
			return nil, err
		}
	}
	if a.Result != nil {
		if err := json.Unmarshal(a.Result, &s.Result); err != nil {
			return nil, &fault.Input{File: name, Cause: "this saved analysis is damaged: " + err.Error(), Code: fault.Damaged}
		}
	}
	if s.Result != nil && s.Result.Notes == nil {
		s.Result.Warnings, s.Result.Notes = publish(firstReleaseNotes(s.Result))
	}
	if s.Result != nil && s.Result.Classes == nil {
		fillLists(reflect.ValueOf(s.Result))
	}
	return s, nil
}

// fillLists gives a result from an earlier release an empty list or map for each that it lacks, unless JSON omits it.
func fillLists(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		fillLists(v.Elem())
	case reflect.Map:
		if v.IsNil() {
			v.Set(reflect.MakeMap(v.Type()))
		}
	case reflect.Slice:
		if v.IsNil() {
			v.Set(reflect.MakeSlice(v.Type(), 0, 0))
		}
		for i := range v.Len() {
			fillLists(v.Index(i))
		}
	case reflect.Struct:
		for field, member := range v.Fields() {
			if omitted := strings.Contains(field.Tag.Get("json"), ",omit") && member.IsZero(); field.IsExported() && !omitted {
				fillLists(member)
			}
		}
	}
}

// firstReleaseNotes returns the notes of a result that was saved with warnings alone.
func firstReleaseNotes(r *Result) []Note {
	asked := map[string]bool{}
	for _, q := range r.Questions {
		asked[q.Text] = true
	}
	notes := fault.WithoutCodes(r.Warnings)
	for i, note := range notes {
		if asked[note.Text] {
			notes[i] = Note{Code: fault.Question, Text: note.Text, Option: "set"}
		}
	}
	return notes
}

// replayedStop returns how a saved run was stopped early and after how many sweeps, if the options
// are still those that it had.
func (t *Trace) replayedStop(opts *FitOptions) (Stop, int) {
	if t.saved == nil || t.saved.Result == nil {
		return "", 0
	}
	describe := func(o *FitOptions) string {
		text, _ := json.Marshal([]any{o.Model, append([]string{}, o.Set...), o.Method, o.Sampler, o.Chains, o.Sweeps, o.Seed}) // none can fail
		return string(text)
	}
	if r := t.saved.Result; (r.Stop == StopTimeLimit || r.Stop == StopInterrupted) && r.Sweeps > 0 && describe(opts) == describe(&t.saved.Fit) {
		return r.Stop, r.Sweeps
	}
	return "", 0
}
