// Package wasm is the engine as a worker runs it.
package wasm

import "github.com/sojourn/sojourn/engine"

// What the module gives beside the engine's own types. Each is declared in TypeScript too, which a test checks.

type preview struct {
	*engine.Preview
	File    string   `json:"file"`
	Formats []string `json:"formats"`
}

type savedSettings struct {
	Set      []string      `json:"set"`
	Model    bool          `json:"model"`
	Forecast savedQuestion `json:"forecast"`
}

type savedQuestion struct {
	Load   float64  `json:"load"`
	Rate   float64  `json:"rate"`
	Change []string `json:"change"`
	Target string   `json:"target"`
}

// A failure leaves out the fields that its kind of error lacks.
type failure struct {
	Kind   string  `json:"kind"`
	Reason string  `json:"reason"`
	File   *string `json:"file,omitempty"`
	Line   *int    `json:"line,omitempty"`
	Code   *string `json:"code,omitempty"`
	Option *string `json:"option,omitempty"`
}
