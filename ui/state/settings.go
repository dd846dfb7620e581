package state

import "cmp"

// Settings are what the user has said about the logs and the run, as typed.
type Settings struct {
	SampleRate string
	Facts      string
	Model      *File
	Counts     *File
	Run
}

// A Run is the settings that say how to fit, and nothing of the logs. They stay from one log to the next.
type Run struct {
	TimeLimit, Method, Sampler, Chains, Sweeps, Seed string
}

// The names of the settings' fields, in the form and in events.
const (
	FieldSampleRate = "sample-rate"
	FieldFacts      = "facts"
	FieldModel      = "model"
	FieldCounts     = "counts"
	FieldTimeLimit  = "time-limit"
	FieldMethod     = "method"
	FieldSampler    = "sampler"
	FieldChains     = "chains"
	FieldSweeps     = "sweeps"
	FieldSeed       = "seed"
)

// Options are settings in the form that the module takes. Zero means not given.
type Options struct {
	SampleRate float64  `json:"sampleRate,omitempty"`
	Set        []string `json:"set,omitempty"`
	TimeLimit  float64  `json:"timeLimit,omitempty"`
	Method     string   `json:"method,omitempty"`
	Sampler    string   `json:"sampler,omitempty"`
	Chains     int      `json:"chains,omitempty"`
	Sweeps     int      `json:"sweeps,omitempty"`
	Seed       *uint64  `json:"seed,omitempty"`
}

// SavedSettings mirror the module's.
type SavedSettings struct {
	Set      []string        `json:"set"`
	Model    bool            `json:"model"`
	Forecast ForecastRequest `json:"forecast"`
}

func (s *Settings) text(field string) *string {
	return map[string]*string{
		FieldSampleRate: &s.SampleRate, FieldFacts: &s.Facts, FieldTimeLimit: &s.TimeLimit,
		FieldMethod: &s.Method, FieldSampler: &s.Sampler, FieldChains: &s.Chains, FieldSweeps: &s.Sweeps, FieldSeed: &s.Seed,
	}[field]
}

func (s *Settings) options() (Options, error) {
	o := Options{Set: splitFacts(s.Facts), Method: s.Method, Sampler: s.Sampler}
	var errs [5]error
	o.SampleRate, errs[0] = share(s.SampleRate, "the sampling rate")
	o.TimeLimit, errs[1] = optional(s.TimeLimit, "the time limit must be a number of seconds above 0")
	o.Chains, errs[2] = whole(s.Chains, "the chains must be a whole number above 0")
	o.Sweeps, errs[3] = whole(s.Sweeps, "the sweeps must be a whole number above 0")
	o.Seed, errs[4] = seed(s.Seed)
	return o, cmp.Or(errs[:]...)
}
