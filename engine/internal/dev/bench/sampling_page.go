package main

import (
	"fmt"
	"slices"
)

const samplingSeconds = 300

// samplingInPage holds a run of the sampled example open, and changes tabs meanwhile.
func (b *bench) samplingInPage(report func(row)) error {
	var seen struct{ Memory, Tasks []float64 }
	seconds := b.sweeps(samplingSeconds)
	if err := b.inChromium("sampling", &seen, fmt.Sprint("BENCH_SECONDS=", seconds)); err != nil {
		return err
	}
	measured := fmt.Sprintf("over %d s; tasks of 50 ms or more: %d", seconds, len(seen.Tasks)-1)
	report(row{"Longest task on the page's thread while sampling", measured, 1000 * slices.Max(seen.Tasks), " ms", atMost(100)})
	// The first fifth is left out: the workers start in it.
	fifth := len(seen.Memory) / 5
	early := median(seen.Memory[fifth : 2*fifth])
	late := median(seen.Memory[4*fifth:])
	report(row{"Memory at the end of that run, against its second fifth", fmt.Sprintf("%.0f MB against %.0f MB", late, early), late / early, "×", atMost(1.1)})
	return nil
}
