package network

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/sojourn/sojourn/internal/words"
)

// The limits of a setup.
const (
	MaxSeed         = 999_999_999
	maxSandboxTasks = 2000
	minTasks        = 20
	minRate         = 0.001
	maxRate         = 10_000

	// MaxFittedJobs keeps a fit to seconds in a browser.
	MaxFittedJobs = 20_000
)

// A Setup is all that decides a simulation: a sandbox is one, and an exercise starts from one.
type Setup struct {
	Model *Network `json:"model"`
	Rate  float64  `json:"rate"` // tasks entering per second
	Tasks int      `json:"tasks"`
	Hide  float64  `json:"hide,omitempty"` // the chance that a task is left out of the log
	Seed  int      `json:"seed"`
}

// Sandbox returns the setup in which a network is first shown.
func Sandbox(n *Network) *Setup { return &Setup{Model: n, Rate: 8, Tasks: 400, Hide: 0.7, Seed: 1} }

// Check returns the first limit that the setup is past.
func (s *Setup) Check(mostTasks, mostJobs int) error {
	if s.Model == nil {
		return errors.New(`there is no "model"`)
	}
	err := cmp.Or(
		CheckRate("the rate", s.Rate),
		Within("the number of tasks", float64(s.Tasks), minTasks, float64(mostTasks)),
		Within("the share to hide", s.Hide, 0, 0.95),
		Within("the seed", float64(s.Seed), 0, MaxSeed),
	)
	if err == nil && s.Jobs() > float64(mostJobs) {
		return fmt.Errorf("%d tasks would make about %.0f jobs, and the limit here is %d: use fewer tasks, or shorter routes", s.Tasks, s.Jobs(), mostJobs)
	}
	return err
}

// CheckSandbox is [Setup.Check] with a sandbox's limits.
func (s *Setup) CheckSandbox() error { return s.Check(maxSandboxTasks, MaxFittedJobs) }

// Jobs is how many the tasks make on average.
func (s *Setup) Jobs() float64 { return float64(s.Tasks) * s.Model.JobsPerTask() }

// CheckRate holds tasks per second to their limits.
func CheckRate(what string, rate float64) error { return Within(what, rate, minRate, maxRate) }

// Within refuses a number outside its limits, and NaN.
func Within(what string, x, least, most float64) error {
	if x >= least && x <= most {
		return nil
	}
	return fmt.Errorf("%s must be from %s to %s, not %.10g", what, words.Exact(least), words.Exact(most), x)
}
