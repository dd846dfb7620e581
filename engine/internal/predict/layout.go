package predict

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/internal/words"
)

// A slot is a queue after the changes.
type slot struct {
	name   string
	source int
	copied bool // it is an added replica

	// Its servers are the fit's, or else servers; plus more; and no fewer than least.
	servers, more, least int
	speed                float64
}

// A layout is the network after the changes. Its slots are in order of tier.
type layout struct {
	*Basis          // with the changes to classes
	origin   *Basis // without
	slots    []slot
	balances []model.Balance // by tier
}

func (b *Basis) newLayout(changes []string) (*layout, error) {
	l := &layout{Basis: b, origin: b}
	if b.classes != nil {
		l.Basis = b.fork()
	}
	for _, t := range b.tiers {
		l.balances = append(l.balances, t.balance)
		for _, q := range t.sources {
			l.slots = append(l.slots, slot{name: b.sources[q].name, source: q, speed: 1})
		}
	}
	for _, text := range changes {
		if err := l.change(text); err != nil {
			return nil, err
		}
	}
	if b.classes != nil {
		return l, l.settleClasses()
	}
	return l, nil
}

func (l *layout) change(text string) error {
	c, err := parseChange(text)
	switch {
	case err != nil:
		return err
	case c.ofClass:
		return l.changeClass(c, text)
	}
	named := l.named(c)
	switch {
	case named != nil:
	case slices.ContainsFunc(l.classes, func(own class) bool { return own.name == c.name }):
		return fault.NewOption(fault.UnknownQueue, "change", "%q: that is a class, so write %q", text, classPrefix+text)
	default:
		return fault.NewOption(fault.UnknownQueue, "change", "%q: no queue or tier is named %q; the queues are %s", text, c.name, l.listQueues())
	}
	if cause := l.apply(c, named); cause != "" {
		return fault.NewOption(fault.BadValue, "change", "%q: %s", text, cause)
	}
	return nil
}

func (l *layout) tierOf(s *slot) int { return l.sources[s.source].tier }

// named returns the slots of a queue, of a tier, or of all for *. The pool of a class runs the code
// of the tier that it left, so it shares that tier's speed.
func (l *layout) named(c change) (slots []int) {
	for i := range l.slots {
		s := &l.slots[i]
		t := &l.tiers[l.tierOf(s)]
		if c.name == "*" || c.name == s.name || c.name == t.name || c.key == "speed" && t.owner != nil && c.name == l.tiers[t.owner.detour.From].name {
			slots = append(slots, i)
		}
	}
	return slots
}

func (l *layout) listQueues() string {
	var names []string
	for _, s := range l.slots {
		names = append(names, s.name)
	}
	return words.List(words.Quoted(names))
}

// apply makes one change to the named slots, or returns what is wrong with it.
func (l *layout) apply(c change, named []int) (cause string) {
	switch c.key {
	case "servers":
		return l.setServers(named, c.count, c.relative)
	case "replicas":
		return l.setReplicas(named, c.count, c.relative)
	}
	for _, i := range named {
		if c.key == "speed" {
			l.slots[i].speed = c.factor
		} else {
			l.balances[l.tierOf(&l.slots[i])] = c.balance
		}
	}
	return ""
}

func (l *layout) setServers(named []int, count int, relative bool) (cause string) {
	for _, i := range named {
		s := &l.slots[i]
		if !relative {
			s.servers = count
			s.more = 0
			continue
		}
		before, _ := l.likelyServers(s)
		s.more += count
		if before > 0 && before+count < 1 {
			return "that leaves " + s.name + " with no server; it has " + strconv.Itoa(before)
		}
	}
	return ""
}

// likelyServers returns a slot's servers, which are 0 for a delay, and whether they are only a bound.
func (l *layout) likelyServers(s *slot) (servers int, atLeast bool) {
	v := l.sources[s.source].likely
	if s.servers == 0 && v.AtLeast == 0 && sizeOf(v) == math.MaxInt32 {
		return 0, false
	}
	return s.resize(cmp.Or(v.AtLeast, v.Queue.Servers)), s.servers == 0 && v.AtLeast > 0
}

func (s *slot) resize(fitted int) int { return max(cmp.Or(s.servers, fitted)+s.more, s.least, 1) }

// setReplicas brings the named slots of each tier to a number. It drops the last by name, and
// copies the one of median speed.
func (l *layout) setReplicas(named []int, count int, relative bool) (cause string) {
	var slots []slot
	for t := range l.tiers {
		var chosen, others []slot
		for i, s := range l.slots {
			if l.tierOf(&s) == t && slices.Contains(named, i) {
				chosen = append(chosen, s)
			} else if l.tierOf(&s) == t {
				others = append(others, s)
			}
		}
		wanted := count
		if relative {
			wanted += len(chosen)
		}
		if chosen != nil && (wanted < 0 || wanted+len(others) < 1 || wanted+len(others) > limit.Replicas) {
			return "tier " + l.tiers[t].name + " would have " + strconv.Itoa(wanted+len(others)) + " replicas, and can have 1 to " + strconv.Itoa(limit.Replicas)
		}
		if chosen != nil {
			others = l.replicate(chosen, others, wanted)
		}
		slots = append(slots, others...)
		if limit.Queues.Passed(len(slots)) {
			return limit.Queues.Refusal(float64(len(slots))).Cause
		}
	}
	l.slots = slots
	return ""
}

func (l *layout) replicate(chosen, others []slot, wanted int) []slot {
	meanOf := func(s slot) float64 { return l.sources[s.source].likely.Queue.Mean / s.speed }
	typical := slices.SortedStableFunc(slices.Values(chosen), func(a, b slot) int { return cmp.Compare(meanOf(a), meanOf(b)) })[(len(chosen)-1)/2]
	slices.SortStableFunc(chosen, compareSlots)
	slots := slices.Concat(others, chosen[:min(wanted, len(chosen))])
	for number := 1; len(slots) < len(others)+wanted; number++ {
		typical.name = l.tiers[l.tierOf(&typical)].name + "+" + strconv.Itoa(number)
		typical.copied = true
		if !slices.ContainsFunc(slots, func(s slot) bool { return s.name == typical.name }) {
			slots = append(slots, typical)
		}
	}
	slices.SortStableFunc(slots, compareSlots)
	return slots
}

// compareSlots puts added replicas last, and web2 before web10.
func compareSlots(a, b slot) int {
	if a.copied != b.copied {
		if a.copied {
			return 1
		}
		return -1
	}
	return cmp.Or(len(a.name)-len(b.name), cmp.Compare(a.name, b.name))
}
