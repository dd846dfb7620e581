package exact

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// Fewer aborted jobs than these pass as a log's usual dirt, and fewer finished ones show no distribution.
	fewestAborted, abortedShare, fewestFinished = 5, 0.002, 20
	// searchedShare is that of aborted jobs from which the usual search, which takes them as finished, may have been misled.
	searchedShare = 0.01
	// clearGain is the log likelihood by which one account must beat another, whose score has a Monte Carlo error.
	clearGain = 8
	// onsetJobs is the jobs on which structures are compared: enough for a calm stretch and an incident.
	onsetJobs = 6000
)

func (r *record) isAborted(id int32) bool { return r.aborted != nil && r.aborted[id] }

// abortedJobs marks the jobs that were a whole task which timed out. It is nil if there are none.
func abortedJobs(t *trace.Trace) (aborted []bool) {
	outcomes := t.Label(trace.OutcomeLabel)
	if outcomes == nil {
		return nil
	}
	timeout := int32(slices.Index(outcomes.Values, trace.Timeout))
	for task, outcome := range outcomes.Of {
		if outcome != timeout || len(t.Path(task)) > 1 {
			continue
		}
		if aborted == nil {
			aborted = make([]bool, len(t.Jobs))
		}
		aborted[t.Starts[task]] = true
	}
	return aborted
}

// markAborted takes the marks of the record's jobs, if they are enough to model.
func (r *record) markAborted(jobs []int32, aborted []bool) {
	if aborted == nil || r.ranks != nil || r.spans != nil {
		return
	}
	own := make([]bool, len(jobs))
	for id, job := range jobs {
		own[id] = aborted[job]
	}
	if n := countTrue(own); n >= fewestAborted && float64(n) >= abortedShare*float64(len(jobs)) && len(jobs)-n >= fewestFinished {
		r.aborted = own
	}
}

func countTrue(marks []bool) (n int) {
	for _, mark := range marks {
		if mark {
			n++
		}
	}
	return n
}

// onset returns a short record itself, and of a long one the start of its worst run of aborted jobs, with the calm before.
func (r *record) onset() *record {
	const step = onsetJobs / 12
	if len(r.jobs) <= onsetJobs {
		return r
	}
	counts := make([]int, len(r.jobs)/step+1)
	for i, j := range r.jobs {
		if r.aborted[j.id] {
			counts[i/step]++
		}
	}
	most := slices.Max(counts)
	first := slices.Index(counts, most)
	for first > 0 && 10*counts[first-1] > most {
		first--
	}
	first = min(max(first*step-onsetJobs/3, 0), len(r.jobs)-onsetJobs)
	e := r.derive()
	for _, j := range r.jobs[first : first+onsetJobs] {
		e.copyJob(r, j.id, j.arrival, j.departure, false)
		e.aborted = append(e.aborted, r.aborted[j.id])
	}
	e.timeline.Sort()
	e.list()
	if len(e.jobs)-countTrue(e.aborted) < fewestFinished {
		return r
	}
	return e
}

// A timeoutJudge scores structures with the aborted jobs as censored, each under the fate that suits it best.
type timeoutJudge struct {
	*record
	calm     *servicefit.Law
	pace     pace.Pace
	accounts map[discipline.Structure]*account
}

// An account is the best that a structure can do.
type account struct {
	score, waitShare float64
	posterior.Timeouts
}

func newTimeoutJudge(all *record, work pace.Pace) *timeoutJudge {
	onset := all.onset()
	return &timeoutJudge{record: onset, calm: onset.calmLaw(), pace: work, accounts: map[discipline.Structure]*account{}}
}

// Effort implements [identify.Judge].
func (j *timeoutJudge) Effort() identify.Effort { return identify.Thorough(len(j.jobs)) }

// Knows implements [identify.Judge]. Other lines would need a filter of their own.
func (*timeoutJudge) Knows(k discipline.Kind) bool { return k.InOrder() || !k.WaitsInLine() }

// CallShare implements [identify.Judge].
func (*timeoutJudge) CallShare(int) float64 { return 0 }

// Peak implements [identify.Judge].
func (j *timeoutJudge) Peak(int, bool) int { return j.peak }

// Sizes implements [identify.Judge].
func (j *timeoutJudge) Sizes(int, bool) (least, most int) { return 1, j.peak - 1 }

// SameSplit implements [identify.Judge].
func (*timeoutJudge) SameSplit(_ int, a, b *identify.Fit) bool {
	return identify.SameWhenSimulated(a, b)
}

