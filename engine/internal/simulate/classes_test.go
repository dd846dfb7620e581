package simulate

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// mixture is threeClasses in numbers.
var mixture = []struct {
	name            string
	share, mean, cv float64
}{{"a", 0.5, 0.5, 0.5}, {"b", 0.3, 1, 1}, {"c", 0.2, 2, 0.3}}

const (
	threeClasses = `"classes": [{"name": "a", "share": 0.5}, {"name": "b", "share": 0.3}, {"name": "c", "share": 0.2}]`
	theirWork    = `"discipline": "fcfs", "service": "gamma", "mean": 0.5, "cv": 0.5,
		"classes": {"b": {"service": "exponential", "mean": 1}, "c": {"service": "lognormal", "mean": 2, "cv": 0.3}}`
)

// cobham is a class's mean wait at one server that is never taken from a job: R / ((1 - above) (1 - upTo)),
// where R is the mean work that remains of the job in service, and the others are the loads of the levels
// above the class's, without and with its own. With one level it is the formula of Pollaczek and Khinchine.
func cobham(rate float64, ranks [3]int, class int) float64 {
	var remaining, above, upTo float64
	for c, m := range mixture {
		load := rate * m.share * m.mean
		remaining += load * m.mean * (1 + m.cv*m.cv) / 2
		if ranks[c] < ranks[class] {
			above += load
		}
		if ranks[c] <= ranks[class] {
			upTo += load
		}
	}
	return remaining / ((1 - above) * (1 - upTo))
}

// ofClass measures the first job of each task of a class.
func ofClass(truth *Truth, class string, measure func(job int) float64) (values []float64) {
	classes := truth.Trace.Label(trace.ClassLabel)
	for task := range truth.Trace.Tasks() {
		if classes.Is(task, class) {
			values = append(values, measure(int(truth.Trace.Starts[task])))
		}
	}
	return values
}

func TestClassesWaitAsCobhamSays(t *testing.T) {
	const tasks, rate = 150_000, 0.6
	// In each, the first job meets one server and a Poisson stream. The held worker's call takes no time to speak of.
	networks := map[string]struct {
		file    string
		servers float64
	}{
		"alone": {`"queues": [{"name": "q", %s}]`, 1},
		"held": {`"queues": [{"name": "q", "holds": true, %s}, {"name": "db", "discipline": "delay", "mean": 1e-9}],
			"routes": {"start": ["q"], "q": ["db"], "db": ["end"]}`, 1},
		"balanced": {`"queues": [{"name": "q1", "tier": "q", "balance": "random", %s}, {"name": "q2", "tier": "q", %[1]s}],
			"routes": {"start": ["q1", "q2"], "q1": ["end"], "q2": ["end"]}`, 2},
	}
	for name, network := range networks {
		for priority, ranks := range map[string][3]int{`"none"`: {}, `["c", "a"]`: {1, 2, 0}, `["a", ["b", "c"]]`: {0, 1, 1}} {
			file := "{" + threeClasses + "," + fmt.Sprintf(network.file, theirWork+`, "priority": `+priority) + "}"
			truth := run(settled(t, file), tasks, rate*network.servers)
			for c, class := range mixture {
				waits := ofClass(truth, class.name, truth.Wait)
				checkMean(t, fmt.Sprintf("%s, %s: the wait of %s", name, priority, class.name), waits, cobham(rate, ranks, c))
				if want := tasks * class.share; math.Abs(float64(len(waits))-want) > 4*math.Sqrt(want) {
					t.Errorf("%d tasks are of the class %s", len(waits), class.name)
				}
			}
		}
	}
}

func TestAMovedJobTakesItsClassesWorkAtItsNewReplica(t *testing.T) {
	for _, balance := range []string{"round_robin", "least_busy"} {
		truth := run(settled(t, `{`+threeClasses+`, "queues": [
			{"name": "q1", "tier": "q", "balance": "`+balance+`", `+theirWork+`},
			{"name": "q2", "tier": "q", "discipline": "fcfs", "mean": 0.7, "classes": {"c": {"mean": 3}}}],
			"routes": {"start": ["q1", "q2"], "q1": ["end"], "q2": ["end"]}}`), 50_000, 1)
		for class, means := range map[string][]float64{"a": {0.5, 0.7}, "b": {1, 0.7}, "c": {2, 3}} {
			relative := ofClass(truth, class, func(job int) float64 { return truth.Service[job] / means[truth.Trace.Jobs[job].Queue] })
			checkMean(t, balance+": the service of "+class+" over its mean", relative, 1)
		}
	}
}

const site = `{
	"classes": [{"name": "page", "share": 0.5}, {"name": "search", "share": 0.2, "routes": {"app": ["db"]}},
		{"name": "file", "share": 0.3, "routes": {"start": ["static"]}}],
	"queues": [{"name": "app", "discipline": "fcfs", "classes": {"page": {"mean": 0.1}, "search": {"mean": 0.2}}},
		{"name": "db", "discipline": "ps", "mean": 0.1}, {"name": "static", "discipline": "delay", "mean": 0.001}],
	"routes": {"start": ["app"], "app": ["end"], "db": ["end"], "static": ["end"]}}`

func TestAClassTakesItsOwnRoutes(t *testing.T) {
	tr := run(settled(t, site), 500, 1).Trace
	want := map[string]string{"page": "app", "search": "app db", "file": "static"}
	for task := range tr.Tasks() {
		var path []string
		for _, job := range tr.Path(task) {
			path = append(path, tr.Queues[job.Queue].Name)
		}
		if class := tr.Label(trace.ClassLabel).Value(task); strings.Join(path, " ") != want[class] {
			t.Fatalf("a task of the class %q visits %v", class, path)
		}
	}
}

func TestSettleNamesWhatAClassLacks(t *testing.T) {
	for file, want := range map[string]string{
		strings.Replace(site, `"page": {"mean": 0.1}, `, "", 1):                           `the class "page" at queue "app" needs a "mean"`,
		strings.Replace(site, `"mean": 0.2`, `"mean": 0.2, "service": "gamma"`, 1):        `the class "search" at queue "app" needs a "cv"`,
		`{"queues": [{"name": "q", "discipline": "fcfs", "mean": 1, "priority": ["a"]}]}`: `queue "q" needs the model to list the "classes"`,
	} {
		m, err := model.Parse("model.json", []byte(file))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Settle(m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
