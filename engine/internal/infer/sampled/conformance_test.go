package sampled

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/coarse"
	"github.com/sojourn/sojourn/engine/internal/infer/exact"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/sampler"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A discipline's rule is written once for each path, for speed. Every copy must agree with its
// station, and a path that has no copy must say so. A new row of the table needs no edit here.
func TestEveryKernelConformsToItsDiscipline(t *testing.T) {
	for _, kind := range discipline.All() {
		for _, s := range slices.Compact([]discipline.Structure{kind.With(1), kind.With(3)}) {
			t.Run(fmt.Sprint(kind, "-", s.Servers), func(t *testing.T) {
				h := newHistory(s)
				t.Run("station", h.checkStation)
				t.Run("timeline", h.checkTimeline)
				t.Run("exact", h.checkExact)
				t.Run("coarse", h.checkCoarse)
				t.Run("sampler", h.checkSampler)
				t.Run("filter", h.checkFilter)
			})
		}
	}
}

func TestADisciplineWithoutAKernelIsRefusedByName(t *testing.T) {
	for _, kind := range discipline.All() {
		m := &model.Model{Queues: []model.Queue{{Name: "web"}, {Name: "app", Discipline: kind}}}
		wantRefusal(t, kind, infer.CheckDisciplines(m, func(k discipline.Kind) bool { return k != kind }, "a sample"))
		if err := infer.CheckDisciplines(m, func(k discipline.Kind) bool { return k == kind }, "a sample"); err != nil {
			t.Error(err)
		}
	}
}

func wantRefusal(t *testing.T, kind discipline.Kind, err error) {
	t.Helper()
	refusal, ok := errors.AsType[*fault.Input](err)
	if !ok || refusal.Code != fault.Unsupported || !strings.Contains(err.Error(), `"app": the discipline `+kind.String()) {
		t.Errorf("%v is not refused by name: %v", kind, err)
	}
}

// A history is what one station did with some jobs, in order of arrival. Where a sample
// is needed, every second job is hidden.
type history struct {
	discipline.Structure
	jobs     []trace.Job
	services []float64
}

// hiddenService is the same for all hidden jobs, so that a filter can be told the truth.
const hiddenService = 0.9

func isHidden(job int) bool { return job%2 == 1 }

var quickly = infer.Options{Chains: 1, Sweeps: 20, Seed: 1}

func newHistory(s discipline.Structure) *history {
	const jobs, utilization = 301, 0.8
	h := &history{Structure: s}
	rng := random.New(1, 0)
	station := s.NewStation(rng)
	departUntil := func(time float64) {
		for station.Next() < time {
			departure := station.Next()
			h.jobs[station.Depart()].Departure = departure
		}
	}
	var now float64
	for job := range jobs {
		now += rng.ExpFloat64() / (utilization * float64(max(s.Servers, 1)))
		departUntil(now)
		work := hiddenService
		if !isHidden(job) {
			work = random.Gamma(rng, 4) / 4
		}
		h.jobs = append(h.jobs, trace.Job{Arrival: now})
		h.services = append(h.services, work)
		station.Arrive(int32(job), now, work)
	}
	departUntil(math.Inf(1))
	return h
}

func (h *history) trace() *trace.Trace {
	t := &trace.Trace{Queues: []trace.Queue{{Name: "app", Tier: "app"}}, Jobs: h.jobs}
	for task := range len(h.jobs) + 1 {
		t.Starts = append(t.Starts, int32(task))
	}
	return t
}

func (h *history) sample() *trace.Trace {
	all := h.trace()
	t := all.Select(all.Where(func(task int) bool { return !isHidden(task) }))
	t.SetSampleRate(0.5)
	return t
}

func (h *history) model() *model.Model {
	q := model.Queue{Name: "app", Tier: "app", Family: service.Gamma}
	q.SetStructure(h.Structure)
	return &model.Model{Queues: []model.Queue{q}}
}

func (h *history) invert(jobs []trace.Job) *discipline.Timeline {
	t := new(discipline.Timeline)
	for _, j := range jobs {
		t.Add(j.Arrival, j.Departure)
	}
	t.Sort()
	t.Invert(h.Structure)
	return t
}

func wantServices(t *testing.T, got, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d service times, want %d", len(got), len(want))
	}
	for job := range want {
		if !(math.Abs(got[job]-want[job]) < 1e-7) {
			t.Fatalf("job %d has the service %v, want %v", job, got[job], want[job])
		}
	}
}