// Score implements [identify.Judge].
func (j *timeoutJudge) Score(_ []int, s discipline.Structure) []identify.Fit {
	a := j.account(s)
	return []identify.Fit{{Structure: s, Score: a.score, WaitShare: a.waitShare}}
}

func (j *timeoutJudge) account(s discipline.Structure) *account {
	if a := j.accounts[s]; a != nil {
		return a
	}
	a := &account{}
	j.accounts[s] = a
	law := j.calm.Clone()
	if !s.Discipline.InOrder() {
		a.score, _ = j.scoreByLaw(s, law)
		a.waitShare = j.waitShare(j.repair(&j.inverted))
		return a
	}
	best, second := math.Inf(-1), math.Inf(-1)
	for _, fate := range [...]posterior.Fate{posterior.Cancelled, posterior.LeavesLine, posterior.ServedAnyway} {
		score := j.follow(s.Servers, fate, law, j.pace).score
		second = max(second, min(score, best))
		// The plainer fate stands unless another is better by more than chance.
		if score > best+1 {
			a.Fate = fate
		}
		best = max(best, score)
	}
	a.Known = best > second+clearGain
	p := j.learn(s.Servers, a.Fate, law, j.pace)
	a.score = p.score
	a.waitShare = j.waitShare(j.repair(j.inversionOf(&p)))
	return a
}

// learn fits a law by stochastic EM, and returns the pass under it.
func (r *record) learn(servers int, fate posterior.Fate, law *servicefit.Law, work pace.Pace) pass {
	p := r.follow(servers, fate, law, work)
	for range learningSteps - 1 {
		law.Learn(p.needed)
		p = r.follow(servers, fate, law, work)
	}
	return p
}

func (r *record) waitShare(services []float64) float64 {
	var served, stayed float64
	for _, j := range r.jobs {
		served += services[j.id]
		stayed += j.response()
	}
	return 1 - served/max(stayed, r.Zero())
}

func (r *record) inversionOf(p *pass) *inversion {
	v := &r.inverted
	v.needed = r.byID(p.needed)
	for i, j := range r.jobs {
		v.service[j.id] = p.served[i]
		v.impossible[j.id] = p.served[i] < 0
	}
	return v
}

func (r *record) byID(inOrder []float64) []float64 {
	values := make([]float64, len(r.jobs))
	for i, j := range r.jobs {
		values[j.id] = inOrder[i]
	}
	return values
}

// withTimeouts returns the candidates of a record with aborted jobs, given the fits of the usual search.
func (r *record) withTimeouts(usual []identify.Fit, stated model.Queue, p pace.Pace) []candidate {
	j := newTimeoutJudge(r, p)
	fits := j.reconsider(usual, stated)
	if fits == nil {
		return nil
	}
	var timeouts []*posterior.Timeouts
	candidates := r.candidates(r.likeliest(fits), stated.Family, func(s discipline.Structure) *inversion {
		v, own := j.invert(r, s)
		timeouts = append(timeouts, own)
		return v
	}, p)
	for i := range candidates {
		candidates[i].Timeouts = timeouts[i]
	}
	return candidates
}

// reconsider returns the structures of the usual search, unless others do clearly better once aborted jobs count as censored.
// The usual search is kept where it can be, as it gives each class a shape and allows for ties.
func (j *timeoutJudge) reconsider(usual []identify.Fit, stated model.Queue) []identify.Fit {
	few := float64(countTrue(j.aborted)) < searchedShare*float64(len(j.jobs))
	if few || stated.HasStructure() || stated.Discipline != discipline.Auto && !j.Knows(stated.Discipline) {
		return usual
	}
	found := identify.Search(stated, []int{0}, j, j.pace)
	if found == nil {
		return nil
	}
	fits := found[0]
	if j.Knows(usual[0].Discipline) && fits[0].Score < j.account(usual[0].Structure).score+clearGain {
		return usual
	}
	return fits
}

// invert returns what a structure makes of the whole record, and of its timeouts.
func (j *timeoutJudge) invert(all *record, s discipline.Structure) (*inversion, *posterior.Timeouts) {
	law := all.calmLaw()
	if s.Discipline.InOrder() {
		timeouts := j.account(s).Timeouts
		p := all.learn(s.Servers, timeouts.Fate, law, j.pace)
		timeouts.Wasted = p.wasted
		return all.inversionOf(&p), &timeouts
	}
	_, needed := all.scoreByLaw(s, law)
	v := &all.inverted
	v.needed = all.byID(needed)
	timeouts := &posterior.Timeouts{}
	for id, aborted := range all.aborted {
		if aborted {
			timeouts.Wasted += max(v.service[id], 0)
		}
	}
	return v, timeouts
}
