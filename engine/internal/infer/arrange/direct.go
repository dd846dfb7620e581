package arrange

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/infer/exact"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// instantTime is the most that a proxy takes to answer from memory or its disk's cache. On a
	// clock of milliseconds that is logged as 0 or 1.
	instantTime = 1.5e-3
	// A class's instant lines are a kind of their own if they outnumber by gapRatio those that took up to
	// gapWidth times as long. One gamma distribution would need a cv over 2.7 for that.
	gapWidth, gapRatio = 4, 5
	fewestInstant      = 5
	// directGain is the log likelihood that taking a class out of the pool must gain. A few are tried,
	// and each is unlikely beforehand.
	directGain = 10
	mostTried  = 4
)

// markDirect sets aside the tasks that only visit [trace.StaticQueue], unless all do. Where they are a
// part of a class, as cache hits are, they become a class of their own.
func markDirect(t *trace.Trace) *trace.Trace {
	static := int32(slices.IndexFunc(t.Queues, func(q trace.Queue) bool { return q.Name == trace.StaticQueue }))
	outcomes := t.Label(trace.OutcomeLabel)
	if static < 0 || len(t.Queues) == 1 || t.Label(trace.ClassLabel) == nil && outcomes == nil {
		return t
	}
	aside := t.CopyLabel(trace.AsideLabel)
	direct := aside.Place(trace.Direct)
	for task := range t.Tasks() {
		if path := t.Path(task); len(path) == 1 && path[0].Queue == static {
			aside.Of[task] = direct
		}
	}
	if t.Label(trace.ClassLabel) == nil {
		return t.WithLabel(aside)
	}
	return splitClasses(t.WithLabel(aside), func(task int) string {
		if aside.Has(task) && outcomes.Is(task, trace.Rejected) {
			return trace.Rejected
		}
		return aside.Value(task)
	})
}

// moveDirect takes the lines that never used the pool from a trace's one queue to [trace.StaticQueue].
func moveDirect(t *trace.Trace, work pace.Pace) *trace.Trace {
	classes := t.Label(trace.ClassLabel)
	if classes == nil || t.Queues[0].Name == trace.StaticQueue {
		return t
	}
	s := directSearch{trace: t, classes: classes, rejected: turnedAway(t), whole: make([]bool, len(classes.Values))}
	s.findInstant()
	if static := slices.Index(classes.Values, trace.StaticClass); static >= 0 {
		s.whole[static] = true
	}
	if !s.poolRemains() {
		return t
	}
	s.tasks = excerpt(t, t.Where(func(int) bool { return true }))
	s.returnThoseThatWait()
	if precise(t) {
		s.tryIndifferent(work)
	}
	queues := []trace.Queue{t.Queues[0], {Name: trace.StaticQueue, Tier: trace.StaticQueue}}
	return moved(t, queues, func(task int) int32 {
		if s.pooled(int32(task)) {
			return 0
		}
		return 1
	})
}

// A directSearch holds, by class, which lines are taken to have used no pool.
type directSearch struct {
	trace          *trace.Trace
	classes        *trace.Label
	whole, instant []bool
	rejected       func(task int) bool
	tasks          []int32 // the excerpt
}

func (s *directSearch) pooled(task int32) bool {
	class := s.classes.Of[task]
	return !s.rejected(int(task)) && !s.whole[class] && (!s.instant[class] || s.trace.Response(int(task)) > instantTime)
}

func (s *directSearch) findInstant() {
	instant := make([]int, len(s.classes.Values))
	near := make([]int, len(instant))
	for task, class := range s.classes.Of {
		if s.rejected(task) {
			continue
		}
		if response := s.trace.Response(task); response <= instantTime {
			instant[class]++
		} else if response <= gapWidth*instantTime {
			near[class]++
		}
	}
	s.instant = make([]bool, len(instant))
	// A clock that cannot show such a time logs a 0 for work that took longer.
	if s.trace.Leeways == nil && s.trace.Resolution > instantTime {
		return
	}
	for class, n := range instant {
		s.instant[class] = n >= fewestInstant && n > gapRatio*near[class]
	}
}

// poolRemains reports whether enough lines are left, and slow enough, to be an application behind
// a proxy. Otherwise the instant lines are what the system does.
func (s *directSearch) poolRemains() bool {
	const leastShare, fewest = 0.02, 20
	slow := 0
	for task := range s.trace.Tasks() {
		if s.pooled(int32(task)) && s.trace.Response(task) > gapWidth*instantTime {
			slow++
		}
	}
	return slow >= fewest && float64(slow) >= leastShare*float64(s.trace.Tasks())
}

// returnThoseThatWait puts back a class that does use the pool, as a health check does that the
// application answers. Its lines are then instant only when they meet no crowd, and slower when they do.
func (s *directSearch) returnThoseThatWait() {
	crowds := crowdsMet(s.trace, s.tasks, s.pooled)
	slowed := make([]trend, len(s.whole))
	for i, task := range s.tasks {
		class := s.classes.Of[task]
		switch {
		case s.rejected(int(task)):
		case s.whole[class]:
			slowed[class].add(crowds[i], math.Log(s.trace.Response(int(task))+instantTime))
		case s.pooled(task):
			slowed[class].add(crowds[i], 1)
		default:
			slowed[class].add(crowds[i], 0)
		}
	}
	for class := range slowed {
		if slowed[class].score() > convincing {
			s.whole[class] = false
			s.instant[class] = false
		}
	}
}

// tryIndifferent takes out each class that crowds do not slow as they slow the others, if the
// likelihood gains by it.
func (s *directSearch) tryIndifferent(work pace.Pace) {
	pooled := func() []int32 {
		return slices.DeleteFunc(slices.Clone(s.tasks), func(task int32) bool { return !s.pooled(task) })
	}
	tasks := pooled()
	byClass := trends(s.trace, tasks, crowdsMet(s.trace, tasks, s.pooled), len(s.whole), func(task int32) int32 { return s.classes.Of[task] })
	surest := slices.MaxFunc(byClass, func(a, b trend) int { return cmp.Compare(a.score(), b.score()) })
	if surest.score() < convincing {
		return
	}
	usual, _ := surest.slope()
	var suspects []int
	for class := range byClass {
		if slope, standardError := byClass[class].slope(); slope+2*standardError < usual/2 && byClass[class].score() < convincing {
			suspects = append(suspects, class)
		}
	}
	if suspects == nil {
		return
	}
	slices.SortStableFunc(suspects, func(a, b int) int { return cmp.Compare(byClass[b].n, byClass[a].n) })
	gainWithout := func(classes []int) float64 {
		rest := slices.DeleteFunc(pooled(), func(task int32) bool { return slices.Contains(classes, int(s.classes.Of[task])) })
		return exact.NewProbe(s.trace, rest, s.classes.Of).Best(model.Queue{}, nil, work).Gain
	}
	// One that stays in can hide the pool, so all go out, and each comes back unless that costs too much.
	gain := gainWithout(suspects)
	if gain < gainWithout(nil)+directGain {
		return
	}
	// Crowds also do little to a class that is served first.
	if _, ranked := newRanking(s.trace, tasks, s.classes, s.classes.Of, work).search(); gain < ranked.Gain+directGain {
		return
	}
	for _, class := range slices.Clone(suspects[:min(len(suspects), mostTried)]) {
		others := slices.DeleteFunc(slices.Clone(suspects), func(c int) bool { return c == class })
		if len(others) == 0 {
			break
		}
		if with := gainWithout(others); with > gain-directGain {
			suspects = others
			gain = with
		}
	}
	for _, class := range suspects {
		s.whole[class] = !work.Stopped()
	}
}
