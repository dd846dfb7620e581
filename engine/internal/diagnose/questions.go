package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	// Two candidates differ if they move this share of a job's stay between work and waiting.
	materialShare = 0.08
	// A question is asked if those that differ from the likeliest have the weight to
	// move a 90% interval.
	doubtfulWeight = 0.05
	// It is not asked of a queue with less than this share of the response time.
	questionShare = 0.02
)

// A Question asks for a fact that the data cannot settle.
type Question struct{ Tier, Text string }

// questions asks once per tier, about its most doubtful queue.
func (d *diagnosis) questions() (questions []Question) {
	var doubts []float64
	for q, candidates := range d.Candidates {
		rivals := rivals(candidates)
		var weight float64
		for _, c := range rivals {
			weight += c.Weight
		}
		if weight < doubtfulWeight || !d.weighs(q, questionShare) {
			continue
		}
		tier := d.Model.Queues[q].Tier
		at := slices.IndexFunc(questions, func(asked Question) bool { return asked.Tier == tier })
		if at < 0 {
			at = len(questions)
			questions = append(questions, Question{Tier: tier})
			doubts = append(doubts, 0)
		}
		if weight > doubts[at] {
			doubts[at] = weight
			questions[at].Text = d.ask(q, append([]posterior.Candidate{candidates[0]}, rivals[:min(len(rivals), 2)]...))
		}
	}
	return questions
}

// rivals returns the candidates that differ materially from the first, the likeliest first.
func rivals(candidates []posterior.Candidate) []posterior.Candidate {
	differing := slices.DeleteFunc(slices.Clone(candidates), func(c posterior.Candidate) bool {
		best := candidates[0]
		return max(math.Abs(c.MeanService-best.MeanService), math.Abs(c.MeanWait-best.MeanWait)) <= materialShare*(best.MeanService+best.MeanWait)
	})
	slices.SortStableFunc(differing, func(a, b posterior.Candidate) int { return cmp.Compare(b.Weight, a.Weight) })
	return differing
}

func (d *diagnosis) ask(queue int, named []posterior.Candidate) string {
	tier := d.Model.Queues[queue].Tier
	subject := d.name(queue)
	if len(d.replicas(tier)) > 1 {
		subject = "each replica of " + tier
	}
	var options []string
	var holding, order bool
	var limited *posterior.Candidate // the likeliest that is no delay
	for i, c := range named {
		options = append(options, fmt.Sprintf("%s (%s likely: %s of work, %s of waiting)", structure(c), words.Percent(c.Weight), words.Duration(c.MeanService), words.Duration(c.MeanWait)))
		holding = holding || c.Holds != named[0].Holds
		if !c.Discipline.Unlimited() {
			limited = cmp.Or(limited, &named[i])
			order = order || c.Discipline != limited.Discipline
		}
	}
	question := "How many requests can " + subject + " work on at once?"
	flags := ""
	if limited != nil {
		flags = fmt.Sprintf(" --set %s.servers=%d", tier, limited.Servers)
	}
	if order {
		question = "How does " + subject + " serve requests?"
		flags = fmt.Sprintf("%s --set %s.discipline=%s", flags, tier, limited.Discipline)
	}
	if holding {
		question = "Does " + subject + " keep a worker while it calls other services?"
		flags = fmt.Sprintf("%s --set %s.holds=%t", flags, tier, named[0].Holds)
	}
	if slices.ContainsFunc(named, func(c posterior.Candidate) bool { return c.Discipline.Unlimited() }) {
		flags += ", or --set " + tier + ".discipline=delay for no limit"
	}
	return fmt.Sprintf("%s The data allow %s. State what you know, as in%s.", question, strings.Join(options, ", or "), flags)
}

// structure names a candidate in words that fit into a sentence.
func structure(c posterior.Candidate) string {
	servers := words.Numbered(c.Servers, "server")
	switch {
	case c.Discipline.Unlimited():
		return "a pool with no limit"
	case c.Holds:
		return servers + " held during calls"
	}
	return servers + " " + c.Discipline.Phrase()
}
