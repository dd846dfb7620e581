package exact

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const millisecond = 1e-3

var (
	single      = discipline.FCFS.With(1)
	pool        = discipline.FCFS.With(4)
	randomOrder = discipline.RSS.With(1)
	oneCore     = discipline.PS.With(1)
	fourCores   = discipline.PS.With(4)
	delay       = discipline.NoWaiting
)

func TestFindsStructureAndFamily(t *testing.T) {
	for _, s := range []discipline.Structure{single, pool, randomOrder, oneCore, fourCores} {
		for i, d := range []service.Distribution{exponential, gamma, lognormal, twoPaths} {
			load := []float64{0.5, 0.9}[i%2]
			log := simulateLog(s, d, load, 2000, 1).rounded(millisecond)
			found := log.checked(t, model.Queue{}, millisecond)
			if structureOf(found[0]) != s || found[0].Service.Family() != d.Family() || found[0].AtLeast != 0 || log.waitError(found) > 0.05 {
				t.Errorf("%v, %v: got %s, wait error %.3f", s, d.Family(), describe(found), log.waitError(found))
			}
		}
	}
}

func TestFindsLargePools(t *testing.T) {
	for _, s := range []discipline.Structure{discipline.FCFS.With(40), discipline.FCFS.With(300), discipline.PS.With(40)} {
		for _, d := range []service.Distribution{lognormal, steady} {
			log := simulateLog(s, d, 1.05, 3000, 2).rounded(millisecond)
			found := log.checked(t, model.Queue{}, millisecond)
			got := structureOf(found[0])
			if got.Discipline != s.Discipline || math.Abs(float64(got.Servers)/float64(s.Servers)-1) > 0.1 || log.waitError(found) > 0.15 {
				t.Errorf("%v, cv %.2f: got %s, wait error %.3f", s, d.CV(), describe(found), log.waitError(found))
			}
		}
	}
}

func TestSeldomClaimsWaitingWhereThereIsNone(t *testing.T) {
	distributions := []service.Distribution{exponential, gamma, lognormal, steady, twoPaths}
	const sets = 120
	claims := 0
	for set := range sets {
		offered, jobs, step := []int{1, 8}[set%2], []int{15, 60, 300}[set%3], []float64{millisecond, meanService / 2}[set/60]
		log := simulateLog(discipline.Structure{Discipline: discipline.Delay, Servers: offered}, distributions[set%5], 0.5, jobs, uint64(set)).rounded(step)
		if found := log.checked(t, model.Queue{}, step); found[0].AtLeast == 0 {
			claims++
		}
	}
	if claims > sets/20 {
		t.Errorf("%d of %d delays were taken for queues", claims, sets)
	}
}

func TestCoarseClock(t *testing.T) {
	const step = meanService / 2
	for _, s := range []discipline.Structure{single, pool, oneCore, {Discipline: discipline.Delay, Servers: 30}} {
		log := simulateLog(s, exponential, 0.7, 3000, 3).rounded(step)
		found := log.checked(t, model.Queue{}, step)
		if s.Discipline == discipline.Delay {
			s = delay
		}
		if structureOf(found[0]) != s || math.Abs(found[0].Service.Mean()/meanService-1) > 0.1 {
			t.Errorf("%v: got %s", s, describe(found))
		}
	}
}

func TestSimultaneousArrivalsAreNoEvidence(t *testing.T) {
	var entries []float64
	for i := range 1000 {
		entries = append(entries, float64(i/10*5))
	}
	// From equal arrivals and exponential service, FCFS and PS with 3 servers give
	// the same law of departures, so only the size and the mean can be learnt.
	three := simulateEntries(discipline.FCFS.With(3), exponential, entries, 4).checked(t, model.Queue{}, 0)
	if q := three[0].queue(model.Queue{}); q.Servers != 3 || math.Abs(q.Mean/meanService-1) > 0.1 {
		t.Errorf("3 servers: got %s", describe(three))
	}
	for _, s := range []discipline.Structure{delay, single} {
		if found := simulateEntries(s, exponential, entries, 4).checked(t, model.Queue{}, 0); structureOf(found[0]) != s {
			t.Errorf("%v: got %s", s, describe(found))
		}
	}
}

