package engine

// resultVersion is the "version" of every JSON result.
const resultVersion = 1

// An Estimate summarises the posterior of one quantity.
type Estimate struct {
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
	Low  float64 `json:"low"`  // 5th percentile
	High float64 `json:"high"` // 95th percentile
	// Rhat is the split rank-normalised R-hat and ESS the bulk effective sample
	// size. Both are 0 where no chains made the estimate, or too few draws did.
	Rhat float64 `json:"rhat,omitempty"`
	ESS  float64 `json:"ess,omitempty"`
}

// A Stop says why a fit ended.
type Stop string

// The reasons for which a fit ends. A fit that is still running has none.
const (
	StopExact       Stop = "exact"       // complete data needs no chains
	StopImputed     Stop = "imputed"     // nor does complete data whose places within whole seconds were inferred
	StopConverged   Stop = "converged"   // R-hat and ESS met their targets
	StopSweeps      Stop = "sweeps"      // the sweeps that were asked for are done
	StopTimeLimit   Stop = "time_limit"  // time ran out first
	StopInterrupted Stop = "interrupted" // the user stopped it
)

// A Result is the answer of a fit. Its JSON is what `sojourn fit --json` prints.
type Result struct {
	Version   int  `json:"version"`
	Converged bool `json:"converged"`
	Stop      Stop `json:"stop"`
	// Verdict is healthy, problem or unsure, and empty until the run is done. With unsure, the split may be far off,
	// or a fault may have been missed.
	Verdict string `json:"verdict"`
	// Inference says how the fit was made: exact, imputed or chains. Later releases may add others.
	Inference string `json:"inference"`
	// Rough says that a fit of complete data was stopped before it had split each job's time. It
	// then has no findings, and [Predict], [Detect] and [Compare] refuse it.
	Rough  bool `json:"rough,omitempty"`
	Chains int  `json:"chains"`
	Sweeps int  `json:"sweeps"` // per chain, warm-up included
	Warmup int  `json:"warmup"` // leading sweeps of each chain that no estimate uses

	Tasks    TaskCounts    `json:"tasks"`
	Queues   []QueueResult `json:"queues"`
	Flows    []Flow        `json:"flows"`
	Findings []Finding     `json:"findings"` // the most time at stake first; none if all is well
	Pauses   []Pause       `json:"pauses"`
	Timeline Timeline      `json:"timeline"`
	Warnings []string      `json:"warnings"` // the texts of Notes
	Notes    []Note        `json:"notes"`

	Summary   []string   `json:"summary"`   // what else there is to say, in sentences
	Questions []Question `json:"questions"` // each is among the Notes too
	Windows   []Window   `json:"windows"`   // those fitted; none if every task was
	Breakdown Breakdown  `json:"breakdown"` // of the observed requests, less any that used no pool and any freak

	// Outcomes counts the observed requests that were ok, or ended in an error, a timeout or were rejected. It is
	// empty if the log does not say.
	Outcomes map[string]int `json:"outcomes"`
	Classes  []ClassResult  `json:"classes"` // the most work first; none if the log has no classes

	// These are empty until the run is done.
	Tail    Breakdown `json:"tail"`    // of the slowest 5%
	Slowest []Request `json:"slowest"` // up to 20, the slowest first
	Checks  []Check   `json:"checks"`  // of the queues that can be replayed

	detail *detail // behind the Write methods; nil in a Result decoded from JSON
}

// TaskCounts says how many tasks a fit saw, and how many more it inferred.
type TaskCounts struct {
	Observed int `json:"observed"`
	Hidden   int `json:"hidden"`
}

