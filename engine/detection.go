package engine

// A Detection says whether queues wait for something that they share and the trace does
// not show. Its JSON is what `sojourn detect --json` prints.
type Detection struct {
	Version int `json:"version"`
	// Done is false in an answer so far, and in one that was stopped early.
	Done bool `json:"done"`
	// Tested is false where the data cannot answer. Summary then says why.
	Tested bool     `json:"tested"`
	Found  bool     `json:"found"`
	Queues []string `json:"queues"` // those that share the first of Hidden

	Hidden     []HiddenQueue `json:"hidden"`     // all that were found, the clearest first
	Candidates []TestedGroup `json:"candidates"` // up to 20, the best first
	Level      float64       `json:"level"`      // the P under which a group counts as found

	Summary  []string `json:"summary"`  // the answer, in sentences
	Warnings []string `json:"warnings"` // the texts of Notes
	Notes    []Note   `json:"notes"`
}

// A TestedGroup is queues that might share a hidden one, and the evidence that they do.
type TestedGroup struct {
	Queues []string `json:"queues"`
	// Z is the greatest of three scores, each standard normal if nothing is hidden.
	Z float64 `json:"z"`
	// P is the p-value of Z, raised to allow for every group that the search could try.
	P float64 `json:"p"`
	// PaperZ is the statistic of Sutton and Jordan, which assumes exponential service.
	// It is 0 for a group that was not fitted.
	PaperZ float64 `json:"paper_z,omitempty"`
}

// A HiddenQueue is one that was found.
type HiddenQueue struct {
	Queues []string `json:"queues"` // those that share it
	// Clear says that its P is under 0.01. One that is not clear is a hint, to check on a longer trace.
	Clear bool        `json:"clear"`
	Size  *HiddenSize `json:"size"` // nil until it has been fitted
}

// A HiddenSize describes a hidden queue as one server that takes jobs in order of
// arrival, after their own queues have worked on them.
type HiddenSize struct {
	// Held says that a job keeps its own queue's server while it is at the hidden one.
	Held        bool     `json:"held"`
	MeanService Estimate `json:"mean_service"`
	MeanWait    Estimate `json:"mean_wait"`
	Utilization Estimate `json:"utilization"`
	// Response is the mean time that a job spends at one of the sharing queues, as
	// logged, and Gain is how much of it would go with the hidden queue.
	Response float64  `json:"response"`
	Gain     Estimate `json:"gain"`
}
