// Package discipline holds the table of queueing disciplines. Each has a file with its
// traits, its prior and its departure-time equations: forward, from service times to
// departures, as a [Station]; and inverse, on a [Timeline].
//
// Other packages ask a [Kind] for its traits. Only kernels that are written for one
// discipline name it.
package discipline

import (
	"math/rand/v2"
	"slices"
)

// A Kind is a queueing discipline: a row of the table.
type Kind uint8

// The disciplines that other packages name. Auto leaves the choice to the data.
const (
	Auto  Kind = iota
	FCFS       // first come, first served, with K servers
	RSS        // random selection for service, with one server
	PS         // processor sharing, with K servers
	Delay      // as many servers as jobs
)

// table lists the plainer disciplines first: of two that explain a log alike, the earlier is reported.
var table = [...]*rules{
	Auto:  {name: "auto"},
	FCFS:  &fcfs,
	RSS:   &rss,
	PS:    &ps,
	Delay: &delay,
}

// rules are all that the engine knows of one discipline.
type rules struct {
	name   string // in model files and results
	phrase string // see [Kind.Phrase]

	unlimited, oneServer, shares, inOrder, canHold bool // see the methods of Kind

	priorOdds float64 // see [Kind.PriorOdds]

	// newStation is the forward rule.
	newStation func(servers int, rng *rand.Rand) Station
	// invert is the inverse: it fills a timeline's Service and Crowd.
	invert func(*Timeline)
	// These update the inverse after one time has moved. They may be nil, and the paths
	// that move times then refuse the discipline.
	arrivalMoved, departureMoved func(*Timeline, move)
}

// All returns every discipline, the plainer first.
func All() (kinds []Kind) {
	for k := Auto + 1; int(k) < len(table); k++ {
		kinds = append(kinds, k)
	}
	return kinds
}

// Names returns the names of [All].
func Names() (names []string) {
	for _, k := range All() {
		names = append(names, k.String())
	}
	return names
}

// Parse returns the discipline with the given name, which may be "auto".
func Parse(name string) (Kind, bool) {
	i := slices.IndexFunc(table[:], func(r *rules) bool { return r.name == name })
	return Kind(max(i, 0)), i >= 0
}

func (k Kind) String() string { return table[k].name }

// Phrase says how jobs are served, in words that follow "4 servers".
func (k Kind) Phrase() string { return table[k].phrase }

// Unlimited reports whether there are always enough servers, so that no job waits.
func (k Kind) Unlimited() bool { return table[k].unlimited }

// OneServer reports whether the discipline is defined for one server only.
func (k Kind) OneServer() bool { return table[k].oneServer }

// Shares reports whether all jobs present are served at once, at the speed [Speed]. Otherwise
// a job waits first, and is then served at full speed until it departs.
func (k Kind) Shares() bool { return table[k].shares }

// WaitsInLine reports whether a job may have to wait before any of its service.
func (k Kind) WaitsInLine() bool { return !k.Unlimited() && !k.Shares() }

// InOrder reports whether jobs wait in line and start in order of arrival, as in a [Pool].
func (k Kind) InOrder() bool { return table[k].inOrder }

// CanHold reports whether a job may keep its server while its task calls other queues.
func (k Kind) CanHold() bool { return table[k].canHold }

// CanMove reports whether a [Timeline] can update its inverse as times move.
func (k Kind) CanMove() bool { return table[k].arrivalMoved != nil }

// PriorOdds returns the odds of a pool of one such server against one so large that no job
// waits. Over all sizes, some waiting is then about as likely as none, so data that cannot tell
// leave the question open.
func (k Kind) PriorOdds() float64 { return table[k].priorOdds }
