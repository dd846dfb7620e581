package discipline

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

type queue struct {
	kind    Kind
	servers int
}

var papersQueues = []queue{{FCFS, 1}, {FCFS, 3}, {RSS, 1}, {PS, 1}, {PS, 3}, {Delay, 1}}

// movingQueues returns queues of every discipline whose times can move.
func movingQueues() (queues []queue) {
	for _, kind := range All() {
		if kind.CanMove() {
			queues = append(queues, queue{kind, 1}, queue{kind, max(kind.With(3).Servers, 1)})
		}
	}
	return slices.Compact(queues)
}

func (q queue) String() string { return fmt.Sprint(q.kind, "-", q.servers) }

// simulate returns a few jobs that keep the queue busy, in order of arrival.
func (q queue) simulate(rng *rand.Rand) (arrivals, departures []float64) {
	n := 1 + rng.IntN(20)
	station, now := q.kind.With(q.servers).NewStation(rng), 0.0
	departures = make([]float64, n)
	departUntil := func(time float64) {
		for station.Next() < time {
			next := station.Next()
			departures[station.Depart()] = next
		}
	}
	for job := range n {
		now += rng.ExpFloat64() / float64(q.servers)
		departUntil(now)
		arrivals = append(arrivals, now)
		station.Arrive(int32(job), now, rng.ExpFloat64())
	}
	departUntil(math.Inf(1))
	return arrivals, departures
}

func (q queue) invert(arrivals, departures []float64) *Timeline {
	t := new(Timeline)
	for job := range arrivals {
		t.Add(arrivals[job], departures[job])
	}
	t.Sort()
	t.Invert(q.kind.With(q.servers))
	return t
}

// paperEquations solves the paper's departure-time equations for the service
// times, job by job and with no sorted arrays. It also returns the log of the
// product of the factors h.
func (q queue) paperEquations(a, d []float64) (services []float64, logFactor float64, possible bool) {
	present := func(time float64) (n float64) { // just before the time
		for e := range a {
			if a[e] < time && time <= d[e] {
				n++
			}
		}
		return n
	}
	sortedBy := func(times []float64) []int {
		jobs := make([]int, len(times))
		for e := range jobs {
			jobs[e] = e
		}
		slices.SortFunc(jobs, func(x, y int) int { return cmp.Compare(times[x], times[y]) })
		return jobs
	}
	services, possible = make([]float64, len(a)), true
	switch q.kind { //nolint:exhaustive // the paper has only these
	case FCFS:
		clearAt := slices.Repeat([]float64{math.Inf(-1)}, q.servers)
		for _, e := range sortedBy(a) {
			server := slices.Index(clearAt, slices.Min(clearAt))
			services[e], clearAt[server] = d[e]-max(a[e], clearAt[server]), d[e]
		}
	case RSS:
		previous := math.Inf(-1)
		for _, e := range sortedBy(d) {
			start := max(a[e], previous)
			if a[e] < previous {
				logFactor -= math.Log(present(previous) - 1)
			} else if present(a[e]) > 0 {
				possible = false // the server idled while another job waited
			}
			services[e], previous = d[e]-start, d[e]
		}
	case PS:
		knots := slices.Sorted(slices.Values(slices.Concat(a, d)))
		for e := range a {
			for m, knot := range knots {
				if a[e] < knot && knot <= d[e] {
					services[e] += (knot - knots[m-1]) * min(1, float64(q.servers)/present(knot))
				}
			}
			logFactor += math.Log(min(1, float64(q.servers)/present(d[e])))
		}
	case Delay:
		for e := range a {
			services[e] = d[e] - a[e]
		}
	}
	return services, logFactor, possible && slices.Min(services) >= 0
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 && a < 0 == (b < 0) }

func TestInversionSolvesThePapersEquations(t *testing.T) {
	for _, q := range papersQueues {
		rng := random.New(2, 0)
		seen := map[bool]int{}
		for range 500 {
			arrivals, departures := q.simulate(rng)
			job := rng.IntN(len(arrivals))
			departures[job] = arrivals[job] + 2*rng.ExpFloat64()
			want, wantLogFactor, possible := q.paperEquations(arrivals, departures)
			timeline := q.invert(arrivals, departures)
			logFactor := timeline.LogDensity(func(float64) float64 { return 0 })
			if possible && !(slices.EqualFunc(timeline.Service, want, near) && math.Abs(logFactor-wantLogFactor) < 1e-9) ||
				!possible && !math.IsInf(logFactor, -1) {
				t.Fatalf("%v, from %v to %v: got %v with %v, want %v with %v (possible: %v)",
					q, arrivals, departures, timeline.Service, logFactor, want, wantLogFactor, possible)
			}
			seen[possible]++
		}
		if seen[true] < 50 || (q.kind == FCFS || q.kind == RSS) && seen[false] < 50 {
			t.Errorf("%v: too few states of one kind: %v", q, seen)
		}
	}
}

