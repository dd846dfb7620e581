package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
)

// describeResult puts conclusions first, then the numbers, then how far to
// trust them.
func describeResult(r *engine.Result, classes classTable, width int) string {
	p := page{width: width}
	var questions []string
	for _, q := range r.Questions {
		questions = append(questions, q.Text)
	}
	for _, section := range []struct {
		title string
		items []string
	}{{"Findings", findingTexts(r.Findings)}, {"Summary", r.Summary}, {"Questions", questions}} {
		p.list(section.title, section.items)
		if len(section.items) > 0 {
			p.blank()
		}
	}
	classes.describe(&p, r)
	p.table("llrlllr", queueRows(r))
	p.blank()
	requests := words.Counted(r.Tasks.Observed, "request")
	if r.Tasks.Hidden > 0 {
		requests += " observed and " + words.Count(r.Tasks.Hidden) + " hidden"
	}
	if direct := present.DirectRequests(r); direct > 0 {
		requests += "; " + words.Count(r.Tasks.Observed-direct) + " of those in the log used a pool"
	}
	p.sentence("%s. Ranges are 90%% intervals.", requests)
	if failures := present.Failures(r); failures != "" {
		p.sentence("%s", failures)
	}
	p.sentence("%s", computation(r))
	if replayed := present.Replayed(r); replayed > 0 && !slices.ContainsFunc(r.Findings, func(f engine.Finding) bool { return f.Kind == "misfit" }) {
		p.sentence("Model check: no misfit that matters (%d of %d queues replayed).", replayed, len(present.Pools(r)))
	}
	if r.Verdict != "" {
		p.sentence("%s", present.Verdict(r))
	}
	var warnings []string
	for _, note := range r.Notes {
		if note.Code != "question" {
			warnings = append(warnings, note.Text)
		}
	}
	p.warnings(warnings)
	return p.String()
}

// findingTexts returns the first few findings in full, and a count of the rest.
func findingTexts(findings []engine.Finding) (texts []string) {
	const most = 6
	rest := map[string]int{}
	for i, f := range findings {
		if i < most-1 || len(findings) == most {
			texts = append(texts, f.Text)
		} else {
			rest[f.Kind]++
		}
	}
	var counts []string
	for _, kind := range []string{"overloaded", "slow", "misfit"} {
		if rest[kind] > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", rest[kind], kind))
		}
	}
	if counts != nil {
		texts = append(texts, "More, with less time at stake: "+strings.Join(counts, ", ")+". --json lists them all.")
	}
	return texts
}

// computation says in one line whether the fit converged, and what to do if not.
// R-hat and ESS are in the engine's warning.
func computation(r *engine.Result) string {
	run := words.Counted(r.Chains, "chain") + " of " + words.Counted(r.Sweeps, "sweep")
	switch {
	case r.Stop == engine.StopExact:
		return "Complete data: solved directly, with no chains that need to converge."
	case r.Stop == engine.StopImputed && r.Converged:
		return "Converged: each request's place within its second was inferred."
	case r.Stop == engine.StopImputed:
		return "Not converged: the numbers are provisional."
	case r.Converged:
		return "Converged after " + run + "."
	case r.Inference != "chains" && r.Stop == engine.StopTimeLimit:
		return "Not finished: time ran out. The numbers are provisional; raise --time-limit."
	case r.Inference != "chains" && r.Stop == engine.StopInterrupted:
		return "Not finished: interrupted. The numbers are provisional."
	case r.Stop == engine.StopTimeLimit:
		return "Not converged: time ran out after " + run + ". The numbers are provisional; raise --time-limit."
	case r.Stop == engine.StopInterrupted:
		return "Not converged: interrupted after " + run + ". The numbers are provisional."
	}
	return "Not converged after " + run + ". The numbers are provisional; raise --sweeps or leave it out."
}
