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
	UnknownRequest = "unknown_request" // no request has the id
	NoCommonTier   = "no_common_tier"  // two logs have nothing to compare
	Stopped        = "stopped"         // the work was stopped: an error if it had no answer yet, and otherwise a note
)
