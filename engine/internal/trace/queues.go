package trace

import (
	"cmp"
	"slices"
	"strings"
)

// UpstreamTier is the tier of queues that are named by a network address.
const UpstreamTier = "upstream"

const digits = "0123456789"

// IsAddress reports whether name is IPv4:port, [IPv6]:port or unix:path.
func IsAddress[T string | []byte](name T) bool {
	if len(name) > 5 && string(name[:5]) == "unix:" {
		return true
	}
	colon := len(name) - 1
	for colon >= 0 && isDigit(name[colon]) {
		colon--
	}
	if colon < 2 || colon == len(name)-1 || name[colon] != ':' {
		return false
	}
	if name[0] == '[' {
		return name[colon-1] == ']'
	}
	dots := 0
	for i := range colon {
		if name[i] == '.' {
			dots++
		} else if !isDigit(name[i]) {
			return false
		}
	}
	return dots == 3
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// impliedTiers returns the queues with the tiers that their names suggest:
// addresses share one, and so do names that differ only in a trailing number.
func impliedTiers(queues []Queue) []Queue {
	stem := func(name string) string {
		if bare := strings.TrimRight(name, digits); bare != name {
			return strings.TrimRight(bare, "-_.:#/ ")
		}
		return ""
	}
	siblings := map[string]int{}
	for _, q := range queues {
		siblings[stem(q.Name)]++
	}
	implied := make([]Queue, len(queues))
	for i, q := range queues {
		implied[i] = Queue{Name: q.Name, Tier: q.Name}
		if IsAddress(q.Name) {
			implied[i].Tier = UpstreamTier
		} else if s := stem(q.Name); s != "" && siblings[s] > 1 {
			implied[i].Tier = s
		}
	}
	return implied
}

// arrangeQueues drops the queues that no job visits and orders the others by
// the first step of a path at which their tier occurs, then by tier and name.
func (t *Trace) arrangeQueues() {
	firstStep := make([]int, len(t.Queues)) // from 1; 0 if never visited
	for i := range t.Tasks() {
		for step, job := range t.Path(i) {
			if first := &firstStep[job.Queue]; *first == 0 || step+1 < *first {
				*first = step + 1
			}
		}
	}
	var order []int
	tierStep := map[string]int{}
	for q, step := range firstStep {
		if step == 0 {
			continue
		}
		order = append(order, q)
		if tier := t.Queues[q].Tier; tierStep[tier] == 0 || step < tierStep[tier] {
			tierStep[tier] = step
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := t.Queues[i], t.Queues[j]
		return cmp.Or(tierStep[a.Tier]-tierStep[b.Tier], compareNatural(a.Tier, b.Tier),
			firstStep[i]-firstStep[j], compareNatural(a.Name, b.Name))
	})
	queues := make([]Queue, len(order))
	renumbered := make([]int32, len(t.Queues))
	for to, from := range order {
		queues[to] = t.Queues[from]
		renumbered[from] = int32(to)
	}
	t.Queues = queues
	for i := range t.Jobs {
		t.Jobs[i].Queue = renumbered[t.Jobs[i].Queue]
	}
}

// compareNatural orders runs of digits by value, so that web2 precedes web10.
func compareNatural(a, b string) int {
	x, y := a, b
	for x != "" && y != "" {
		if !isDigit(x[0]) || !isDigit(y[0]) {
			if x[0] != y[0] {
				return cmp.Compare(x[0], y[0])
			}
			x, y = x[1:], y[1:]
			continue
		}
		restX := strings.TrimLeft(x, digits)
		restY := strings.TrimLeft(y, digits)
		m := strings.TrimLeft(x[:len(x)-len(restX)], "0")
		n := strings.TrimLeft(y[:len(y)-len(restY)], "0")
		if c := cmp.Or(len(m)-len(n), strings.Compare(m, n)); c != 0 {
			return c
		}
		x, y = restX, restY
	}
	return cmp.Or(len(x)-len(y), strings.Compare(a, b))
}
