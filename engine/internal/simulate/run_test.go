package simulate

import (
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
)

func settled(tb testing.TB, file string) *model.Model {
	tb.Helper()
	m, err := model.Parse("model.json", []byte(file))
	if err == nil {
		m, err = Settle(m)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func run(m *model.Model, tasks int, rate float64) *Truth {
	rng := random.New(1, 0)
	return Run(m, Constant(tasks, rate, rng), rng)
}

// checkMean compares the mean of correlated values with a closed form, within 4
// standard errors by batch means. The run must be long enough for that to be sharp.
func checkMean(t *testing.T, what string, values []float64, want float64) {
	t.Helper()
	const batches = 40
	size := len(values) / batches
	var sum, squares float64
	for batch := range slices.Chunk(values[:batches*size], size) {
		var mean float64
		for _, x := range batch {
			mean += x / float64(size)
		}
		sum, squares = sum+mean, squares+mean*mean
	}
	mean := sum / batches
	standardError := math.Sqrt((squares/batches - mean*mean) / (batches - 1))
	if math.Abs(mean-want) > 4*standardError || standardError > 0.025*want {
		t.Errorf("%s is %.4f ± %.4f, want %.4f", what, mean, standardError, want)
	}
}

// erlangWait is the mean wait in an M/M/K queue with a mean service of 1.
func erlangWait(servers int, rate float64) float64 {
	blocked := 1.0
	for k := 1; k <= servers; k++ {
		blocked = rate * blocked / (float64(k) + rate*blocked)
	}
	k := float64(servers)
	return k * blocked / (k - rate*(1-blocked)) / (k - rate)
}

// pollaczekKhinchine is the mean wait in an M/G/1 queue with a mean service of 1.
func pollaczekKhinchine(rate, cv float64) float64 { return rate * (1 + cv*cv) / (2 * (1 - rate)) }

func TestMeanWaitMatchesClosedForms(t *testing.T) {
	for _, c := range []struct {
		name, facts string
		rate, wait  float64
	}{
		{"M/M/1", `"discipline": "fcfs"`, 0.6, 0.6 / 0.4},
		{"M/M/3", `"discipline": "fcfs", "servers": 3`, 2, erlangWait(3, 2)},
		{"M/G/1, gamma", `"discipline": "fcfs", "service": "gamma", "cv": 0.4`, 0.6, pollaczekKhinchine(0.6, 0.4)},
		{"M/G/1, lognormal", `"discipline": "fcfs", "service": "lognormal", "cv": 1.2`, 0.5, pollaczekKhinchine(0.5, 1.2)},
		{"M/G/1, mixture", `"discipline": "fcfs", "service": "mixture", "cv": 1.5`, 0.5, pollaczekKhinchine(0.5, 1.5)},
		{"M/G/1 in random order", `"discipline": "rss", "service": "gamma", "cv": 0.4`, 0.6, pollaczekKhinchine(0.6, 0.4)},
		// Processor sharing is insensitive: any distribution waits as the exponential does.
		{"PS, exponential", `"discipline": "ps"`, 0.6, 0.6 / 0.4},
		{"PS, gamma", `"discipline": "ps", "service": "gamma", "cv": 0.2`, 0.6, 0.6 / 0.4},
		{"PS, lognormal", `"discipline": "ps", "service": "lognormal", "cv": 1.5`, 0.5, 1},
		{"PS with 3 servers", `"discipline": "ps", "servers": 3, "service": "gamma", "cv": 0.3`, 2, erlangWait(3, 2)},
	} {
		truth := run(settled(t, `{"queues": [{"name": "q", "mean": 1, `+c.facts+`}]}`), 200_000, c.rate)
		waits := make([]float64, len(truth.Service))
		for job := range waits {
			waits[job] = truth.Wait(job)
		}
		checkMean(t, c.name+": the mean wait", waits, c.wait)
	}
}

// The mean wait cannot tell RSS from FCFS, but the second moment can: in M/M/1 it
// is that of FCFS, 2ρ/(1-ρ)², divided by 1 - ρ/2.
func TestRandomOrderSpreadsTheWait(t *testing.T) {
	const rate = 0.4
	truth := run(settled(t, `{"queues": [{"name": "q", "mean": 1, "discipline": "rss"}]}`), 400_000, rate)
	squares := make([]float64, len(truth.Service))
	for job := range squares {
		squares[job] = truth.Wait(job) * truth.Wait(job)
	}
	checkMean(t, "the mean square wait", squares, 2*rate/((1-rate)*(1-rate))/(1-rate/2))
}

const loopingNetwork = `{
	"queues": [
		{"name": "web", "discipline": "ps", "mean": 0.25},
		{"name": "db", "discipline": "fcfs", "servers": 2, "mean": 1},
		{"name": "disk", "discipline": "rss", "mean": 0.4},
		{"name": "net", "discipline": "delay", "mean": 0.3}],
	"routes": {
		"start": ["web"], "web": {"db": 0.5, "net": 0.5}, "db": ["disk"],
		"disk": {"disk": 0.2, "web": 0.8}, "net": ["end"]}}`

func TestJacksonNetwork(t *testing.T) {
	truth := run(settled(t, loopingNetwork), 100_000, 1)
	// The traffic equations give 2, 1, 1.25 and 1 visits. Each queue then acts alone.
	want := []float64{2 * 0.25 / (1 - 0.5), 1 + erlangWait(2, 1), 1.25 * 0.4 / (1 - 0.5), 0.3}
	for queue, q := range truth.Trace.Queues {
		times := make([]float64, truth.Trace.Tasks())
		for task := range times {
			for _, job := range truth.Trace.Path(task) {
				if int(job.Queue) == queue {
					times[task] += job.Departure - job.Arrival
				}
			}
		}
		checkMean(t, "a task's time at "+q.Name, times, want[queue])
	}
}

func TestInversionReturnsTheServiceTimes(t *testing.T) {
	m := settled(t, loopingNetwork)
	for _, webServers := range []int{1, 3} {
		m.Queues[0].Servers = webServers
		truth := run(m, 3000, 1.8)
		if err := truth.Trace.Check(); err != nil {
			t.Fatal(err)
		}
		for queue, q := range m.Queues {
			var timeline discipline.Timeline
			var want []float64
			for i, job := range truth.Trace.Jobs {
				if int(job.Queue) == queue {
					timeline.Add(job.Arrival, job.Departure)
					want = append(want, truth.Service[i])
				}
			}
			timeline.Sort()
			timeline.Invert(q.Structure())
			for job, got := range timeline.Service {
				if math.Abs(got-want[job]) > 1e-9 {
					t.Fatalf("%s, job %d: got %v, want %v", q.Name, job, got, want[job])
				}
			}
		}
	}
}

func TestJobsOfATaskFollowOneAnother(t *testing.T) {
	entries := []float64{0, 0, 0.5, 7}
	tr := Run(settled(t, loopingNetwork), entries, random.New(2, 0)).Trace
	for task, now := range entries {
		for _, job := range tr.Path(task) {
			if job.Arrival != now || job.Departure <= now {
				t.Fatalf("task %d has the path %v", task, tr.Path(task))
			}
			now = job.Departure
		}
	}
}

func TestNoEntries(t *testing.T) {
	if tr := Run(settled(t, loopingNetwork), nil, random.New(3, 0)).Trace; tr.Tasks() != 0 || len(tr.Queues) != 4 {
		t.Errorf("got %+v", tr)
	}
}

func TestObserve(t *testing.T) {
	const tasks, p = 10_000, 0.25
	all := run(settled(t, loopingNetwork), tasks, 1).Trace
	seen := Observe(all, p, random.New(4, 0))
	if err := seen.Check(); err != nil {
		t.Fatal(err)
	}
	if math.Abs(float64(seen.Tasks())-tasks*p) > 4*math.Sqrt(tasks*p*(1-p)) {
		t.Errorf("%d tasks were observed", seen.Tasks())
	}
	for i, counter := range seen.Counters {
		if task := int(counter - 1); seen.ID(i) != all.ID(task) || !slices.Equal(seen.Path(i), all.Path(task)) {
			t.Fatalf("observed task %d is not task %d", i, task)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	m := settled(b, loopingNetwork)
	for name, tasks := range map[string]int{"5 tasks": 5, "100000 tasks": 100_000} {
		b.Run(name, func(b *testing.B) {
			rng := random.New(1, 0)
			for b.Loop() {
				Run(m, Constant(tasks, 1, rng), rng)
			}
		})
	}
}
