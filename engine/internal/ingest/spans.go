package ingest

import (
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/spans"
	"github.com/sojourn/sojourn/internal/words"
)

func traceFormats() []format {
	return []format{otlpFormat, jaegerFormat, zipkinFormat, spanTableFormat}
}

const noTimedSpan reason = "no span with a start and an end"

// A spanSet gathers the spans of every file, as a trace may be spread over several.
type spanSet struct {
	spans.Set
	unread []spans.Span // whole, but in a part of a file that was cut short
	empty  []error      // of files that hold no span
	report *spans.Report
}

// describe completes a span from its tags.
func (set *spanSet) describe(s *spans.Span, tags *spanTags) {
	if s.Kind = tags.kind(); s.Kind == spans.Client {
		s.Peer = set.Process(tags.peer())
	}
	if by := tags.adjustment(); by != 0 && s.Start >= 0 && s.End >= s.Start && s.End <= spans.MaxTime {
		s.Start, s.End, s.Readjusted = s.Start-by, s.End-by, true
	}
	set.SetSampling(*s, tags.sampling())
}

func (set *spanSet) cutShort(c *collector, unread []spans.Span, line int) {
	set.unread = append(set.unread, unread...)
	c.warnf("cut_short", "", "%s is cut short at line %d. The spans before the cut were read, and traces near it may lack some.", c.Files[len(c.Files)-1], line)
}

func (set *spanSet) noteEmpty(s *source, formatName string) {
	set.empty = append(set.empty, s.errorAt(0, fault.NoRequests, "the file holds no %s spans", formatName))
}

// spanRepairs has a warning for each repair, to format with a count and a place.
var spanRepairs = [spans.Repairs]remark{
	spans.Duplicate:     {code: "duplicate_spans", format: "Dropped %s that had been read already (%s)."},
	spans.SharedID:      {code: "shared_span_ids", format: "Found %s sharing an id with the client span of the same call (%s). Both halves were kept."},
	spans.RepeatedID:    {code: "repeated_span_ids", format: "Found %s with the id of another span in the same trace (%s). Children went to the one that fits by service and time."},
	spans.MissingParent: {code: "missing_parents", format: "The parent of %s is missing (%s). Each was put under the span around it in time, if any; a trace with no root takes its earliest span for one."},
	spans.Cycle:         {code: "span_cycles", format: "Cut a cycle of parents at %s (%s)."},
	spans.Untimed:       {code: "untimed_spans", format: "Left out %s with no start, no end, or an end before the start (%s). Children went to the span above."},
	spans.Readjusted:    {code: "skew_undone", format: "Undid Jaeger's clock skew adjustment of %s (%s), as it invents a gap that would count as waiting."},
	spans.Skew:          {code: "clock_skew", format: "Clocks disagree: moved %s, with the spans below, onto the caller's clock (%s)."},
	spans.OutlivesRoot:  {code: "late_work", format: "Work goes on after the root span ends in %s (%s). It loads its queues, and is no part of the response time."},
}

// addSpans turns the spans into jobs, once all files are read.
func (c *collector) addSpans() error {
	set := &c.spans
	if err := limit.Spans.Check(set.Longest); err != nil {
		return err
	}
	lost := map[int32]bool{}
	for _, s := range set.unread {
		if !set.Has(s.Trace) && !lost[s.Trace] {
			lost[s.Trace] = true
			c.skipped.of(cutShort).Add(s.Place)
		}
	}
	set.report = set.AddJobs(&c.Builder)
	if set.report.Skipped.Count > 0 {
		*c.skipped.of(noTimedSpan) = set.report.Skipped
	}
	for _, err := range set.empty {
		if c.Rows() == 0 {
			return err
		}
		c.warnf("empty_file", "", "%v.", err)
	}
	if names := set.report.Lookalikes; names != nil {
		c.warnf("similar_services", "", "The services %q and %q differ only in letter case, and were kept apart.", names[0], names[1])
	}
	for repair, tally := range set.report.Repairs {
		noun := "span"
		if spans.Repair(repair) == spans.OutlivesRoot {
			noun = "trace"
		}
		if tally.Count > 0 {
			c.warnf(spanRepairs[repair].code, "", spanRepairs[repair].format, words.Numbered(tally.Count, noun), c.where(tally))
		}
	}
	return nil
}