func TestSteadyResponses(t *testing.T) {
	rng := random.New(14, 0)
	var bursts, closedLoop jobLog
	for burst := range 30 {
		response := 1 + 0.02*rng.NormFloat64() // shared by the burst
		// Bursts of one size could as well be sharing a processor.
		for i := range 8 + burst%5 {
			arrival := float64(2*burst) + 0.001*float64(i)
			bursts = append(bursts, loggedJob{arrival, arrival + response + 0.0005*rng.Float64(), 0})
		}
	}
	// Twenty clients keep one server busy, each sending again once it is answered.
	const clients = 20
	var free float64
	for i := range 600 {
		arrival := 0.001 * float64(i)
		if i >= clients {
			arrival = closedLoop[i-clients].departure + 0.001
		}
		start := max(arrival, free)
		free = start + steady.Rand(rng)
		closedLoop = append(closedLoop, loggedJob{arrival, free, start - arrival})
	}
	for want, log := range map[discipline.Structure]jobLog{delay: bursts, single: closedLoop} {
		if found := log.checked(t, model.Queue{}, 0); structureOf(found[0]) != want {
			t.Errorf("%v: got %s", want, describe(found))
		}
	}
}

func TestUnfilledPool(t *testing.T) {
	log := simulateLog(discipline.FCFS.With(50), gamma, 0.04, 1000, 5)
	peak := newRecord(log.timeline(), 0).peak
	for _, c := range []struct {
		stated  model.Queue
		want    discipline.Structure
		atLeast int
	}{
		{model.Queue{}, delay, peak},
		{model.Queue{Discipline: discipline.FCFS}, discipline.FCFS.With(peak), peak},
		{model.Queue{Discipline: discipline.PS}, discipline.PS.With(peak), peak},
		{model.Queue{Discipline: discipline.Delay}, delay, 0},
		{model.Queue{Servers: 50}, discipline.FCFS.With(50), 0},
	} {
		if best := log.checked(t, c.stated, 0)[0]; structureOf(best) != c.want || best.AtLeast != c.atLeast {
			t.Errorf("%+v: got %v, at least %d", c.stated, structureOf(best), best.AtLeast)
		}
	}
}

func TestStatedFactsAreKept(t *testing.T) {
	log := simulateLog(pool, gamma, 0.8, 1000, 6)
	for _, c := range []struct {
		stated model.Queue
		want   discipline.Structure
	}{
		{model.Queue{Name: "db", Tier: "store", Pooled: true, Servers: 4}, pool},
		{model.Queue{Discipline: discipline.FCFS, Family: service.Exponential}, pool},
		{model.Queue{Family: service.Mixture}, pool},
		{model.Queue{Discipline: discipline.FCFS, Servers: 1, Family: service.Lognormal}, single},
		{model.Queue{Discipline: discipline.RSS}, randomOrder},
		{model.Queue{Discipline: discipline.PS, Servers: 4}, fourCores},
	} {
		if found := log.checked(t, c.stated, 0); structureOf(found[0]) != c.want {
			t.Errorf("%+v: got %s", c.stated, describe(found))
		}
	}
}

func TestEqualSplitsGoToThePlainerDiscipline(t *testing.T) {
	var entries []float64
	for i := range 100 {
		entries = append(entries, float64(i), float64(i)+0.03) // never two waiting
	}
	found := simulateEntries(randomOrder, gamma, entries, 7).checked(t, model.Queue{}, 0)
	if len(found) != 1 || structureOf(found[0]) != single {
		t.Errorf("got %s", describe(found))
	}
}

func TestTinyAndDegenerateLogs(t *testing.T) {
	for name, log := range map[string]jobLog{
		"one job":       {{1, 2, 0}},
		"one zero":      {{1, 1, 0}},
		"two apart":     {{1, 2, 0}, {3, 5, 0}},
		"two overlap":   {{1, 3, 0}, {2, 4, 0}},
		"two nested":    {{1, 5, 0}, {2, 3, 0}},
		"many zeros":    slices.Repeat(jobLog{{1, 1, 0}}, 100),
		"all identical": slices.Repeat(jobLog{{1, 2, 0}}, 100),
	} {
		t.Run(name, func(t *testing.T) {
			for kind := range discipline.Delay + 1 {
				for family := range service.Mixture + 1 {
					log.checked(t, model.Queue{Discipline: kind, Family: family}, 0)
					log.checked(t, model.Queue{Discipline: kind, Servers: 1, Family: family}, millisecond)
				}
			}
			if found := log.identify(model.Queue{}, millisecond); structureOf(found[0]) != delay {
				t.Errorf("got %s", describe(found))
			}
		})
	}
}

