//go:build !linux

package main

import "os"

// peakBytes is 0 for unknown: systems differ in whether and how they report it.
func peakBytes(*os.ProcessState) float64 { return 0 }
