package engine

import (
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// WithAliases returns the same result with no text from the logs, and the alias of each queue and
// tier. Tasks are numbered in order of entry, and the warnings about files are only counted. All that
// is written or forecast from it has the aliases too. It returns nil for a result that has no draws.
func (r *Result) WithAliases() (*Result, map[string]string) {
	if !r.hasDraws() {
		return nil, nil
	}
	run := *r.detail.run
	p := *r.detail.posterior
	queues, aliases := aliasQueues(run.stated.Queues)
	renameModel := func(m *model.Model) *model.Model {
		renamed := m.Clone()
		for i := range renamed.Queues {
			renamed.Queues[i].Name = queues[i].Name
			renamed.Queues[i].Tier = queues[i].Tier
		}
		return renamed
	}
	input := &Trace{data: run.trace.data.Renamed(queues), format: run.trace.format, skipped: run.trace.skipped, zone: run.trace.zone}
	input.notes = diagnose.AliasedNotes(run.trace.notes)
	p.Model = renameModel(p.Model)
	p.Trace = p.Trace.Renamed(queues)
	run.trace = input
	run.knownFlows = nil
	run.stated = renameModel(run.stated)
	run.given.Model = &Model{run.stated}
	run.given.Set = nil
	return run.resultOf(&p, r.Stop != ""), aliases
}

// aliasQueues calls the tiers A, B and so on, and replicas A1, A2.
func aliasQueues(queues []model.Queue) (renamed []trace.Queue, aliases map[string]string) {
	tiers := map[string]string{}
	sizes := map[string]int{}
	seen := map[string]int{}
	for _, q := range queues {
		sizes[q.Tier]++
		if sizes[q.Tier] == 1 {
			var letters string
			for n := len(tiers) + 1; n > 0; n = (n - 1) / 26 {
				letters = string(rune('A'+(n-1)%26)) + letters
			}
			tiers[q.Tier] = "server-" + letters
		}
	}
	aliases = map[string]string{}
	for _, q := range queues {
		alias := trace.Queue{Name: tiers[q.Tier], Tier: tiers[q.Tier]}
		seen[q.Tier]++
		if sizes[q.Tier] > 1 {
			alias.Name += strconv.Itoa(seen[q.Tier])
		}
		renamed = append(renamed, alias)
		aliases[q.Name] = alias.Name
	}
	for tier, alias := range tiers {
		aliases[tier] = alias
	}
	return renamed, aliases
}