func TestDirtDoesNotMoveTheFit(t *testing.T) {
	dirt := map[string]func(log jobLog, i int){
		"zero durations": func(log jobLog, i int) { log[i].departure = log[i].arrival },
		"aborts":         func(log jobLog, i int) { log[i].departure = (log[i].arrival + log[i].departure) / 2 },
		"swaps":          func(log jobLog, i int) { log[i].arrival = log[i-1].arrival - 0.0004 },
	}
	for _, s := range []discipline.Structure{single, pool, oneCore} {
		clean := simulateLog(s, gamma, 0.6, 2000, 8)
		want := clean.identify(model.Queue{}, 1e-6)[0].queue(model.Queue{})
		for name, spoil := range dirt {
			log := slices.Clone(clean)
			for i := 100; i < len(log); i += 200 {
				if name != "swaps" || log[i].arrival-log[i-1].arrival < meanService {
					spoil(log, i)
				}
			}
			found := log.checked(t, model.Queue{}, 1e-6)
			got := found[0].queue(model.Queue{})
			if structureOf(found[0]) != s || got.Family != want.Family || math.Abs(got.Mean/want.Mean-1) > 0.02 || math.Abs(got.CV/want.CV-1) > 0.05 {
				t.Errorf("%v with %s: got %s, and %+v when clean", s, name, describe(found), want)
			}
		}
	}
}

func TestSwappedNearTieIsRepaired(t *testing.T) {
	log := jobLog{{0, 0.3, 0.1}, {0.0004, 0.1, 0}, {0.2, 0.5, 0.1}}
	c := log.checked(t, model.Queue{Discipline: discipline.FCFS, Servers: 1}, 1e-6)[0]
	if c.impossible != 0 || !near(c.services, []float64{0.2, 0.0996, 0.2}) {
		t.Errorf("got %v, %d impossible", c.services, c.impossible)
	}
}

func TestStragglerSpoilsNoOtherJob(t *testing.T) {
	for _, s := range []discipline.Structure{single, discipline.FCFS.With(2)} {
		log := simulateLog(s, gamma, 0.7, 2000, 9)
		log[500].departure += 60
		found := log.checked(t, model.Queue{}, 0)
		if structureOf(found[0]) != s || found[0].impossible != 1 || log.waitError(found) > 0.05 {
			t.Errorf("%v: got %s, wait error %.3f", s, describe(found), log.waitError(found))
		}
	}
}

func TestChosenFamilyKeepsTheMean(t *testing.T) {
	rng := random.New(10, 0)
	for name, draw := range map[string]func(i int) float64{
		"pareto":  func(int) float64 { return 0.01 * math.Exp(rng.ExpFloat64()/1.3) },
		"uniform": func(int) float64 { return rng.Float64() },
		"rare timeouts": func(i int) float64 {
			if i%400 == 0 {
				return 30
			}
			return lognormal.Rand(rng)
		},
		"cache hits": func(i int) float64 { return float64(i%3/2) * gamma.Rand(rng) },
		"too fast":   func(int) float64 { return millisecond / 3 * rng.ExpFloat64() },
	} {
		var log jobLog
		var sum, squares float64
		const n = 4000
		for i, arrival := range simulate.Constant(n, 1, rng) {
			s := draw(i)
			log, sum, squares = append(log, loggedJob{arrival, arrival + s, 0}), sum+s, squares+s*s
		}
		mean := sum / n
		standardError := math.Sqrt((squares/n - mean*mean + millisecond*millisecond/6) / n)
		found := log.rounded(millisecond).checked(t, model.Queue{Discipline: discipline.Delay}, millisecond)
		if math.Abs(found[0].Service.Mean()-mean) > 2*standardError {
			t.Errorf("%s: got %s, want a mean of %.4g ± %.2g", name, describe(found), mean, standardError)
		}
	}
}

func TestInversionAgreesWithTheTimeline(t *testing.T) {
	for _, s := range []discipline.Structure{single, pool, randomOrder, fourCores, delay} {
		timeline := simulateEntries(s, exponential, simulate.Constant(500, 8*float64(max(s.Servers, 1)), random.New(11, 0)), 11).timeline()
		got := newRecord(timeline, 0).invert(s)
		timeline.Invert(s)
		logFactor := timeline.LogDensity(func(float64) float64 { return 0 })
		if !near(got.service, timeline.Service) || slices.Contains(got.impossible, true) || math.Abs(got.logFactor-logFactor) > 1e-9 {
			t.Errorf("%v: the inversions differ; log factors %v and %v", s, got.logFactor, logFactor)
		}
	}
}