func TestMovesEqualAFullInversion(t *testing.T) {
	for _, q := range movingQueues() {
		t.Run(q.String(), func(t *testing.T) {
			rng := random.New(3, 0)
			for range 300 {
				arrivals, departures := q.simulate(rng)
				timeline := q.invert(arrivals, departures)
				for range 30 {
					job, reach := int32(rng.IntN(len(arrivals))), []float64{0.05, 1, 10}[rng.IntN(3)]
					oldService, oldCrowd := slices.Clone(timeline.Service), slices.Clone(timeline.Crowd)
					var affected []int32
					// A time that would pass the job's other one is mirrored in it.
					if step := reach * rng.NormFloat64(); rng.IntN(2) == 0 {
						arrivals[job] = departures[job] - math.Abs(departures[job]-arrivals[job]+step)
						affected = timeline.MoveArrival(job, arrivals[job])
					} else {
						departures[job] = arrivals[job] + math.Abs(departures[job]-arrivals[job]+step)
						affected = timeline.MoveDeparture(job, departures[job])
					}
					checkMove(t, timeline, q.invert(arrivals, departures), oldService, oldCrowd, affected)
				}
			}
		})
	}
}

// A task that loops straight back arrives at the instant at which it departs, and
// the two times move together.
func TestMovesOfATimeThatTwoJobsShare(t *testing.T) {
	for _, q := range movingQueues() {
		t.Run(q.String(), func(t *testing.T) {
			rng := random.New(4, 0)
			for range 500 {
				arrivals, departures := q.simulate(rng)
				first, second := int32(rng.IntN(len(arrivals))), int32(len(arrivals))
				arrivals, departures = append(arrivals, departures[first]), append(departures, departures[first]+3*rng.ExpFloat64())
				timeline := q.invert(arrivals, departures)
				for range 10 {
					oldService, oldCrowd := slices.Clone(timeline.Service), slices.Clone(timeline.Crowd)
					time := arrivals[first] + rng.Float64()*(departures[second]-arrivals[first])
					departures[first], arrivals[second] = time, time
					affected := slices.Clone(timeline.MoveDeparture(first, time))
					affected = append(affected, timeline.MoveArrival(second, time)...)
					checkMove(t, timeline, q.invert(arrivals, departures), oldService, oldCrowd, affected)
				}
			}
		})
	}
}

func checkMove(t *testing.T, got, want *Timeline, oldService []float64, oldCrowd, affected []int32) {
	t.Helper()
	if !slices.EqualFunc(got.Service, want.Service, near) || !slices.Equal(got.Crowd, want.Crowd) {
		t.Fatalf("got %v %v\nwant %v %v", got.Service, got.Crowd, want.Service, want.Crowd)
	}
	for job := range int32(got.Len()) {
		if changed := !near(got.Service[job], oldService[job]) || got.Crowd[job] != oldCrowd[job]; changed && !slices.Contains(affected, job) {
			t.Fatalf("job %d changed, and is not among %v", job, affected)
		}
	}
}

func TestTiesAndZeroDurations(t *testing.T) {
	arrivals, departures := []float64{0, 0, 2, 5, 5}, []float64{2, 1, 3, 5, 6}
	for q, want := range map[queue][]float64{
		{FCFS, 1}: {1, 1, 1, 0, 1},
		{RSS, 1}:  {1, 1, 1, 0, 1},
		{PS, 1}:   {1.5, 0.5, 1, 0, 1},
	} {
		if got := q.invert(arrivals, departures).Service; !slices.EqualFunc(got, want, near) {
			t.Errorf("%v: got %v, want %v", q, got, want)
		}
	}
}

func TestLogFactor(t *testing.T) {
	for _, servers := range []int{1, 7, 255, 300} {
		for crowd := range int32(600) {
			if got, want := LogFactor(servers, crowd), math.Log(min(1, float64(servers)/float64(crowd))); math.Abs(got-want) > 1e-12 {
				t.Fatalf("%d servers, %d jobs: got %v, want %v", servers, crowd, got, want)
			}
		}
	}
}
