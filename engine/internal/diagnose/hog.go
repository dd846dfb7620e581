package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	// A class is a hog if it causes hogShare of the waiting at a tier, and hogRatio times its share of the jobs.
	hogShare, hogRatio = 1.0 / 3, 2
	// Its jobs must also be longer than the others' by this many standard errors, since the class with
	// the most blame is picked from many.
	hogScore = 4
	// It is a finding where the others wait for harmRatio times their own work, and is otherwise only
	// mentioned, from mentionRatio. One server that is 60% busy makes like jobs wait up to 1.5 times theirs.
	harmRatio, mentionRatio = 1.5, 0.25
)

// A hog is a class that few requests belong to, and that many wait behind.
type hog struct {
	class                          int
	queues                         []int
	jobShare, workShare, waitShare float64
	waited                         float64 // by all jobs of the tier
	harm                           float64 // the others' wait over their work
	victim                         *breakdown.Class
}

// hogs returns that of each tier which has one.
func (d *diagnosis) hogs() (hogs []hog) {
	if d.Mix == nil || d.Trace.Tasks() < minHealthyTasks {
		return nil
	}
	var seen []string
	for q, queue := range d.Model.Queues {
		if slices.Contains(seen, queue.Tier) || !d.settled(q) || !d.weighs(q, misfitShare) {
			continue
		}
		seen = append(seen, queue.Tier)
		if h, ok := d.hogAt(d.replicas(queue.Tier)); ok {
			hogs = append(hogs, h)
		}
	}
	return hogs
}

func (d *diagnosis) hogAt(queues []int) (h hog, ok bool) {
	classes := len(d.Mix.Classes.Values)
	jobs, work, caused := make([]float64, classes), make([]float64, classes), make([]float64, classes)
	var whole stretch
	for _, q := range queues {
		for c, w := range d.Mix.Work[q] {
			jobs[c] += w.Jobs
			work[c] += w.Jobs * w.Mean
			caused[c] += d.Mix.Caused[q][c]
		}
		own := d.whole(q)
		whole.jobs += own.jobs
		whole.wait += own.wait
		whole.service += own.service
	}
	allJobs, allWork, allCaused := floats.Sum(jobs), floats.Sum(work), floats.Sum(caused)
	if !(allCaused > 0) {
		return h, false
	}
	h.queues = queues
	h.waited = whole.wait
	for c := range caused {
		// The most blame beyond what its numbers would explain.
		if caused[c]/allCaused-jobs[c]/allJobs > caused[h.class]/allCaused-jobs[h.class]/allJobs {
			h.class = c
		}
	}
	h.jobShare = jobs[h.class] / allJobs
	h.workShare = work[h.class] / allWork
	h.waitShare = caused[h.class] / allCaused
	if h.jobShare == 0 || h.waitShare < hogShare || h.waitShare < hogRatio*h.jobShare {
		return h, false
	}
	longer := h.workShare / h.jobShare * (1 - h.jobShare) / (1 - h.workShare)
	var logError float64
	for _, q := range queues {
		w := &d.Mix.Work[q][h.class]
		logError += w.LogSD * w.Jobs / jobs[h.class]
	}
	if longer < hogRatio || math.Log(longer) < hogScore*logError {
		return h, false
	}
	var waited, worked float64
	for i := range d.Classes {
		c := &d.Classes[i]
		if c.Place == h.class || jobs[c.Place] == 0 {
			continue
		}
		waited += float64(c.Tasks) * c.Wait.Mean
		worked += float64(c.Tasks) * c.Service.Mean
		if h.victim == nil || float64(c.Tasks)*c.Wait.Mean > float64(h.victim.Tasks)*h.victim.Wait.Mean {
			h.victim = c
		}
	}
	// Of their waiting, only that at this tier counts.
	h.harm = min(waited/worked, whole.wait/(whole.service*(1-h.workShare)))
	return h, h.victim != nil && h.harm >= mentionRatio
}

func (d *diagnosis) className(class int) string {
	return cmp.Or(d.Mix.Classes.Values[class], trace.RareClass)
}

func (h *hog) sentence(d *diagnosis) string {
	share := words.Percent(h.jobShare)
	if h.jobShare < 0.005 {
		share = "under 1%"
	}
	return fmt.Sprintf("%s is %s of the requests at %s and %s of the work, and causes %s of the waiting. %s works for %s and waits for %s.",
		d.className(h.class), share, d.group(h.queues), words.Percent(h.workShare), words.Percent(h.waitShare),
		h.victim.Name, words.Duration(h.victim.Service.Mean), timeRange(h.victim.Wait))
}

// addHogs adds a finding for each hog that does harm, or is at an overloaded tier. It leads that tier's
// overloads, of which it is the cause. The other hogs are kept for the summary.
func (d *diagnosis) addHogs(findings []Finding) []Finding {
	for _, h := range d.hogs() {
		names := d.names(h.queues)
		cost := h.waitShare * h.waited
		overloaded := false
		for _, f := range findings {
			if f.Cause == "load" && slices.Contains(names, f.Queues[0]) {
				overloaded = true
				cost = max(cost, math.Nextafter(f.cost, math.Inf(1)))
			}
		}
		inDoubt := slices.ContainsFunc(h.queues, func(q int) bool { return d.splitInDoubt(q) })
		whole := d.whole(h.queues[0])
		agreed := slices.ContainsFunc(h.queues, func(q int) bool { return d.surelyWaits(q) })
		switch {
		case inDoubt || !agreed:
		case overloaded || h.harm >= harmRatio:
			f := d.newFinding("class", h.queues[0], whole.interval, cost,
				h.sentence(d)+" Making "+d.className(h.class)+" faster, or giving it workers of its own, would spare the others.")
			f.Class = d.className(h.class)
			f.Queues = names
			findings = append(findings, *f)
		default:
			d.remarks = append(d.remarks, h.sentence(d))
		}
	}
	return findings
}

// surelyWaits reports whether nearly all candidates see at least half of a queue's mean wait.
func (d *diagnosis) surelyWaits(queue int) bool {
	var weight float64
	for _, c := range d.Candidates[queue] {
		if c.MeanWait > d.Estimates[queue][posterior.MeanWait].Mean/2 {
			weight += c.Weight
		}
	}
	return weight >= agreement
}
