package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/internal/words"
)

// pauseShare is that of a queue's time which its pauses must cost to be a finding. Otherwise the summary mentions them.
const pauseShare = 0.02

func (d *diagnosis) pauses(queue int) *Finding {
	pauses := d.IncidentsAt(queue).Pauses
	if pauses == nil {
		return nil
	}
	var lengths []float64
	for _, p := range pauses {
		lengths = append(lengths, p.Until-p.From)
	}
	slices.Sort(lengths)
	when := interval{from: pauses[0].From, until: pauses[len(pauses)-1].Until}
	text := fmt.Sprintf("%s stopped for %s, %s into the trace.", d.name(queue), words.Duration(lengths[0]), words.Offset(when.from-d.Bins.Start))
	if len(pauses) > 1 {
		text = fmt.Sprintf("%s stopped %d times %s, for %s each%s.", d.name(queue), len(pauses), d.when(when),
			timeSpread(lengths[0], lengths[len(lengths)-1]), rhythm(pauses))
	}
	whole := d.whole(queue)
	cost := d.pauseCost(queue, pauses)
	if cost < pauseShare*(whole.wait+whole.service) {
		d.remarks = append(d.remarks, text)
		return nil
	}
	return d.newFinding("pause", queue, when, cost, fmt.Sprintf(
		"%s No request made progress then. With the backlog that followed, that cost %s of all its requests' time. More servers would not help: look for garbage collection, a lock, a checkpoint or a frozen machine.",
		text, words.Percent(cost/(whole.wait+whole.service))))
}

// rhythm says how often pauses came, if most did so evenly.
func rhythm(pauses []posterior.Pause) string {
	const fewest, evenness = 3, 0.1
	var gaps []float64
	for i := 1; i < len(pauses); i++ {
		gaps = append(gaps, pauses[i].From-pauses[i-1].From)
	}
	slices.Sort(gaps)
	usual := stats.Quantile(gaps, 0.5)
	if len(pauses) < fewest || stats.Quantile(gaps, 0.75)-stats.Quantile(gaps, 0.25) > evenness*usual {
		return ""
	}
	return ", every " + words.Offset(usual)
}

// pauseCost returns the waiting of the jobs that met a pause or its backlog, beyond what the others waited. A backlog
// lasts until a job arrives that does not wait.
func (d *diagnosis) pauseCost(queue int, pauses []posterior.Pause) float64 {
	var hit, hitWait, spared, sparedWait float64
	backlog := false
	for i, j := range d.Trace.Jobs {
		if int(j.Queue) != queue {
			continue
		}
		for len(pauses) > 0 && pauses[0].Until < j.Arrival {
			pauses = pauses[1:]
		}
		wait := d.Splits(i).Wait
		backlog = len(pauses) > 0 && j.Departure > pauses[0].From || backlog && wait > d.Trace.Resolution
		if backlog {
			hit++
			hitWait += wait
		} else {
			spared++
			sparedWait += wait
		}
	}
	return math.Max(hitWait-hit*sparedWait/max(spared, 1), 0)
}
