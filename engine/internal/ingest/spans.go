package ingest

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/internal/words"
)

const noTimedSpan reason = "no span with a start and an end"

// A spanSet gathers the spans of every file, as a trace may be spread over several.
type spanSet struct {
	calltree.Set
	unread []calltree.Span // whole, but in a part of a file that was cut short
	empty  []error         // of files that hold no span
	report *calltree.Report
}

// describe completes a span from its tags.
func (set *spanSet) describe(s *calltree.Span, tags *spanTags) {
	s.Kind = tags.kind()
	if s.Kind == calltree.Client {
		s.Peer = set.Process(tags.peer())
	}
	if by := tags.adjustment(); by != 0 && s.Start >= 0 && s.End >= s.Start && s.End <= calltree.MaxTime {
		s.Start -= by
		s.End -= by
		s.Readjusted = true
	}
	set.SetSampling(*s, tags.sampling())
}

// admit counts a span that was just read, and is then checkRoom.
func (set *spanSet) admit(out *collector, s *source, line int) error {
	out.heldText = set.TextBytes
	return cmp.Or(out.admit(s, line), set.checkLongest(s, line))
}

// checkRoom refuses the files as soon as what is kept of them passes a limit.
func (set *spanSet) checkRoom(out *collector, s *source, line int) error {
	out.heldText = set.TextBytes
	return cmp.Or(out.checkRoom(s, line), set.checkLongest(s, line))
}

func (set *spanSet) checkLongest(s *source, line int) error {
	if err := limit.Spans.Check(set.Longest); err != nil {
		return s.errorAt(line, fault.Limit, "%w", err)
	}
	return nil
}

func (set *spanSet) cutShort(out *collector, unread []calltree.Span, line int) {
	set.unread = append(set.unread, unread...)
	out.warnf("cut_short", "", "%s is cut short at line %d. The spans before the cut were read, and traces near it may lack some.", out.Files[len(out.Files)-1], line)
}

func (set *spanSet) noteEmpty(s *source, formatName string) {
	set.empty = append(set.empty, s.errorAt(0, fault.NoRequests, "the file holds no %s spans", formatName))
}

// spanRepairs has a warning for each repair, to format with a count and a place.
var spanRepairs = [calltree.Repairs]remark{
	calltree.Duplicate:     {code: "duplicate_spans", format: "Dropped %s that had been read already (%s)."},
	calltree.SharedID:      {code: "shared_span_ids", format: "Found %s sharing an id with the client span of the same call (%s). Both halves were kept."},
	calltree.RepeatedID:    {code: "repeated_span_ids", format: "Found %s with the id of another span in the same trace (%s). Children went to the one that fits by service and time."},
	calltree.MissingParent: {code: "missing_parents", format: "The parent of %s is missing (%s). Each was put under the span around it in time, if any; a trace with no root takes its earliest span for one."},
	calltree.Cycle:         {code: "span_cycles", format: "Cut a cycle of parents at %s (%s)."},
	calltree.Untimed:       {code: "untimed_spans", format: "Left out %s with no start, no end, or an end before the start (%s). Children went to the span above."},
	calltree.Readjusted:    {code: "skew_undone", format: "Undid Jaeger's clock skew adjustment of %s (%s), as it invents a gap that would count as waiting."},
	calltree.Skew:          {code: "clock_skew", format: "Clocks disagree: moved %s, with the spans below, onto the caller's clock (%s)."},
	calltree.OutlivesRoot:  {code: "late_work", format: "Work goes on after the root span ends in %s (%s). It loads its queues, and is no part of the response time."},
}

// addSpans turns the spans into jobs, once all files are read.
func addSpans(out *collector) error {
	set := stateOf[spanSet](out)
	if err := limit.Spans.Check(set.Longest); err != nil {
		return err
	}
	lost := map[int32]bool{}
	for _, s := range set.unread {
		if !set.Has(s.Trace) && !lost[s.Trace] {
			lost[s.Trace] = true
			out.skippedFor(cutShort).Add(s.Place)
		}
	}
	set.report = set.AddJobs(&out.Builder)
	if set.report.Skipped.Count > 0 {
		*out.skippedFor(noTimedSpan) = set.report.Skipped
	}
	for _, err := range set.empty {
		if out.Rows() == 0 {
			return err
		}
		out.warnf("empty_file", "", "%v.", err)
	}
	if names := set.report.Lookalikes; names != nil {
		out.warnf("similar_services", "", "The services %q and %q differ only in letter case, and were kept apart.", names[0], names[1])
	}
	for repair, tally := range set.report.Repairs {
		noun := "span"
		if calltree.Repair(repair) == calltree.OutlivesRoot {
			noun = "trace"
		}
		if tally.Count > 0 {
			out.warnf(spanRepairs[repair].code, "", spanRepairs[repair].format, words.Numbered(tally.Count, noun), out.where(tally))
		}
	}
	return nil
}
