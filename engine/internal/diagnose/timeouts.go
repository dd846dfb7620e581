package diagnose

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// Failures of one kind are a finding from this share of the requests, and this many.
const failureShare, fewestFailures = 0.01, 10

// An outage is the requests of one queue that timed out.
type outage struct {
	interval
	arrivals            []float64 // of all its jobs, in order
	timedOut, finished  []float64 // departures
	stays               []float64 // of those that timed out
	stayed, waited      float64   // their sums
	sent, answered, all float64   // jobs: within the interval, and in the whole trace
}

// timeouts reports a queue at which many requests timed out. If that was mostly from waiting, it is the queue's overload.
func (d *diagnosis) timeouts(queue int, slowed *slowdown) *Finding {
	t := d.IncidentsAt(queue).Timeouts
	if t == nil {
		return nil
	}
	o := d.newOutage(queue)
	n := len(o.timedOut)
	if n < fewestFailures || float64(n) < failureShare*o.all {
		return nil
	}
	what := fmt.Sprintf("%s to %s timed out (%s of all) %s, after %s.", words.Counted(n, "request"), d.name(queue),
		words.Percent(float64(n)/o.all), d.when(o.interval), o.limit())
	p := d.newPool(queue)
	mean := d.Estimates[queue][posterior.MeanService].Mean
	tooShort := stats.Quantile(o.stays, 0.5) < mean
	if p == nil || o.waited < o.stayed/2 || tooShort {
		why := " Most of that was their own work, so more servers would not help."
		if tooShort {
			why = " That is less than the " + words.Duration(mean) + " of work that a request needs on average, so more servers would not help."
		}
		cost := o.stayed
		if slowed != nil && slowed.overlap(o.interval) > 0 {
			slowed.cost += cost
		}
		f := d.newFinding("timeouts", queue, o.interval, cost, what+why)
		f.Kind = "slow"
		return f
	}
	text := fmt.Sprintf("%s They spent %s of that waiting for its %s. In that time it was sent %s requests a second and answered %s, where it can serve %s at %s of work each.",
		what, words.Percent(o.waited/o.stayed), words.Counted(int(p.servers), "server"),
		words.Rate(o.sent/o.length), words.Rate(o.answered/o.length), words.Rate(p.servers/mean), words.Duration(mean))
	wasted := t.Wasted / (t.Wasted + mean*float64(len(o.finished)))
	if t.Known && t.Fate == posterior.ServedAnyway {
		text += fmt.Sprintf(" It served them anyway, so %s of its work was for requests that nobody waited for.", words.Percent(wasted))
	}
	cost := p.total.wait + o.stayed - o.waited
	share, lag := o.retries()
	switch {
	case slowed != nil && !slowed.mayBeLoad() && slowed.from < o.from+d.Bins.Width && slowed.overlap(o.interval) > 0:
		text += " Its slowdown at that time is the likely cause."
		slowed.cost += cost
	case share > 0:
		text += fmt.Sprintf(" This is a retry storm: about %s of the timeouts were followed by another request some %s later, which keeps the load up."+
			" Limit retries, and drop the requests whose clients have left.", words.Percent(share), words.Duration(lag))
	default:
		text += " More servers would end the timeouts."
	}
	return d.newFinding("timeouts", queue, o.interval, cost, text)
}

func (d *diagnosis) newOutage(queue int) *outage {
	o := &outage{}
	outcomes := d.Trace.Label(trace.OutcomeLabel)
	var failedArrivals []float64
	for task := range d.Trace.Tasks() {
		job := int(d.Trace.Starts[task])
		j := d.Trace.Jobs[job]
		if int(j.Queue) != queue {
			continue
		}
		o.arrivals = append(o.arrivals, j.Arrival)
		if !outcomes.Is(task, trace.Timeout) {
			o.finished = append(o.finished, j.Departure)
			continue
		}
		failedArrivals = append(failedArrivals, j.Arrival)
		o.timedOut = append(o.timedOut, j.Departure)
		o.stays = append(o.stays, j.Departure-j.Arrival)
		o.stayed += j.Departure - j.Arrival
		o.waited += d.Splits(job).Wait
	}
	slices.Sort(o.finished)
	slices.Sort(o.stays)
	o.interval = d.spanOf(failedArrivals)
	o.all = float64(len(o.arrivals))
	o.sent = float64(countWithin(o.arrivals, o.from, o.until))
	o.answered = float64(countWithin(o.finished, o.from, o.until))
	return o
}

