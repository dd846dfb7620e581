package fault

// Codes of errors. A released code keeps its spelling and meaning, and any release may add others.
const (
	BadValue = "bad_value" // an option's value is malformed or out of range
	Conflict = "conflict"  // options or stated facts contradict each other
	Missing  = "missing"   // an option is needed, and was not given

	Limit        = "limit"         // something is larger than the engine takes on
	BrowserLimit = "browser_limit" // the same, but within what the command takes on

	BadInput    = "bad_input"    // a file cannot be used, for a reason with no code of its own
	Unreadable  = "unreadable"   // a file cannot be opened or read
	Damaged     = "damaged"      // a file is cut short or corrupt
	LaterFormat = "later_format" // a file is from a later release
	BadTrace    = "bad_trace"    // the requests' times or paths contradict each other
	NoRequests  = "no_requests"  // nothing is left to analyse or simulate
	NoLoad      = "no_load"      // all requests entered at one time

	BadModel        = "bad_model"        // a model file is malformed
	IncompleteModel = "incomplete_model" // a model lacks what a simulation needs
	ModelMismatch   = "model_mismatch"   // the trace rules out the model, or a stated fact
	Unsupported     = "unsupported"      // the chosen way of fitting cannot handle a structure
	Deadlock        = "deadlock"         // simulated queues wait for each other for ever

	UnknownQueue   = "unknown_queue"   // no queue or tier has the name
	UnknownClass   = "unknown_class"   // no class has the name
	UnknownRequest = "unknown_request" // no request has the id
	NoCommonTier   = "no_common_tier"  // two logs have nothing to compare
	Stopped        = "stopped"         // the work was stopped: an error if it had no answer yet, and otherwise a note
)

// Codes of notes on a fit.
const (
	Uncoded = "uncoded" // from an analysis that was saved before notes had codes

	Aliased          = "aliased"           // notes that name files were left out
	AssumedStructure = "assumed_structure" // a discipline and pool size were not inferred
	UnusedFact       = "unused_fact"       // a stated fact plays no part in the fit
	Question         = "question"          // the data cannot settle a fact; the text is among the result's questions
	WorkersFree      = "workers_free"      // on a sample, callers are taken not to hold their workers
	SerialCalls      = "serial_calls"      // on a sample, parallel calls are taken to be made in turn
	Excerpt          = "excerpt"           // only parts of the trace or the schedule were used
	ImpossibleJobs   = "impossible_jobs"   // some jobs ended before the model would have started them
	Freak            = "freak"             // a request was so long that it was left out
	NarrowIntervals  = "narrow_intervals"  // the chosen method understates the uncertainty
	NotConverged     = "not_converged"     // the estimates may still move
	UnsettledWait    = "unsettled_wait"    // the chains agree less on a mean wait than on the parameters
)

// Codes of notes on a forecast, a comparison or a detection.
const (
	Misfit          = "misfit"            // the model check failed at a queue
	RecordMismatch  = "record_mismatch"   // at the recorded load, the forecast is far from the log
	IncidentLeftOut = "incident_left_out" // the log has timeouts, rejections or pauses, and the forecast has none
	FewRequests     = "few_requests"      // the log is too short to show its rarer requests
	UnfilledPool    = "unfilled_pool"     // a pool's size is only known from below
	ChangedReplicas = "changed_replicas"  // replicas came or went along the log
	RandomArrivals  = "random_arrivals"   // what a sample does not show of arrivals is taken to be random
	RegularArrivals = "regular_arrivals"  // requests came more evenly than at random
	NoCommonClass   = "no_common_class"   // two logs were compared without their classes
	NotTested       = "not_tested"        // some queues were left out of the search for hidden ones
	SameRequests    = "same_requests"     // the same requests visit the queues of the stated group
	RoughSize       = "rough_size"        // a hidden queue's size rests on more than the data
)
