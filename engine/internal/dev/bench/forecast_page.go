package main

import (
	"fmt"
	"slices"
)

// forecastInPage times the forecast panel's first answer to a change, on each of the page's examples.
func (b *bench) forecastInPage(report func(row)) error {
	var timing struct {
		Answers, Handling []float64
		Examples          int
	}
	if err := b.inChromium("forecast", &timing); err != nil {
		return err
	}
	measured := fmt.Sprintf("the slowest of %d changes on %d examples; median %.0f ms", len(timing.Answers), timing.Examples, 1000*median(timing.Answers))
	report(row{"First forecast after a change in the page", measured, 1000 * slices.Max(timing.Answers), " ms", atMost(300)})
	measured = fmt.Sprintf("the median; the slowest took %.0f ms", 1000*slices.Max(timing.Handling))
	report(row{"The page's thread, per change", measured, 1000 * median(timing.Handling), " ms", atMost(16)})
	return nil
}
