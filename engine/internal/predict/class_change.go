package predict

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/internal/words"
)

// fork returns a copy whose classes, tiers and sources can be changed.
func (b *Basis) fork() *Basis {
	own := *b
	own.tiers = slices.Clone(b.tiers)
	own.sources = slices.Clone(b.sources)
	own.classes = slices.Clone(b.classes)
	for c := range own.classes {
		own.classes[c].uses = slices.Clone(own.classes[c].uses)
	}
	return &own
}

// changeClass makes one change, whose text is for errors.
func (l *layout) changeClass(c change, text string) error {
	if l.classes == nil {
		return fault.NewOption(fault.UnknownClass, "change", "%q: the fit has no classes, such as endpoints; if the log has a field for them, name it with --class-by", text)
	}
	var names []string
	found := false
	for i := range l.classes {
		own := &l.classes[i]
		if own.tasks == 0 {
			continue
		}
		names = append(names, own.name)
		if own.name != c.name {
			continue
		}
		found = true
		own.changed = true
		switch c.key {
		case "speed":
			own.speed = c.factor
		case "load":
			own.load = c.factor
		default:
			if cause := l.givePool(i, c.count); cause != "" {
				return fault.NewOption(fault.BadValue, "change", "%q: %s", text, cause)
			}
		}
	}
	if !found {
		return fault.NewOption(fault.UnknownClass, "change", "%q: no class is named %q; the nearest are %s", text, c.name, words.Series(words.Quoted(nearest(c.name, names))))
	}
	return nil
}

// settleClasses follows the last change.
func (l *layout) settleClasses() error {
	// Below this share, a simulation would spend its time on passing the other tasks over.
	const leastPooled = 1e-3
	l.weighClasses()
	if !(l.pooled >= min(leastPooled, l.origin.pooled)) {
		return fault.NewOption(fault.NoRequests, "change", "the changes leave no requests that use a pool, or under one in 1,000")
	}
	return nil
}

// growth returns the factor by which the classes' loads raise the rate of a level, or of the whole for nil.
func (l *layout) growth(m *levelMix) float64 {
	if l.classes == nil {
		return 1
	}
	var recorded, changed float64
	for c := range l.classes {
		tasks := l.classes[c].tasks
		if m != nil && m.tilts != nil {
			tasks *= m.tilts[c]
		}
		recorded += tasks
		changed += tasks * l.classes[c].load
	}
	return changed / recorded
}

// givePool moves a class to a new tier of one queue, which is like the one that it leaves but for its size.
func (l *layout) givePool(c, servers int) (cause string) {
	own := &l.classes[c]
	switch {
	case l.isDirect(int32(c)):
		return "those requests use no pool"
	case own.detour != simulate.NoDetour:
		s := &l.slots[l.poolOf(c)]
		s.servers = servers
		s.more = 0
		return ""
	case limit.Queues.Passed(len(l.slots) + 1):
		return limit.Queues.Refusal(float64(len(l.slots) + 1)).Cause
	}
	from := l.busiestSlot(own)
	left := l.tierOf(from)
	name := l.tiers[left].name + " for " + own.name
	pool := l.sources[from.source]
	pool.name = name
	pool.tier = len(l.tiers)
	pool.ranks = nil
	if !l.tiers[left].routed {
		pool.pace = 1
	}
	own.detour = simulate.Detour{From: left, To: pool.tier}
	l.slots = append(l.slots, slot{name: name, source: len(l.sources), servers: servers, speed: from.speed})
	l.tiers = append(l.tiers, tier{name: name, sources: []int{len(l.sources)}, balance: model.Random, owner: own})
	l.sources = append(l.sources, pool)
	l.balances = append(l.balances, model.Random)
	for i := range l.classes {
		l.classes[i].uses = append(l.classes[i].uses, use{})
	}
	own.uses[pool.tier] = own.uses[left]
	own.uses[pool.tier].at = nil
	own.uses[left] = use{}
	return ""
}

func (l *layout) poolOf(c int) int {
	return slices.IndexFunc(l.slots, func(s slot) bool { return l.tierOf(&s) == l.classes[c].detour.To })
}

// busiestSlot returns a replica that a class visits, in the tier of whose servers it takes the greatest
// share. A tier of unknown size counts only where the class visits no other.
func (l *layout) busiestSlot(c *class) *slot {
	const unknown = 1e12
	servers := make([]float64, len(l.tiers))
	var total float64
	for t := range l.tiers {
		total += c.uses[t].jobs * c.uses[t].mean
	}
	for i := range l.slots {
		n, atLeast := l.likelyServers(&l.slots[i])
		servers[l.tierOf(&l.slots[i])] += float64(n)
		if n == 0 || atLeast {
			servers[l.tierOf(&l.slots[i])] += unknown
		}
	}
	taken := func(s slot) float64 {
		t := l.tierOf(&s)
		if u := &c.uses[t]; u.jobs == 0 || !l.sources[s.source].likely.Queue.Structure().Holds {
			return u.jobs * u.mean / servers[t]
		}
		return total / servers[t]
	}
	visited := func(s slot) float64 {
		t := l.tierOf(&s)
		if at := c.uses[t].at; at != nil {
			return at[slices.Index(l.tiers[t].sources, s.source)]
		}
		return 0
	}
	return new(slices.MaxFunc(l.slots, func(a, b slot) int {
		return cmp.Or(cmp.Compare(taken(a), taken(b)), cmp.Compare(visited(a), visited(b)))
	}))
}

// nearest returns the few names that have the most pairs of neighbouring letters in common with one, by Dice's measure.
func nearest(wanted string, names []string) []string {
	const few = 3
	pairsOf := func(name string) map[string]bool {
		name = " " + strings.ToLower(name) + " "
		pairs := map[string]bool{}
		for i := range len(name) - 1 {
			pairs[name[i:i+2]] = true
		}
		return pairs
	}
	sought := pairsOf(wanted)
	likeness := map[string]float64{}
	for _, name := range names {
		pairs := pairsOf(name)
		var shared float64
		for pair := range pairs {
			if sought[pair] {
				shared++
			}
		}
		likeness[name] = shared / float64(len(pairs)+len(sought))
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(likeness[b], likeness[a]) })
	return names[:min(len(names), few)]
}
