package ingest

import (
	"math"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A bound is one end of the window of --from and --until.
type bound struct {
	set, isDate bool
	date        times.Date
	after       int64 // nanoseconds after the first entry
}

type window struct{ from, until bound }

// option names a bound that is set.
func (w window) option() string {
	if w.from.set {
		return "from"
	}
	return "until"
}

func parseWindow(from, until string) (w window, err error) {
	w.from, err = parseBound("from", from)
	if err != nil {
		return w, err
	}
	w.until, err = parseBound("until", until)
	if err != nil {
		return w, err
	}
	a := w.from
	b := w.until
	if b.set && !a.isDate && !b.isDate && a.after >= b.after ||
		a.isDate && b.isDate && a.date.Zoned == b.date.Zoned && a.date.Unix() >= b.date.Unix() {
		return w, fault.NewOption(fault.Conflict, "until", "--until must be later than --from")
	}
	return w, nil
}

func parseBound(option, value string) (bound, error) {
	if value == "" {
		return bound{}, nil
	}
	text := []byte(strings.TrimSpace(value))
	if d, ok := times.ParseDate(text); ok {
		return bound{set: true, isDate: true, date: d}, nil
	}
	ns, err := times.ParseDecimal(text, times.Seconds, false)
	if err != nil || ns < 0 {
		return bound{}, fault.NewOption(fault.BadValue, option, "--%s takes seconds after the first entry, or a date and time like 2026-01-31T12:00:00, not %q", option, value)
	}
	return bound{set: true, after: ns}, nil
}

// on returns the bound as a time of the trace. A date with no zone is in the
// zone of the log, where the user will have read it.
func (b bound) on(t *trace.Trace, zone int64, unset float64) float64 {
	switch {
	case !b.set:
		return unset
	case !b.isDate:
		// Added as integers, so that a task exactly on the bound stays on it.
		return trace.Seconds(int64(math.Round(t.Entry(0)*trace.Second))+b.after, 0)
	case b.date.Zoned:
		return trace.Seconds(b.date.Unix(), t.Origin)
	}
	return trace.Seconds(b.date.Local-zone, t.Origin)
}

func (r *reading) applyWindow(t *trace.Trace, w window) (*trace.Trace, error) {
	if !w.from.set && !w.until.set {
		return t, nil
	}
	if (w.from.isDate || w.until.isDate) && t.Origin == 0 {
		return nil, fault.About(w.option(), fault.NewInput(fault.BadWindow, "the input has no dates: give --from and --until as seconds after the first entry"))
	}
	within := t.Window(w.from.on(t, r.Zone, math.Inf(-1)), w.until.on(t, r.Zone, math.Inf(1)))
	if within.Tasks() == 0 {
		return nil, fault.About(w.option(), fault.NewInput(fault.BadWindow, "no request enters between --from and --until: the last enters %.3f seconds after the first", t.Entry(t.Tasks()-1)-t.Entry(0)))
	}
	r.left[outsideWindow] = t.Tasks() - within.Tasks()
	r.offset = within.Entry(0) - t.Entry(0)
	return within, nil
}
