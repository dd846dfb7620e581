package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/internal/words"
)

// A loss of servers is a finding if jobs then waited harmFactor times as long as at other times, and harmShare of their work.
const harmFactor, harmShare = 2, 0.25

// resizing reports the costliest fall in a pool's size. The summary gets all of its sizes.
func (d *diagnosis) resizing(queue int) (worst *Finding) {
	sizes := d.IncidentsAt(queue).Sizes
	if sizes == nil {
		return nil
	}
	phrases := []string{words.Counted(sizes[0].Servers, "server")}
	var worstWait float64
	for i, s := range sizes[1:] {
		phrases = append(phrases, fmt.Sprintf("%d from %s", s.Servers, words.Offset(s.From-d.Bins.Start)))
		before := interval{from: sizes[i].From, until: s.From}
		after := interval{from: s.From, until: d.Bins.Start + float64(d.Bins.Count)*d.Bins.Width}
		if i+2 < len(sizes) {
			after.until = sizes[i+2].From
		}
		was, is := d.during(queue, before), d.during(queue, after)
		if s.Servers > sizes[i].Servers || !harmed(is, was) {
			continue
		}
		// It leads the overload that it caused, which costs no more than all the waiting.
		f := d.newFinding("fewer_servers", queue, after, math.Nextafter(d.whole(queue).wait, math.Inf(1)), fmt.Sprintf(
			"%s had %s in place of %d %s. Requests then waited %s on average, against %s before, for the same work.",
			d.name(queue), words.Counted(s.Servers, "server"), sizes[i].Servers, d.part(after), words.Duration(is.wait/is.jobs), words.Duration(was.wait/was.jobs)))
		if worst == nil || is.wait > worstWait {
			worst = f
			worstWait = is.wait
		}
	}
	d.remarks = append(d.remarks, fmt.Sprintf("%s had %s into the trace. Its figures and forecasts are for the last size.", d.name(queue), words.ListWith(phrases, ", then ")))
	return worst
}

func harmed(is, was stretch) bool {
	return is.jobs >= minStrainJobs && was.jobs > 0 && is.wait >= harmShare*is.service && is.wait/is.jobs >= harmFactor*was.wait/was.jobs
}

// An absence is a time in which a replica got none of its tier's requests, between times in which it did.
type absence struct {
	interval
	queue int
}

const (
	// A replica is absent if its usual share of what the others got would have been missedJobs, over at least
	// shortestAbsence seconds. Balancers that keep connections alive send runs of requests to one replica.
	missedJobs, shortestAbsence = 50, 5
	mostAbsences                = 10
)

// absences reports each time in which a replica was out and the others paid for it. The summary gets the rest.
func (d *diagnosis) absences() (findings []Finding) {
	all := d.findAbsences()
	outs := joinAbsences(all)
	var harmless []string
	for _, a := range all {
		phrase := fmt.Sprintf("%s got no requests %s", d.name(a.queue), d.part(a.interval))
		if len(all) > mostAbsences {
			harmless = append(harmless, phrase)
			continue
		}
		siblings := slices.DeleteFunc(d.replicas(d.Model.Queues[a.queue].Tier), func(q int) bool { return q == a.queue })
		during := d.sumDuring(siblings, a.interval)
		otherwise := d.sumDuring(siblings, interval{from: math.Inf(-1), until: math.Inf(1)})
		waited := otherwise.wait
		for _, out := range outs {
			otherwise.remove(d.sumDuring(siblings, out))
		}
		if !harmed(during, otherwise) {
			harmless = append(harmless, phrase)
			continue
		}
		// It leads the overloads of the others, none of which costs more than all their waiting.
		findings = append(findings, *d.newFinding("fewer_servers", a.queue, a.interval, waited+during.wait, fmt.Sprintf(
			"%s, as when a replica is drained or down. Requests at the others then waited %s on average, against %s when all were in.",
			phrase, words.Duration(during.wait/during.jobs), words.Duration(max(otherwise.wait, 0)/otherwise.jobs))))
	}
	if harmless != nil {
		d.remarks = append(d.remarks, words.ListWith(harmless, "; ")+".")
	}
	return findings
}

func (d *diagnosis) sumDuring(queues []int, when interval) (sum stretch) {
	for _, q := range queues {
		s := d.during(q, when)
		sum.jobs += s.jobs
		sum.wait += s.wait
		sum.service += s.service
	}
	return sum
}

func (s *stretch) remove(part stretch) {
	s.jobs -= part.jobs
	s.wait -= part.wait
	s.service -= part.service
}

// joinAbsences returns the times in which any of some absences, which are in order, holds.
func joinAbsences(all []absence) (joined []interval) {
	for _, a := range all {
		if n := len(joined); n > 0 && a.from <= joined[n-1].until {
			joined[n-1].until = max(joined[n-1].until, a.until)
		} else {
			joined = append(joined, a.interval)
		}
	}
	return joined
}

// findAbsences returns them in order of their starts.
func (d *diagnosis) findAbsences() (found []absence) {
	type life struct {
		jobs, first, last float64 // first and last count its tier's jobs
		arrival           float64 // of its latest job
		gaps              []absence
		missed            []float64 // by gap: the jobs of the others
	}
	lives := make([]life, len(d.Model.Queues))
	counts := map[string]*float64{}
	tierJobs := make([]*float64, len(lives))
	for q, queue := range d.Model.Queues {
		if counts[queue.Tier] == nil {
			counts[queue.Tier] = new(float64)
		}
		tierJobs[q] = counts[queue.Tier]
	}
	for _, j := range d.Input.Jobs {
		l := &lives[j.Queue]
		*tierJobs[j.Queue]++
		now := *tierJobs[j.Queue]
		if l.jobs == 0 {
			l.first = now
		} else if missed := now - l.last - 1; missed >= missedJobs && j.Arrival-l.arrival >= shortestAbsence {
			l.gaps = append(l.gaps, absence{interval{from: l.arrival, until: j.Arrival}, int(j.Queue)})
			l.missed = append(l.missed, missed)
		}
		l.jobs++
		l.last = now
		l.arrival = j.Arrival
	}
	for _, l := range lives {
		for i, gap := range l.gaps {
			// Its share is taken outside this gap.
			if l.missed[i]*l.jobs/(l.last-l.first+1-l.missed[i]) >= missedJobs && l.jobs >= missedJobs {
				found = append(found, gap)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b absence) int { return cmp.Compare(a.from, b.from) })
	return found
}