// checkStation holds the station to the traits that its row claims.
func (h *history) checkStation(t *testing.T) {
	pool := discipline.NewPool(h.Servers)
	var work, waited float64
	for job, j := range h.jobs {
		wait := j.Departure - j.Arrival - h.services[job]
		if wait < -1e-9 {
			t.Fatalf("job %d left %v before its work was done", job, -wait)
		}
		if h.Discipline.InOrder() {
			if want := max(pool.FirstFree()-j.Arrival, 0); math.Abs(wait-want) > 1e-9 {
				t.Fatalf("job %d waited %v, and would wait %v in order of arrival", job, wait, want)
			}
			pool.Take(j.Departure)
		}
		work += h.services[job]
		waited += wait
	}
	if h.Discipline.Unlimited() != (waited < 1e-6) {
		t.Errorf("jobs waited %v in all", waited)
	}
	if busy := h.busyTime(); math.Abs(busy-work) > 1e-6 {
		t.Errorf("servers that never idle while a job waits would have worked for %v, and the jobs needed %v", busy, work)
	}
}

// busyTime integrates the lesser of the jobs present and the servers.
func (h *history) busyTime() (busy float64) {
	var times []float64
	for _, j := range h.jobs {
		times = append(times, j.Arrival, j.Departure)
	}
	slices.Sort(times)
	for i, from := range times[:len(times)-1] {
		present := 0
		for _, j := range h.jobs {
			if j.Arrival <= from && from < j.Departure {
				present++
			}
		}
		if !h.Discipline.Unlimited() {
			present = min(present, h.Servers)
		}
		busy += float64(present) * (times[i+1] - from)
	}
	return busy
}

func (h *history) checkTimeline(t *testing.T) { wantServices(t, h.invert(h.jobs).Service, h.services) }

func splitServices(p *posterior.Posterior) (services []float64) {
	for job := range p.Trace.Jobs {
		services = append(services, p.Split(job).Service)
	}
	return services
}

func (h *history) checkExact(t *testing.T) {
	wantServices(t, splitServices(exact.Fit(h.trace(), h.model(), quickly, pace.Pace{})), h.services)
}

// With no leeway, the only places to impute are the true ones.
func (h *history) checkCoarse(t *testing.T) {
	pinned := h.trace()
	pinned.Leeways = make([]trace.Leeway, len(h.jobs))
	p, err := coarse.Fit(pinned, h.model(), quickly, pace.Pace{})
	if !h.Discipline.CanMove() {
		wantRefusal(t, h.Discipline, err)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	wantServices(t, splitServices(p), h.services)
}

// Whatever hidden jobs a chain draws, its times must imply its services.
func (h *history) checkSampler(t *testing.T) {
	collector, err := NewCollector(h.sample(), h.model(), quickly, pace.Pace{})
	if !sampler.Knows(h.Discipline) {
		wantRefusal(t, h.Discipline, err)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	chain := NewChain(collector.Plan, 0)
	compared := 0
	chain.Watch = func(_ int, visits iter.Seq[sampler.Visit]) {
		if chain.sampler.Unserved() > 0 {
			return
		}
		var jobs []trace.Job
		var services []float64
		for v := range visits {
			jobs = append(jobs, trace.Job{Arrival: v.Arrival, Departure: v.Arrival + v.Wait + v.Service})
			services = append(services, v.Service)
		}
		wantServices(t, services, h.invert(jobs).Service)
		compared += len(jobs) - h.sample().Tasks()
	}
	for batch := chain.Next(); batch != nil; {
		batch = chain.Next()
	}
	if compared < len(h.jobs) {
		t.Errorf("only %d hidden jobs were compared", compared)
	}
}

// A filter whose particles all hold the true hidden jobs must find the true services and their density.
func (h *history) checkFilter(t *testing.T) {
	network, err := partial.Build(h.sample(), h.model())
	if err != nil {
		t.Fatal(err)
	}
	j := newJudge(network, h.model(), h.sample(), random.New(1, 0), pace.Pace{})
	if filterKernels[h.Discipline] == nil {
		if j.CanJudge(0) != h.Discipline.Unlimited() {
			t.Errorf("with no kernel, whether the queue is searched is %v", j.CanJudge(0))
		}
		return
	}
	f := j.filter(0)
	ones := slices.Repeat([]float64{1}, len(f.jobs))
	law := &servicefit.Law{Levels: ones, Scales: ones, Outliers: make([]float64, len(f.jobs))}
	law.SetShape(service.New(service.Gamma, 1, 0.5))
	for k := range law.Values {
		law.Values[k] = hiddenService
	}
	timeline := h.invert(h.jobs)
	var hidden, services []float64
	var score float64
	for job, work := range h.services {
		if isHidden(job) {
			hidden = append(hidden, h.jobs[job].Arrival)
		} else {
			services = append(services, work)
			score += math.Log(law.Density(work)) + timeline.LogFactor(int32(job))
		}
	}
	hidden = append(hidden, math.Inf(1))
	for k := range f.arrivals {
		f.arrivals[k] = hidden
	}
	got := f.run(h.Structure, law)
	wantServices(t, got.services, services)
	if math.Abs(got.score-score) > 1e-6 {
		t.Errorf("the log likelihood is %v, want %v", got.score, score)
	}
}
