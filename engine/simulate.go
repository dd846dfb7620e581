package engine

import (
	"cmp"
	"io"
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// SimulateOptions say when tasks enter, and how many of them are observed.
type SimulateOptions struct {
	// Tasks enter as a Poisson process of Rate per second. If EndRate is not 0,
	// the rate moves linearly from Rate to it.
	Rate, EndRate float64
	// Schedule, a CSV of interval start and tasks entering, takes the place of
	// Rate, EndRate and Tasks.
	Schedule *File
	Tasks    int
	Observe  float64 // the chance that a task is in the trace; 0 means all
	Seed     uint64
}

// A Simulation is a trace drawn from a model, with the truth behind it.
type Simulation struct {
	truth    *simulate.Truth
	observed *trace.Trace
}

// Simulate runs tasks through a model, which must give each queue's discipline
// and service distribution. The same seed gives the same tasks, whatever share of
// them is observed. An error is an [*InputError] or an [*OptionError].
func Simulate(m *Model, opts SimulateOptions) (*Simulation, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	if m == nil {
		return nil, fault.NewOption(fault.Missing, "model", "a simulation needs a model")
	}
	network, err := simulate.Settle(m.network)
	if err != nil {
		return nil, err
	}
	rng := random.New(opts.Seed, 0)
	entries, origin, err := opts.drawEntries(jobsPerTask(network), rng)
	if err != nil {
		return nil, err
	}
	truth := simulate.Run(network, entries, rng)
	if truth.Deadlocked {
		return nil, fault.About("model", fault.NewInput(fault.Deadlock,
			"queues that hold their workers during calls came to wait for each other for ever; give them more servers, or let one of them free its workers"))
	}
	truth.Trace.Origin = origin
	observed := truth.Trace
	if opts.Observe > 0 && opts.Observe < 1 {
		observed = simulate.Observe(observed, opts.Observe, rng)
		if observed.Tasks() == 0 {
			return nil, fault.NewOption(fault.NoRequests, "observe", "none of the %d tasks was observed: simulate more, or observe more than %v of them", len(entries), opts.Observe)
		}
	}
	// As in a trace that was read, a window has only the queues that its jobs visit.
	observed = observed.Window(math.Inf(-1), math.Inf(1))
	if err := observed.Check(); err != nil {
		return nil, err
	}
	return &Simulation{truth: truth, observed: observed}, nil
}

// Trace returns the observed tasks, with counters unless all were to be observed. If the model has
// classes, the trace's table ends in a class column.
func (s *Simulation) Trace() *Trace {
	t := newTrace(s.observed)
	if s.observed.Label(trace.ClassLabel) != nil {
		t.columns = []string{trace.ClassLabel}
	}
	return t
}

// WriteTruth writes task,queue,arrival,departure,wait,service for every job,
// hidden ones included, and then its class if the model has classes.
func (s *Simulation) WriteTruth(w io.Writer) error { return s.truth.WriteTable(w) }

func (o *SimulateOptions) check() error {
	switch {
	case !(o.Observe >= 0 && o.Observe <= 1):
		return fault.NewOption(fault.BadValue, "observe", "the observed fraction must be above 0 and at most 1, not %v", o.Observe)
	case o.Schedule != nil && (o.Rate != 0 || o.EndRate != 0 || o.Tasks != 0):
		return fault.NewOption(fault.Conflict, "schedule", "a schedule takes the place of the rate, the end rate and the number of tasks")
	case o.Schedule != nil:
		return nil
	case !(o.Rate > 0 && o.Rate <= limit.Load):
		return fault.NewOption(fault.BadValue, "rate", "the rate must be above 0 and at most %g per second, not %v", limit.Load, o.Rate)
	case !(o.EndRate >= 0 && o.EndRate <= limit.Load):
		return fault.NewOption(fault.BadValue, "end-rate", "the end rate must be above 0 and at most %g per second, not %v", limit.Load, o.EndRate)
	case o.Tasks < 1:
		return fault.NewOption(fault.BadValue, "tasks", "the number of tasks must be at least 1, not %d", o.Tasks)
	case 2*float64(o.Tasks)/(o.Rate+cmp.Or(o.EndRate, o.Rate)) > limit.SimulatedSeconds:
		return fault.NewOption(fault.Limit, "tasks", "at this rate, %d tasks take too long to enter: the limit is 30 years", o.Tasks)
	}
	return nil
}

// drawEntries returns the times at which tasks enter, in seconds after origin.
func (o *SimulateOptions) drawEntries(jobsPerTask float64, rng *rand.Rand) (entries []float64, origin int64, err error) {
	switch jobs := float64(o.Tasks) * jobsPerTask; {
	case o.Schedule != nil:
		return drawScheduled(o.Schedule, jobsPerTask, rng)
	case jobs > float64(limit.Simulated.Most()):
		return nil, 0, fault.AsOption("tasks", limit.Simulated.Refusal(jobs))
	case o.EndRate > 0:
		return simulate.Ramp(o.Tasks, o.Rate, o.EndRate, rng), 0, nil
	}
	return simulate.Constant(o.Tasks, o.Rate, rng), 0, nil
}

func drawScheduled(file *File, jobsPerTask float64, rng *rand.Rand) (entries []float64, origin int64, err error) {
	schedule, err := ingest.ReadCounts(file.Name, file.Reader, 0)
	if err != nil {
		return nil, 0, err
	}
	start := math.Floor(schedule[0].Start)
	var tasks int64
	for i := range schedule {
		schedule[i].Start -= start
		tasks += schedule[i].Tasks
	}
	if jobs := float64(tasks) * jobsPerTask; jobs > float64(limit.Simulated.Most()) {
		return nil, 0, fault.At(file.Name, 0, fault.About("schedule", limit.Simulated.Refusal(jobs)))
	}
	if tasks == 0 {
		return nil, 0, &fault.Input{File: file.Name, Cause: "the schedule has no requests", Code: fault.NoRequests, Option: "schedule"}
	}
	return simulate.Scheduled(schedule, rng), int64(start), nil
}

func jobsPerTask(m *model.Model) (jobs float64) {
	visits, _ := m.Jobs() // the model file has no endless routes
	for _, v := range visits {
		jobs += v
	}
	return max(jobs, 1)
}
