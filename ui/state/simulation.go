package state

import "cmp"

// A Simulation is the traffic to send through the draft, as typed. A schedule takes the place of the first three.
type Simulation struct {
	Rate, EndRate, Tasks, Observe, Seed string
	Schedule                            *File
}

// A SimulateRequest is the module's input and options for a simulation.
type SimulateRequest struct {
	// Use is "analyse", or the table to download: "trace" or "truth".
	Use      string  `json:"use"`
	Model    string  `json:"model"`
	Rate     float64 `json:"rate,omitempty"`
	EndRate  float64 `json:"endRate,omitempty"`
	Tasks    int     `json:"tasks,omitempty"`
	Observe  float64 `json:"observe,omitempty"`
	Seed     *uint64 `json:"seed,omitempty"`
	Schedule int     `json:"schedule,omitempty"`
}

func (m *Simulation) text(field string) *string {
	return map[string]*string{
		FieldSimulatedRate: &m.Rate, FieldSimulatedEndRate: &m.EndRate, FieldSimulatedTasks: &m.Tasks,
		FieldSimulatedObserve: &m.Observe, FieldSimulatedSeed: &m.Seed,
	}[field]
}

func (m *Simulation) fill(r *SimulateRequest) error {
	var errs [5]error
	r.Schedule = m.Schedule.id()
	if m.Schedule == nil {
		r.Rate, errs[0] = positive(cmp.Or(m.Rate, DefaultSimulatedRate), "the rate must be a number of requests per second above 0")
		r.EndRate, errs[1] = optional(m.EndRate, "the final rate must be a number of requests per second above 0")
		r.Tasks, errs[2] = whole(cmp.Or(m.Tasks, DefaultSimulatedTasks), "the requests must be a whole number above 0")
	}
	r.Observe, errs[3] = share(m.Observe, "the share that is logged")
	r.Seed, errs[4] = seed(m.Seed)
	return cmp.Or(errs[:]...)
}

// What a simulation has where nothing is typed.
const (
	DefaultSimulatedRate  = "5"
	DefaultSimulatedTasks = "3000"
)
