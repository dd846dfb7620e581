package engine

import (
	"maps"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// WithAliases returns the same result with no text from the logs, and the alias of each queue, tier
// and class. Tasks are numbered in order of entry, and the warnings about files are only counted. All that
// is written or forecast from it has the aliases too. It returns nil for a result that has no draws.
func (r *Result) WithAliases() (*Result, map[string]string) {
	if !r.hasDraws() {
		return nil, nil
	}
	run := *r.detail.run
	p := *r.detail.posterior
	queues, aliases := aliasQueues(run.stated.Queues)
	classes := classAliases{}
	for _, c := range r.Classes {
		classes.of(c.Name)
	}
	renameModel := func(m *model.Model) *model.Model {
		renamed := m.RenameClasses(classes.of)
		for i := range renamed.Queues {
			renamed.Queues[i].Name = queues[i].Name
			renamed.Queues[i].Tier = queues[i].Tier
		}
		return renamed
	}
	input := &Trace{data: run.trace.data.Renamed(queues, classes.of), format: run.trace.format, skipped: run.trace.skipped, zone: run.trace.zone}
	input.notes = diagnose.AliasedNotes(run.trace.notes)
	p.Model = renameModel(p.Model)
	p.Freaks = aliasFreaks(&p, run.trace.data)
	p.Trace = p.Trace.Renamed(queues, classes.of)
	p.Trace.IDs = ranksIn(run.trace.data, r.detail.posterior.Trace)
	if p.Mix != nil {
		mix := *p.Mix
		mix.Classes = new(mix.Classes.Renamed(classes.of))
		p.Mix = &mix
	}
	run.trace = input
	run.knownFlows = nil
	run.stated = renameModel(run.stated)
	run.given.Model = &Model{run.stated}
	run.given.Set = nil
	maps.Insert(classes, maps.All(aliases)) // a queue that has a class's name keeps its own alias
	return run.resultOf(&p, r.Stop != ""), classes
}

// ranksIn returns the rank in all of each task of a part of it. It is nil where those are the part's own ranks.
func ranksIn(all, part *trace.Trace) []string {
	switch {
	case all.IDs == nil:
		return part.IDs
	case part.IDs == nil || slices.Equal(part.IDs, all.IDs):
		return nil
	}
	ranks := make(map[string]int, all.Tasks())
	for task, id := range all.IDs {
		ranks[id] = task + 1
	}
	ids := make([]string, part.Tasks())
	for task, id := range part.IDs {
		ids[task] = strconv.Itoa(ranks[id])
	}
	return ids
}

func aliasFreaks(p *posterior.Posterior, all *trace.Trace) []posterior.Freak {
	freaks := slices.Clone(p.Freaks)
	if all.IDs != nil {
		for i, freak := range freaks {
			freaks[i].ID = strconv.Itoa(slices.Index(all.IDs, freak.ID) + 1)
		}
	}
	return freaks
}

// classAliases calls classes A, B and so on, in the order in which it is asked.
type classAliases map[string]string

// of leaves the names that are Sojourn's own, which have a meaning.
func (a classAliases) of(class string) string {
	if class == "" || class == trace.RareClass || class == trace.StaticClass {
		return class
	}
	if a[class] == "" {
		a[class] = "class-" + letters(len(a)+1)
	}
	return a[class]
}

// letters counts from 1, as a spreadsheet does its columns.
func letters(n int) (text string) {
	for ; n > 0; n = (n - 1) / 26 {
		text = string(rune('A'+(n-1)%26)) + text
	}
	return text
}

// aliasQueues calls the tiers A, B and so on, and replicas A1, A2. The queue that Sojourn itself names keeps its name.
func aliasQueues(queues []model.Queue) (renamed []trace.Queue, aliases map[string]string) {
	tiers := map[string]string{}
	sizes := map[string]int{}
	seen := map[string]int{}
	for _, q := range queues {
		sizes[q.Tier]++
		if sizes[q.Tier] == 1 {
			tiers[q.Tier] = "server-" + letters(len(tiers)+1)
		}
	}
	if sizes[trace.StaticQueue] == 1 {
		tiers[trace.StaticQueue] = trace.StaticQueue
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
	maps.Copy(aliases, tiers)
	return renamed, aliases
}