func TestLongLogWithOneBusySpell(t *testing.T) {
	rng := random.New(12, 0)
	entries := simulate.Scheduled([]trace.Interval{{Tasks: 50_000}, {Start: 10_000, Tasks: 400}, {Start: 10_005, Tasks: 30_000}, {Start: 16_000}}, rng)
	log := simulateEntries(discipline.FCFS.With(8), gamma, entries, 12)
	found := log.checked(t, model.Queue{}, 0)
	if structureOf(found[0]) != (discipline.FCFS.With(8)) || log.waitError(found) > 0.01 {
		t.Errorf("got %s", describe(found))
	}
	if again := log.identify(model.Queue{}, 0); !reflect.DeepEqual(found, again) {
		t.Errorf("a second call gave %s", describe(again))
	}
}

func TestExcerptInvertsAsTheWholeDoes(t *testing.T) {
	for _, s := range []discipline.Structure{pool, randomOrder, fourCores} {
		all := newRecord(simulateLog(s, exponential, 0.85, 2*excerptJobs, 13).timeline(), 0)
		whole, byArrival := all.invert(s), map[float64]float64{}
		for _, j := range all.jobs {
			byArrival[j.arrival] = whole.service[j.id]
		}
		excerpt, _ := all.excerpt()
		part, scored := excerpt.invert(s), 0
		for _, j := range excerpt.jobs {
			if !excerpt.scored(j.id) {
				continue
			}
			if scored++; part.impossible[j.id] || math.Abs(part.service[j.id]-byArrival[j.arrival]) > 1e-9 {
				t.Fatalf("%v: the job at %v has %v, and %v in the whole", s, j.arrival, part.service[j.id], byArrival[j.arrival])
			}
		}
		if scored < excerptJobs/2 || scored > excerptJobs {
			t.Errorf("%v: %d jobs are scored", s, scored)
		}
	}
}

func BenchmarkMillionJobs(b *testing.B) {
	for _, s := range []discipline.Structure{pool, oneCore, discipline.FCFS.With(200)} {
		b.Run(fmt.Sprint(s.Discipline, "-", s.Servers), func(b *testing.B) {
			timeline := simulateLog(s, lognormal, 0.93, 1_000_000, 1).rounded(millisecond).timeline()
			for b.Loop() {
				candidatesOf(newRecord(timeline, millisecond), model.Queue{}, pace.Pace{})
			}
		})
	}
}

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-9 })
}

// checked identifies the log, and checks what holds for every result.
func (l jobLog) checked(t *testing.T, stated model.Queue, resolution float64) []candidate {
	t.Helper()
	found := l.identify(stated, resolution)
	var total float64
	for i, c := range found {
		q := c.queue(stated)
		total += c.Weight
		kept := func(stated, got int) bool { return stated == 0 || stated == got }
		switch {
		case c.Weight < identify.MinWeight || i > 0 && c.Weight > found[i-1].Weight:
			t.Errorf("weights are out of order or too small: %s", describe(found))
		case q.Discipline == discipline.Auto || q.Family == service.Auto || q.Servers == 0 && q.Discipline != discipline.Delay:
			t.Errorf("facts are left open: %+v", q)
		case q.Name != stated.Name || q.Tier != stated.Tier || q.Pooled != stated.Pooled || !kept(stated.Servers, q.Servers) ||
			!kept(int(stated.Discipline), int(q.Discipline)) || !kept(int(stated.Family), int(q.Family)):
			t.Errorf("%+v became %+v", stated, q)
		case !(q.Mean > 0 && q.CV > 0) || math.IsInf(q.Mean+q.CV, 0):
			t.Errorf("the distribution is unusable: %+v", q)
		case len(c.sample) == 0 || !(slices.Min(c.sample) > 0) || len(c.sample)+c.impossible > len(l):
			t.Errorf("the sample of %d times is unusable", len(c.sample))
		}
		for k, j := range l {
			if s := c.services[k]; !(s >= 0 && s <= j.departure-j.arrival) {
				t.Fatalf("job %v has a service of %v", j, s)
			}
		}
	}
	if !(math.Abs(total-1) < 1e-9) {
		t.Errorf("the weights add up to %v", total)
	}
	return found
}
