package diagnose

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// z90 is the half-width of a normal 90% interval, in SDs.
const z90 = 1.645

// Percent writes a share in whole percent.
func Percent(share float64) string { return strconv.FormatFloat(100*max(share, 0), 'f', 0, 64) + "%" }

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }

// Ranged writes a value with its interval, unless that is too narrow to show.
func Ranged(format func(float64) string, value, low, high float64) string {
	if format(low) == format(high) {
		return format(value)
	}
	return format(value) + " (" + between(format, low, high) + ")"
}

// between writes an interval, with a unit that its ends share only once.
func between(format func(float64) string, low, high float64) string {
	from, to := format(low), format(high)
	if from == to {
		return to
	}
	const digits = "0123456789."
	if unit := strings.TrimLeft(from, digits); unit == strings.TrimLeft(to, digits) {
		from = strings.TrimSuffix(from, unit)
	}
	return from + " to " + to
}

// times writes a ratio whose log has the given standard error.
func times(ratio, logError float64) string {
	return decimal(ratio) + " times" + strings.TrimPrefix(Ranged(decimal, ratio, ratio*math.Exp(-z90*logError), ratio*math.Exp(z90*logError)), decimal(ratio))
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// list joins the first few items, and counts the rest.
func list(items []string, separator string) string {
	const most = 4
	if len(items) > most {
		return fmt.Sprintf("%s%sand %d more", strings.Join(items[:most-1], separator), separator, len(items)-most+1)
	}
	return strings.Join(items, separator)
}

// List joins the first few names, and counts the rest.
func List(names []string) string { return list(names, ", ") }

// Offset writes a time into the trace in seconds, as --from and --until take it.
func Offset(seconds float64) string {
	if seconds < 10 {
		return Duration(max(seconds, 0))
	}
	return strconv.FormatFloat(seconds, 'f', 0, 64) + " s"
}

// when names a stretch, which may be the whole trace.
func (d *diagnosis) when(i interval) string {
	if fromStart, toEnd := d.reaches(i); fromStart && toEnd {
		return "over the whole trace"
	}
	return d.part(i)
}

// part names a stretch that is not the whole trace, however close it comes.
func (d *diagnosis) part(i interval) string {
	from, until := Offset(i.from-d.Bins.Start), Offset(i.until-d.Bins.Start)
	switch fromStart, toEnd := d.reaches(i); {
	case fromStart && !toEnd:
		return "in the first " + until
	case toEnd && !fromStart:
		return "from " + from + " into the trace until its end"
	}
	return "from " + from + " to " + until + " into the trace"
}

func (d *diagnosis) reaches(i interval) (start, end bool) {
	return i.from < d.Bins.Start+d.Bins.Width/2, i.until > d.Bins.Start+(float64(d.Bins.Count)-0.5)*d.Bins.Width
}

func (d *diagnosis) replicas(tier string) (queues []int) {
	for q := range d.Model.Queues {
		if d.Model.Queues[q].Tier == tier {
			queues = append(queues, q)
		}
	}
	return queues
}

// group names some replicas of one tier.
func (d *diagnosis) group(queues []int) string {
	tier := d.Model.Queues[queues[0]].Tier
	if len(queues) > 1 && len(queues) == len(d.replicas(tier)) {
		return fmt.Sprintf("the %d replicas of %s", len(queues), tier)
	}
	var names []string
	for _, q := range queues {
		names = append(names, d.name(q))
	}
	return List(names)
}
