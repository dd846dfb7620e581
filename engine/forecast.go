package engine

// A Forecast is the answer of [Predict]. Its JSON is what `sojourn predict --json` prints.
type Forecast struct {
	Version int `json:"version"`
	// Refined is false for an early answer from short simulations.
	Refined bool `json:"refined"`

	// Rate is the mean of the tasks entering per second, and PeakRate the highest that is sustained.
	Rate     float64 `json:"rate"`
	PeakRate float64 `json:"peak_rate"`
	Arrivals string  `json:"arrivals"` // poisson, regular or bursty

	// Stable says that PeakRate is more likely than not to be under the capacity.
	Stable              bool    `json:"stable"`
	UnstableProbability float64 `json:"unstable_probability"`
	// Capacity is in tasks per second, and Bottleneck the queue that is likeliest to
	// saturate first. They are nil and empty if every queue is stated to be a delay. Where the mix
	// of classes varied along the log, they are for that of the busiest time.
	Capacity   *Estimate `json:"capacity"`
	Bottleneck string    `json:"bottleneck"`
	// CapacityAtLeast is set where a pool that never filled may be the limit. The data
	// then give only this bound, and the rest of Capacity comes from the prior on pool sizes.
	CapacityAtLeast float64 `json:"capacity_at_least,omitempty"`

	// Response is nil when not Stable. Without a schedule it is the long-run value, given stability.
	// It and Recorded leave out freaks, and requests that use no pool. Those count in every rate.
	Response *Latency[Estimate] `json:"response"`
	Recorded Latency[float64]   `json:"recorded"` // of the observed tasks

	Classes []ClassForecast `json:"classes"` // the most work first; none if the log has no classes
	Queues  []QueueForecast `json:"queues"`
	Bins    []Bin           `json:"bins,omitempty"`   // with a schedule
	Sizing  *Sizing         `json:"sizing,omitempty"` // with a target
	Curve   *Curve          `json:"curve,omitempty"`  // if asked for

	Summary  []string `json:"summary"`  // the answer in sentences
	Warnings []string `json:"warnings"` // the texts of Notes
	Notes    []Note   `json:"notes"`
}

// A Latency describes the response times of tasks.
type Latency[T any] struct {
	Mean T `json:"mean"`
	P50  T `json:"p50"`
	P95  T `json:"p95"`
	P99  T `json:"p99"`
}

// A ClassForecast is the forecast for the requests of one kind, such as those of an endpoint.
type ClassForecast struct {
	Name string `json:"name"`
	// Response is as for the whole. It is also nil if the class is too rare to simulate, or its load is 0.
	Response *Latency[Estimate] `json:"response"`
	Recorded Latency[float64]   `json:"recorded"`
	Direct   bool               `json:"direct"` // as in [ClassResult]
}

// A QueueForecast is one queue after the changes.
type QueueForecast struct {
	Name string `json:"name"`
	Tier string `json:"tier"`
	// Class is set if a change has made this queue as the pool of one class.
	Class string `json:"class,omitempty"`
	// Servers is the likeliest number. It is nil for a delay, and for a pool that never
	// filled, which has ServersAtLeast.
	Servers        *int `json:"servers"`
	ServersAtLeast int  `json:"servers_at_least,omitempty"`
	// Balance says how its tier's replicas are chosen: random, round_robin or least_busy.
	Balance     string   `json:"balance"`
	Utilization Estimate `json:"utilization"` // at PeakRate; over 1 is past capacity
	// SaturatesFirst is the probability that it is the bottleneck.
	SaturatesFirst float64 `json:"saturates_first"`
}

// A Bin is one interval of a schedule.
type Bin struct {
	Start    float64 `json:"start"` // on the schedule's clock
	Requests int64   `json:"requests"`
	// Response is the mean that will be measured over the tasks entering in it, chance
	// included. It is nil if none that uses a pool enters.
	Response *Estimate `json:"response"`
}

// A Sizing is the fewest added servers that meet a target with a probability of 90%.
type Sizing struct {
	Metric  string  `json:"metric"` // mean, p50, p95 or p99
	Seconds float64 `json:"seconds"`
	// Met is false if no number of servers would do. Response is then that with no waiting at all.
	Met         bool       `json:"met"`
	Added       int        `json:"added"`
	Additions   []Addition `json:"additions"`
	Response    Estimate   `json:"response"` // the metric, with the additions
	Probability float64    `json:"probability"`
}

// An Addition brings one queue up to a number of servers.
type Addition struct {
	Queue   string `json:"queue"`
	Added   int    `json:"added"`
	Servers int    `json:"servers"`
}

// A Curve is the response against steady load, with the recorded burstiness and the
// changes. It does not depend on the load that was asked for.
type Curve struct {
	Points   []CurvePoint    `json:"points"` // by rising rate, while more likely stable than not
	Observed []ObservedPoint `json:"observed"`
}

// A CurvePoint is the forecast at one steady rate.
type CurvePoint struct {
	Rate                float64           `json:"rate"`
	UnstableProbability float64           `json:"unstable_probability"`
	Response            Latency[Estimate] `json:"response"`
}

// An ObservedPoint is one stretch of the trace.
type ObservedPoint struct {
	Rate     float64          `json:"rate"`     // hidden tasks included
	Requests int              `json:"requests"` // observed
	Response Latency[float64] `json:"response"`
}
