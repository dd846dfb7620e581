package collect

import (
	"cmp"
	"fmt"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// Assemble returns the trace of all that was added. It fails if that has no task, or passes a limit.
func (c *Collector) Assemble() (*trace.Trace, trace.Oddities, error) {
	t, odd, err := c.Build()
	if err != nil {
		return nil, odd, err
	}
	if odd.Unfinished.Count > 0 {
		*c.skipped.of(unfinished) = odd.Unfinished
	}
	if t.Tasks() == 0 {
		return nil, odd, c.nothingUsable()
	}
	if err := c.label(t); err != nil {
		return nil, odd, err
	}
	c.name(t)
	// Spans show only now how many jobs and queues they make.
	return t, odd, cmp.Or(limit.Jobs.Check(len(t.Jobs)), limit.Queues.Check(len(t.Queues)))
}

func (c *Collector) nothingUsable() error {
	if len(c.skipped.kinds) > 0 {
		t := c.skipped.counts[0]
		return fault.At(c.Files[t.First.File], int(t.First.Line),
			fault.NewInput(fault.NoRequests, "no request can be used; this one was skipped as %q", c.skipped.kinds[0]))
	}
	if len(c.Files) > 1 {
		return fault.NewInput(fault.NoRequests, "none of the files holds a request")
	}
	return fault.At(c.Files[0], 0, fault.NewInput(fault.NoRequests, "the file holds no requests"))
}

// Report turns the tallies into warnings, and returns how many requests were skipped for each reason.
func (c *Collector) Report(odd trace.Oddities) (skipped map[string]int) {
	skipped = map[string]int{}
	for i, why := range c.skipped.kinds {
		t := c.skipped.counts[i]
		skipped[string(why)] = t.Count
		c.Warnf("skipped", "", "Skipped %s: %s (%s).", words.Numbered(t.Count, "request"), why, c.Where(t))
	}
	for i, r := range c.remarks.kinds {
		t := c.remarks.counts[i]
		c.Warnf(r.Code, "", r.Format, words.Numbered(t.Count, "line"), c.Where(t))
	}
	if t := odd.Overlapping; t.Count > 0 {
		c.Warnf("overlapping_jobs", "", "Jobs overlap in %s (%s). A task is modelled as being at one queue at a time, so leave out of each job the time spent in calls to others.",
			words.Numbered(t.Count, "task"), c.Where(t))
	}
	if t := odd.Joined; t.Count > 0 {
		c.Warnf("joined_files", "", "Rows from different files were joined into %s because they share an id (%s).", words.Numbered(t.Count, "task"), c.Where(t))
	}
	return skipped
}

// Where names the first of a tally's lines.
func (c *Collector) Where(t trace.Tally) string {
	text := fmt.Sprintf("%s, line %d", c.Files[t.First.File], t.First.Line)
	if t.Count > 1 {
		return "first: " + text
	}
	return text
}