// spanOf returns the interval that holds some sorted times, less any few that lie far from the rest.
func (d *diagnosis) spanOf(times []float64) interval {
	const strays = 0.02
	from, until := stats.Quantile(times, strays), stats.Quantile(times, 1-strays)
	margin := (until - from) / 4
	first := sort.SearchFloat64s(times, from-margin)
	end := first + max(countWithin(times, from-margin, until+margin), 1)
	if end > len(times) {
		return interval{}
	}
	return interval{times[first], times[end-1], max(times[end-1]-times[first], d.Bins.Width/10)}
}

func countWithin(sorted []float64, from, until float64) int {
	return sort.SearchFloat64s(sorted, math.Nextafter(until, math.Inf(1))) - sort.SearchFloat64s(sorted, from)
}

// limit says how long the requests lasted.
func (o *outage) limit() string {
	return timeSpread(stats.Quantile(o.stays, 0.1), stats.Quantile(o.stays, 0.9))
}

// retries returns the share of timeouts that another request followed, and how soon, or 0 if none clearly did.
// Clients that send one request after another do that after an answer too, which is no retry.
func (o *outage) retries() (share, lag float64) {
	const leastShare, fewest = 0.2, 50
	if len(o.timedOut) < fewest {
		return 0, 0
	}
	share, lag = o.followers(o.timedOut)
	if afterAnswers, _ := o.followers(o.finished); share < leastShare || share < 2*afterAnswers {
		return 0, 0
	}
	return min(share, 1), lag
}

// followers counts the arrivals at each lag after some departures, and returns the highest peak over the usual count, per departure.
func (o *outage) followers(departures []float64) (share, lag float64) {
	const step, bins, widest, clearScore, enough = 0.025, 200, 16, 6, 5000
	counts := make([]float64, bins)
	var looked float64
	for i := 0; i < len(departures); i += 1 + len(departures)/enough {
		looked++
		for bin := range counts {
			from := departures[i] + float64(bin)*step
			counts[bin] += float64(sort.SearchFloat64s(o.arrivals, from+step) - sort.SearchFloat64s(o.arrivals, from))
		}
	}
	best := clearScore * math.Sqrt(dispersion(counts))
	for width := 1; width <= widest; width++ {
		for first := 0; first+2*width <= bins; first++ {
			// The lags on each side say what is usual, since the rate of arrivals may be rising or falling.
			from := max(first-width, 0)
			inside := floats.Sum(counts[first : first+width])
			flanks := float64(first - from + width)
			usual := (floats.Sum(counts[from:first+2*width]) - inside) * float64(width) / flanks
			if score := (inside - usual) / math.Sqrt(max(usual, 1)*(1+float64(width)/flanks)); score > best {
				best = score
				share = (inside - usual) / looked
				lag = (float64(first) + float64(width)/2) * step
			}
		}
	}
	return share, lag
}

// dispersion returns how much more than Poisson counts some counts vary, by the median step from one to the next.
func dispersion(counts []float64) float64 {
	const medianOfChiSquared = 0.455
	var steps []float64
	for i := 1; i < len(counts); i++ {
		step := counts[i] - counts[i-1]
		steps = append(steps, step*step/max(counts[i]+counts[i-1], 1))
	}
	slices.Sort(steps)
	return max(stats.Quantile(steps, 0.5)/medianOfChiSquared, 1)
}
