package ingest

import (
	"maps"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/saved"
)

// analysisFormat is what a preview calls a saved analysis. It is not among the formats: it is
// never chosen, and it reports the format of the logs that it was made from.
const analysisFormat = "analysis"

func isAnalysis(s *source.Source) bool { return len(s.Head) > 0 && saved.IsHead(s.Head[0]) }

func (r *reading) readAnalysis(s *source.Source) (err error) {
	o := r.Options
	switch {
	case r.SeveralFiles:
		return s.ErrorAt(0, fault.Conflict, "this is a saved analysis, which cannot be read together with other files")
	case o.Format != "" || o.LogFormat != "" || o.DateOrder != "" || len(o.Columns) > 0 || o.Unit != "":
		return fault.NewOption(fault.Conflict, "format", "%s is a saved analysis, whose logs are read already: leave out --format, --log-format, --columns, --unit and --date-order", s.Name)
	case o.ClassBy != "" || len(o.Class) > 0:
		option := "class-by"
		if o.ClassBy == "" {
			option = "class"
		}
		return fault.NewOption(fault.Conflict, option, "%s is a saved analysis, which has classes and no paths: leave out --class-by and --class, or read its logs again", s.Name)
	}
	r.analysis, err = saved.Read(s)
	if err != nil {
		return s.ErrorAt(0, fault.Damaged, "%w", err)
	}
	return nil
}

// reopen lets the options narrow a saved trace, or say anew what is hidden.
func (r *reading) reopen(w window) (*Result, error) {
	a := r.analysis
	t := a.Trace
	r.Zone = a.Input.Zone
	r.Notes = a.Input.AllNotes()
	resampled := r.Options.SampleRate > 0 || r.Options.Counts != nil
	if resampled {
		t.Counts = nil
		if err := r.applySampling(t); err != nil {
			return nil, err
		}
	}
	t, err := r.exclude(t)
	if err != nil {
		return nil, err
	}
	t, err = r.narrow(t, w)
	if err != nil {
		return nil, err
	}
	cut := t.Tasks() < a.Trace.Tasks()
	if cut {
		t.TidyLabels()
	}
	a.Trace = nil
	if resampled || cut {
		a.Result = nil // which was of another trace
	}
	skipped := map[string]int{}
	maps.Copy(skipped, a.Input.Skipped)
	return r.result(t, a.Input.Format, skipped), t.Check()
}
