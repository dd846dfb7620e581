package table

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// transactionMessage is how JMeter's own reports tell a transaction controller's row.
const transactionMessage = "Number of samples in transaction"

const transactionTotal collect.Reason = "total of a transaction"

var (
	subSamples         = &collect.Remark{Code: "ignored_sub_samples", Format: "Ignored %s of sub-samples, which are parts of another row's request (%s)."}
	nestedTransactions = &collect.Remark{Code: "nested_transactions", Format: `Counted %s of transactions that sum other transactions at a queue named "transactions", so that they do not load the server twice (%s).`}
)

type jmeterSample struct {
	label, thread int32
	idle          int64 // pauses that the elapsed time leaves out
	transaction   bool
}

// jmeterResults is one file's rows. Some of them sum others.
type jmeterResults struct {
	jobs       []trace.Row
	samples    []jmeterSample // per job
	labels     map[string]int32
	threads    int
	hasThreads bool
}

// parentLabels returns, for each label like Home-0, the label Home if there is one.
func (r *jmeterResults) parentLabels() []int32 {
	parents := slices.Repeat([]int32{lex.Absent}, len(r.labels))
	for label, n := range r.labels {
		bare := strings.TrimRight(label, "0123456789")
		if parent, ok := r.labels[strings.TrimSuffix(bare, "-")]; ok && bare != label && strings.HasSuffix(bare, "-") {
			parents[n] = parent
		}
	}
	return parents
}

// settleStamps decides whether timeStamp is the start or the end, which the file
// does not say. A thread runs one sampler at a time, and writes each as it ends.
func (r *jmeterResults) settleStamps(out *collect.Collector, file string) (atEnd bool) {
	parents := r.parentLabels()
	ofStamps, _ := stampedJobs{jobs: r.jobs}.steps()
	var outer []trace.Row
	overlapsIfStart := 0
	overlapsIfEnd := 0
	latest := slices.Repeat([]int{lex.Absent}, r.threads)
	for i, s := range r.samples {
		if parents[s.label] != lex.Absent {
			continue
		}
		outer = append(outer, r.jobs[i])
		if s.transaction || !r.hasThreads {
			continue
		}
		if last := latest[s.thread]; last != lex.Absent && r.jobs[last].Arrival <= r.jobs[i].Arrival {
			gap := r.jobs[i].Arrival - r.jobs[last].Arrival + ofStamps
			if gap < r.elapsed(last) {
				overlapsIfStart++
			}
			if gap < r.elapsed(i) {
				overlapsIfEnd++
			}
		}
		latest[s.thread] = i
	}
	d := stampedJobs{jobs: outer}.disorder()
	all := stampedJobs{jobs: r.jobs}.disorder()
	fewer := func(a, b int) bool { return b >= 2+4*a }
	switch {
	case fewer(overlapsIfStart, overlapsIfEnd):
	case fewer(overlapsIfEnd, overlapsIfStart):
		atEnd = true
	case fewer(d.ends, d.stamps):
	case fewer(d.stamps, d.ends) && !d.clearly(d.ends, d.starts):
		atEnd = true
	case !d.clearly(d.ends, d.starts) && !fewer(all.ends, all.starts):
		out.Warnf("assumed_stamp", "", "The order of the rows of %s does not show whether timeStamp is the start or the end. It was taken as the start, as JMeter is shipped.", file)
	}
	if atEnd {
		stampedJobs{jobs: r.jobs}.moveToEnd()
		out.Warnf("guessed_stamp", "", "The order of the rows of %s shows that timeStamp is each request's end (sampleresult.timestamp.start=false).", file)
	}
	return atEnd
}

func (r *jmeterResults) elapsed(i int) int64 { return r.jobs[i].Departure - r.jobs[i].Arrival }

// holds reports whether one sample may be part of another, going by their times.
func (r *jmeterResults) holds(whole, part int, slack int64) bool {
	w := r.jobs[whole]
	p := r.jobs[part]
	idle := r.samples[whole].idle
	return p.Arrival >= w.Arrival-slack && p.Arrival < max(w.Departure+idle, w.Arrival+1)+slack && r.elapsed(part) <= r.elapsed(whole)
}

// dropSubSamples leaves out redirects and embedded resources. Their labels are
// the parent's with a number, but so is a sampler called Step-1 beside one called
// Step: most rows of the label must also lie within a parent in their thread.
func (r *jmeterResults) dropSubSamples(out *collect.Collector) {
	type key struct{ thread, label int32 }
	parents := r.parentLabels()
	within := make([]bool, len(r.jobs))
	ofStamps, _ := stampedJobs{jobs: r.jobs}.steps()
	for _, rows := range [...]func(func(int, jmeterSample) bool){slices.All(r.samples), slices.Backward(r.samples)} {
		nearest := map[key]int{}
		for i, s := range rows {
			if parent, ok := nearest[key{s.thread, parents[s.label]}]; ok && (!r.hasThreads || r.holds(parent, i, ofStamps/trace.Second*trace.Second)) {
				within[i] = true
			}
			nearest[key{s.thread, s.label}] = i
		}
	}
	votes := make([]int, len(r.labels))
	for i, s := range r.samples {
		votes[s.label]--
		if within[i] {
			votes[s.label] += 2
		}
	}
	r.drop(func(i int) bool { return votes[r.samples[i].label] >= 0 }, func(line int) { out.Note(subSamples, line) })
}

// dropTransactions skips each transaction whose samples are rows too. Where all
// rows are transactions they are the requests, and the outer ones are set apart.
func (r *jmeterResults) dropTransactions(out *collect.Collector, nested int32) {
	sums := make([]bool, len(r.jobs))
	latest := slices.Repeat([]int{lex.Absent}, r.threads)
	for i, s := range r.samples {
		switch last := latest[s.thread]; {
		case last == lex.Absent:
		case s.transaction && r.jobs[last].Arrival >= r.jobs[i].Arrival && r.elapsed(last) <= r.elapsed(i): // written after its samples
			sums[i] = true
		case r.samples[last].transaction && r.holds(last, i, 0): // as a parent sample, before them
			sums[last] = true
		}
		latest[s.thread] = i
	}
	if slices.ContainsFunc(r.samples, func(s jmeterSample) bool { return !s.transaction }) {
		r.drop(func(i int) bool { return sums[i] || r.samples[i].transaction && !r.hasThreads }, func(line int) { out.Skip(transactionTotal, line) })
		return
	}
	for i := range r.jobs {
		if sums[i] && r.hasThreads {
			r.jobs[i].Queue = nested
			out.Note(nestedTransactions, int(r.jobs[i].Place.Line))
		}
	}
}

func (r *jmeterResults) drop(unwanted func(i int) bool, account func(line int)) {
	kept := 0
	for i, job := range r.jobs {
		if unwanted(i) {
			account(int(job.Place.Line))
			continue
		}
		r.jobs[kept] = job
		r.samples[kept] = r.samples[i]
		kept++
	}
	r.jobs = r.jobs[:kept]
	r.samples = r.samples[:kept]
}