// A QueueResult is what a fit found about one queue.
type QueueResult struct {
	Name       string `json:"name"`
	Tier       string `json:"tier"`
	Discipline string `json:"discipline"` // fcfs, rss, ps or delay
	Servers    *int   `json:"servers"`    // nil for a delay
	// ServersAtLeast is set where the pool size was left to the data and the
	// pool never filled: the most jobs that were in service at once.
	ServersAtLeast int    `json:"servers_at_least,omitempty"`
	Service        string `json:"service"` // exponential, gamma, lognormal or mixture
	Jobs           int    `json:"jobs"`    // observed

	MeanService Estimate `json:"mean_service"`
	CV          Estimate `json:"cv"`        // of service times: SD over mean
	MeanWait    Estimate `json:"mean_wait"` // over this trace's jobs, hidden ones included
	// Utilization is the offered load per server, averaged over the trace. It is
	// 0 for a delay, which has no limit.
	Utilization Estimate `json:"utilization"`

	// Waits is inferred, or at_least where MeanWait is only a lower bound. Later releases may add others.
	Waits string `json:"waits"`
	// ServersOverTime is set where the pool's size changed. Servers is the last.
	ServersOverTime []PoolSize `json:"servers_over_time,omitempty"`
	// Timeouts is set where requests that timed out were fitted as unfinished.
	Timeouts *Timeouts `json:"timeouts,omitempty"`

	// Holds says that a job keeps its server while its task calls other queues.
	Holds bool `json:"holds"`
	// Priority names the classes, the first served first, where the order is not that of arrival.
	// PriorityLevels has the level of each, from 1. Classes of one level are served in order of arrival.
	Priority       []string `json:"priority,omitempty"`
	PriorityLevels []int    `json:"priority_levels,omitempty"`
	// Candidates are the structures that the estimates span, with the one above
	// first. There are none where the structure had to be assumed.
	Candidates []Candidate `json:"candidates"`
	// Unexamined says that the fit was stopped before it had a structure for the queue. It is then
	// given as a delay, with all of its time as service; any of that may have been waiting.
	Unexamined bool `json:"unexamined,omitempty"`
}

// A Candidate is one structure for a queue, and what the queue did if it is true.
type Candidate struct {
	Discipline  string  `json:"discipline"`
	Servers     *int    `json:"servers"` // nil for a delay
	Holds       bool    `json:"holds"`
	Probability float64 `json:"probability"`
	MeanService float64 `json:"mean_service"`
	MeanWait    float64 `json:"mean_wait"`
}

// A Window is a stretch of entries, in seconds after the first.
type Window struct {
	From  float64 `json:"from"`
	Until float64 `json:"until"`
}

// A Timeline follows waiting and service through the trace, in equal bins of
// the time at which tasks entered.
type Timeline struct {
	BinWidth float64        `json:"bin_width"` // bin i starts i*BinWidth after the first entry
	Rate     []float64      `json:"rate"`      // tasks entering per second; 0 marks an empty bin
	Tiers    []TierTimeline `json:"tiers"`     // in the order in which tasks reach them
	// Classes splits the same time by class: the largest few, and the rest as "other". It is empty for fewer than two.
	Classes []ClassTimeline `json:"classes"`
}

// A TierTimeline holds, per bin, the mean time that a task spent at one tier, along its
// critical path. Summed over tiers, Wait and Service make up the mean response time,
// less [Breakdown.Other].
type TierTimeline struct {
	Tier    string    `json:"tier"`
	Wait    []float64 `json:"wait"`
	Service []float64 `json:"service"`
}

// Progress says how far a fit has come.
type Progress struct {
	Fraction float64 `json:"fraction"` // a guess from 0 to 1 that never goes down
	Sweeps   int     `json:"sweeps"`   // per chain
	Warmup   int     `json:"warmup"`
	Rhat     float64 `json:"rhat"` // the worst queue's; 0 until known
	ESS      float64 `json:"ess"`  // the worst queue's; 0 until known
}

// Draws is a run of consecutive draws of one chain, warm-up included.
type Draws struct {
	Chain int // from 0
	First int // the sweep of the first draw, from 0
	// MeanService holds draw after draw, each with a value per queue in the
	// order of [Result.Queues].
	MeanService []float64
}
