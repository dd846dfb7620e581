package diagnose

import (
	"fmt"
	"math"

	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/internal/words"
)

// classes returns the sentences on single classes: those that were changed, and the one that feels it most.
func (f *Forecast) classes() (sentences []string) {
	const mostChanged = 3
	if !f.Stable() {
		return nil
	}
	var phrases []string
	for _, c := range f.Classes {
		if c.Changed && f.Response.Of(c) != nil && len(phrases) < mostChanged {
			phrases = append(phrases, f.classMean(c))
		}
	}
	if c, found := f.mostMoved(); found {
		phrases = append(phrases, f.classMean(c))
	}
	if phrases != nil {
		sentences = append(sentences, "On average, "+words.ListWith(phrases, "; ")+".")
	}
	if f.Limits.Direct {
		sentences = append(sentences, "Requests that use no pool count in the rates, but not in the response times of the whole.")
	}
	return sentences
}

func (f *Forecast) classMean(c predict.Class) string {
	return fmt.Sprintf("%s takes %s, against %s in the log", c.Name, timeRange(f.Response.Of(c).Metrics[0]), words.Duration(c.Recorded[0]))
}

// mostMoved returns the class, of those not changed, whose mean surely moves by the greatest factor.
func (f *Forecast) mostMoved() (moved predict.Class, found bool) {
	// The log is one run, and a smaller factor may be its chance.
	const leastFactor, leastTasks = 1.25, 100
	most := math.Log(leastFactor)
	if q := f.Question; len(q.Changes) == 0 && q.Load == 1 && q.Rate == 0 && q.Schedule == nil {
		return moved, false
	}
	for _, c := range f.Classes {
		response := f.Response.Of(c)
		if c.Changed || c.Direct || c.Tasks < leastTasks || response == nil || c.Recorded[0] <= 0 {
			continue
		}
		mean := response.Metrics[0]
		if distance := math.Log(max(mean.Low/c.Recorded[0], c.Recorded[0]/mean.High)); distance > most {
			most = distance
			moved = c
			found = true
		}
	}
	return moved, found
}
