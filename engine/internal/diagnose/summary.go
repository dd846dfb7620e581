package diagnose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	// Fewer requests than these show too little to call a system healthy, or to have a tail.
	minHealthyTasks = 100
	minTailTasks    = 3
)

func (d *diagnosis) summary() (sentences []string) {
	if d.All.Response > 0 {
		sentences = append(sentences, "The mean request takes "+whereTimeGoes(d.All))
	}
	if d.Tail.Tasks >= minTailTasks && d.Tail.Response > 0 {
		sentences = append(sentences, "The slowest 5% take "+whereTimeGoes(d.Tail))
	}
	sentences = append(sentences, d.remarks...)
	sentences = append(sentences, d.arrangement()...)
	if unfilled := d.unfilled(); unfilled != nil {
		lead := "Pools that never filled"
		if d.Hidden > 0 {
			lead = "Pools that the sample does not show filling"
		}
		sentences = append(sentences, lead+", so that their size is only known from below: "+words.ListWith(unfilled, "; ")+".")
	}
	return sentences
}

// whereTimeGoes ends a sentence with the mean response and its largest parts.
func whereTimeGoes(b breakdown.Breakdown) string {
	type part struct {
		what            string
		time, low, high float64
	}
	parts := []part{{"outside any queue, such as on the network", b.Other, b.Other, b.Other}}
	var wait part
	for _, t := range b.Tiers {
		stay := t.Wait + t.Service
		parts = append(parts, part{"waiting at " + t.Tier, t.Wait, t.WaitLow, t.WaitHigh}, part{"work at " + t.Tier, t.Service, stay - t.WaitHigh, stay - t.WaitLow})
		wait.time += t.Wait
		wait.low += t.WaitLow
		wait.high += t.WaitHigh
	}
	share := func(p part) string {
		return words.Ranged(words.Percent, p.time/b.Response, p.low/b.Response, p.high/b.Response)
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.time, a.time) })
	const mostParts, leastShare = 4, 0.05
	var named []string
	var namedWait float64
	for i, p := range parts[:min(len(parts), mostParts)] {
		if i == 0 || p.time >= leastShare*b.Response {
			named = append(named, share(p)+" "+p.what)
			if strings.HasPrefix(p.what, "waiting") {
				namedWait += p.time
			}
		}
	}
	text := words.Duration(b.Response) + ": " + strings.Join(named, ", ") + "."
	if wait.high < 0.005*b.Response {
		return text + " Next to none of it is waiting."
	}
	if namedWait == 0 || wait.time-namedWait >= 0.01*b.Response {
		text += " In all, " + share(wait) + " is waiting."
	}
	return text
}

// unfilled describes the pools that never filled, by tier.
func (d *diagnosis) unfilled() (phrases []string) {
	var told []string
	for q, least := range d.AtLeast {
		tier := d.Model.Queues[q].Tier
		if least == 0 || d.direct(q) || slices.Contains(told, tier) {
			continue
		}
		queues := slices.DeleteFunc(d.replicas(tier), func(i int) bool { return d.AtLeast[i] == 0 })
		for _, i := range queues {
			least = min(least, d.AtLeast[i])
		}
		told = append(told, tier)
		phrases = append(phrases, fmt.Sprintf("at least %d at %s", least, d.group(queues)))
	}
	return phrases
}

// roughSummary is for a fit that was stopped too soon to have findings.
func (d *diagnosis) roughSummary() []string {
	sentences := []string{"The fit was stopped before it could look for faults."}
	if d.All.Response <= 0 {
		return sentences
	}
	for q := range d.Model.Queues {
		if d.Unexamined(q) {
			return append(sentences, "The mean request takes "+boundsOfWaiting(d.All))
		}
	}
	return append(sentences, "The mean request takes "+whereTimeGoes(d.All))
}

// boundsOfWaiting ends a sentence with the mean response, where its split is known only within bounds.
func boundsOfWaiting(b breakdown.Breakdown) string {
	var low, high float64
	for _, t := range b.Tiers {
		low += t.WaitLow
		high += t.WaitHigh
	}
	return fmt.Sprintf("%s, of which anything from %s to %s is waiting.", words.Duration(b.Response), words.Percent(low/b.Response), words.Percent(high/b.Response))
}
