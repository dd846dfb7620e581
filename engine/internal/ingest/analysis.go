package ingest

import (
	"maps"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/saved"
)

// analysisFormat is what a preview calls a saved analysis. It is not among the formats: it is
// never chosen, and it reports the format of the logs that it was made from.
const analysisFormat = "analysis"

func isAnalysis(s *source) bool { return len(s.head) > 0 && saved.IsHead(s.head[0]) }

func (c *collector) readAnalysis(s *source) (err error) {
	o := c.opts
	switch {
	case c.severalFiles:
		return s.errorAt(0, fault.Conflict, "this is a saved analysis, which cannot be read together with other files")
	case o.Format != "" || o.LogFormat != "" || o.DateOrder != "" || len(o.Columns) > 0 || o.Unit != "":
		return fault.NewOption(fault.Conflict, "format", "%s is a saved analysis, whose logs are read already: leave out --format, --log-format, --columns, --unit and --date-order", s.name)
	}
	if c.analysis, err = saved.Read(s.text); err != nil {
		return s.errorAt(0, fault.Damaged, "%w", err)
	}
	return nil
}

// reopen lets the options narrow a saved trace, or say anew what is hidden.
func (c *collector) reopen(w window) (r *Result, err error) {
	a := c.analysis
	t := a.Trace
	c.zone.offset, c.warnings = a.Input.Zone, a.Input.AllNotes()
	resampled := c.opts.SampleRate > 0 || c.opts.Counts != nil
	if resampled {
		t.Counts = nil
		t, err = c.narrow(t, w)
	} else {
		t, err = c.applyWindow(t, w)
	}
	if err != nil {
		return nil, err
	}
	r = &Result{Trace: t, Format: a.Input.Format, Skipped: map[string]int{}, Notes: c.warnings, Zone: a.Input.Zone, Offset: c.offset, Analysis: a}
	maps.Copy(r.Skipped, a.Input.Skipped)
	if c.outside > 0 {
		r.Skipped[string(outsideWindow)] += c.outside
	}
	if a.Trace = nil; resampled || c.outside > 0 {
		a.Result = nil // which was of another trace
	}
	return r, t.Check()
}
