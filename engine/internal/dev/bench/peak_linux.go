package main

import (
	"os"
	"syscall"
)

// peakBytes returns the most memory that an ended process had resident.
func peakBytes(state *os.ProcessState) float64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return float64(usage.Maxrss) * 1024
	}
	return 0
}
