// Package spans reads the formats of distributed traces. It gathers the spans of all files,
// and then has package calltree turn them into jobs.
package spans

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/internal/words"
)

const noTimedSpan collect.Reason = "no span with a start and an end"

// A spanSet gathers the spans of every file, as a trace may be spread over several.
type spanSet struct {
	calltree.Set
	unread []calltree.Span // whole, but in a part of a file that was cut short
	empty  []error         // of files that hold no span
	report calltree.Report
	roots  roots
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

// admit counts a span that was just read, and is then CheckRoom.
func (set *spanSet) admit(out *collect.Collector, s *source.Source, line int) error {
	out.HeldText = set.TextBytes + set.roots.textBytes
	return cmp.Or(out.Admit(s, line), set.checkLongest(s, line))
}

// CheckRoom refuses the files as soon as what is kept of them passes a limit.
func (set *spanSet) checkRoom(out *collect.Collector, s *source.Source, line int) error {
	out.HeldText = set.TextBytes + set.roots.textBytes
	return cmp.Or(out.CheckRoom(s, line), set.checkLongest(s, line))
}

func (set *spanSet) checkLongest(s *source.Source, line int) error {
	if err := limit.Spans.Check(set.Longest); err != nil {
		return s.ErrorAt(line, fault.Limit, "%w", err)
	}
	return nil
}

func (set *spanSet) cutShort(out *collect.Collector, unread []calltree.Span, line int) {
	set.unread = append(set.unread, unread...)
	out.Warnf("cut_short", "", "%s is cut short at line %d. The spans before the cut were read, and traces near it may lack some.", out.Files[len(out.Files)-1], line)
}

func (set *spanSet) noteEmpty(s *source.Source, formatName string) {
	set.empty = append(set.empty, s.ErrorAt(0, fault.NoRequests, "the file holds no %s spans", formatName))
}

// repairs has a warning for each repair, to format with a count and a place.
var repairs = [calltree.Repairs]collect.Remark{
	calltree.Duplicate:     {Code: "duplicate_spans", Format: "Dropped %s that had been read already (%s)."},
	calltree.SharedID:      {Code: "shared_span_ids", Format: "Found %s sharing an id with the client span of the same call (%s). Both halves were kept."},
	calltree.RepeatedID:    {Code: "repeated_span_ids", Format: "Found %s with the id of another span in the same trace (%s). Children went to the one that fits by service and time."},
	calltree.MissingParent: {Code: "missing_parents", Format: "The parent of %s is missing (%s). Each was put under the span around it in time, if any; a trace with no root takes its earliest span for one."},
	calltree.Cycle:         {Code: "span_cycles", Format: "Cut a cycle of parents at %s (%s)."},
	calltree.Untimed:       {Code: "untimed_spans", Format: "Left out %s with no start, no end, or an end before the start (%s). Children went to the span above."},
	calltree.Readjusted:    {Code: "skew_undone", Format: "Undid Jaeger's clock skew adjustment of %s (%s), as it invents a gap that would count as waiting."},
	calltree.Skew:          {Code: "clock_skew", Format: "Clocks disagree: moved %s, with the spans below, onto the caller's clock (%s)."},
	calltree.Nameless:      {Code: "unnamed_servers", Format: `Counted %s with no service under one named "unknown" (%s).`},
	calltree.OutlivesRoot:  {Code: "late_work", Format: "Work goes on after the root span ends in %s (%s). It loads its queues, and is no part of the response time."},
}

// Finish turns the spans into jobs, once all files are read.
func Finish(out *collect.Collector) error {
	set := collect.StateOf[spanSet](out)
	if err := limit.Spans.Check(set.Longest); err != nil {
		return err
	}
	lost := map[int32]bool{}
	for _, s := range set.unread {
		if !set.Has(s.Trace) && !lost[s.Trace] {
			lost[s.Trace] = true
			out.SkippedFor(collect.CutShort).Add(s.Place)
		}
	}
	set.report = *set.AddJobs(&out.Builder, func(trace int) int32 { return set.roots.tag(out, trace) })
	set.roots = roots{}
	if set.report.Skipped.Count > 0 {
		*out.SkippedFor(noTimedSpan) = set.report.Skipped
	}
	for _, err := range set.empty {
		if out.Rows() == 0 {
			return err
		}
		out.Warnf("empty_file", "", "%v.", err)
	}
	if names := set.report.Lookalikes; names != nil {
		out.Warnf("similar_services", "", "The services %q and %q differ only in letter case, and were kept apart.", names[0], names[1])
	}
	for repair, tally := range set.report.Repairs {
		noun := "span"
		if calltree.Repair(repair) == calltree.OutlivesRoot {
			noun = "trace"
		}
		if tally.Count > 0 {
			out.Warnf(repairs[repair].Code, "", repairs[repair].Format, words.Numbered(tally.Count, noun), out.Where(tally))
		}
	}
	return nil
}
