package sampler

// In WebAssembly, min and max of floats are calls.

func earlier(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func later(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
