package main

import (
	"fmt"
	"path/filepath"
	"slices"
)

// readInPage times a large nginx log from its choice on the page to its result.
func (b *bench) readInPage(report func(row)) error {
	lines := max(10_000, int(b.length*logLines))
	path := filepath.Join(b.scratch, "nginx-page.log")
	size, err := writeNginxLog(path, lines, 1)
	if err != nil {
		return err
	}
	var reading, done, longestTask []float64
	for range browserRuns {
		var timing struct {
			Read, Done, LongestTask float64
			Requests                int
		}
		if err := b.inChromium("read", &timing, "BENCH_LOG="+path); err != nil {
			return err
		}
		if timing.Requests != lines {
			return fmt.Errorf("the page used %d of %d lines", timing.Requests, lines)
		}
		reading = append(reading, timing.Read)
		done = append(done, timing.Done)
		longestTask = append(longestTask, 1000*timing.LongestTask)
	}
	measured := fmt.Sprintf("%d lines, %.0f MB; %.2f s of it reading", lines, float64(size)/1e6, median(reading))
	report(row{"Reading and fitting an nginx log in the page", measured, median(done), " s", atMost(20)})
	measured = fmt.Sprintf("the worst of %d runs; 0 if none reached 50 ms", browserRuns)
	report(row{"Longest task on the page's thread meanwhile", measured, slices.Max(longestTask), " ms", atMost(100)})
	return nil
}
