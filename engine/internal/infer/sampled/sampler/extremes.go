//go:build !wasm

package sampler

// Which of two times is later is unpredictable, and min and max need no branch.

func earlier(a, b float64) float64 { return min(a, b) }

func later(a, b float64) float64 { return max(a, b) }
