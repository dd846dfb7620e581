package engine

import (
	"context"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/detect"
	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/internal/words"
)

// DetectOptions are the choices of a search for hidden queues. The zero value is the
// default for each.
type DetectOptions struct {
	// Group names two or more queues, or a tier. That one group is then tested, in
	// place of a search.
	Group []string
	Seed  uint64 // the same seed gives the same result

	// Progress, if set, is called on Detect's goroutine, some tens of milliseconds apart.
	// sofar is nil unless there is a newer answer: the verdict first, and sizes later.
	Progress func(fraction float64, sofar *Detection)
}

const (
	maxCandidates = 20
	paperSweeps   = 2000
	// These are the shares of the work: the screen's of all, and the paper's test of a group's.
	screenShare, paperShare = 0.1, 0.1
)

// Detect looks in a finished fit for groups of queues that share a hidden one, and
// estimates its size. It needs a complete trace; with another, it says so in a Detection
// that is not Tested.
//
// When ctx ends, Detect returns what it knows, in a Detection that is not Done.
func Detect(ctx context.Context, r *Result, opts DetectOptions) (*Detection, error) {
	if err := r.checkUsable(); err != nil {
		return nil, err
	}
	d := detector{options: opts}
	d.Posterior = r.detail.posterior
	d.Stated = len(opts.Group) > 0
	group, err := d.statedGroup()
	if err != nil {
		return nil, err
	}
	if !d.Posterior.Path.Complete() {
		return d.detection(true), nil
	}
	work := pace.New(ctx, func(fraction float64) {
		if opts.Progress != nil {
			opts.Progress(fraction, nil)
		}
	})
	d.Search = detect.Screen(d.Posterior, group, work.Part(0, screenShare))
	fitted := d.Search.Found
	if group != nil {
		fitted = d.Search.Groups
	}
	for i := range fitted {
		g := &fitted[i]
		own := work.Part(screenShare, 1).Nth(i, len(fitted))
		d.Stopped = work.Stopped()
		if opts.Progress != nil {
			opts.Progress(work.Fraction(), d.detection(false))
		}
		if g.Found() {
			d.Sizes = append(d.Sizes, d.Search.Size(g, opts.Seed, own.Part(0, 1-paperShare)))
		}
		d.paperZ = append(d.paperZ, d.Search.PaperZ(g.Queues, paperSweeps, opts.Seed, own.Part(1-paperShare, 1)))
	}
	d.Stopped = work.Stopped()
	return d.detection(!d.Stopped), nil
}

// A detector holds what [Detect] has learnt so far.
type detector struct {
	diagnose.Detection
	options DetectOptions
	paperZ  []float64 // of the first of the groups
}

// statedGroup returns the queues that the options name, or nil.
func (d *detector) statedGroup() (group []int, err error) {
	var all []int
	for q := range d.Posterior.Trace.Queues {
		all = append(all, q)
	}
	for _, name := range d.options.Group {
		named := slices.DeleteFunc(slices.Clone(all), func(q int) bool {
			return d.Posterior.Model.Queues[q].Name != name && d.Posterior.Model.Queues[q].Tier != name
		})
		if len(named) == 0 {
			return nil, fault.NewOption(fault.UnknownQueue, "group", "the group names %q, which is no queue or tier; the queues are %s", name, words.List(d.Names(all)))
		}
		group = append(group, named...)
	}
	slices.Sort(group)
	group = slices.Compact(group)
	if len(group) == 1 {
		return nil, fault.NewOption(fault.BadValue, "group", "a group needs two or more queues, and this one has only %s", d.Names(group)[0])
	}
	return group, nil
}

func (d *detector) detection(done bool) *Detection {
	out := &Detection{
		Version: resultVersion, Done: done, Level: detect.Level,
		Queues: []string{}, Hidden: []HiddenQueue{}, Candidates: []TestedGroup{}, Summary: d.Summary(),
	}
	if d.Search != nil {
		d.addGroups(out)
	}
	out.Warnings, out.Notes = publish(d.Notes())
	return out
}

func (d *detector) addGroups(out *Detection) {
	for i, g := range d.Search.Groups[:min(len(d.Search.Groups), maxCandidates)] {
		out.Candidates = append(out.Candidates, TestedGroup{Queues: d.Names(g.Queues), Z: g.Z, P: math.Exp(min(g.LogP, 0))})
		if i < len(d.paperZ) {
			out.Candidates[i].PaperZ = d.paperZ[i]
		}
	}
	estimate := func(e posterior.Estimate) Estimate { return Estimate{e.Mean, e.SD, e.Low, e.High, e.Rhat, e.ESS} }
	for i, g := range d.Search.Found {
		out.Hidden = append(out.Hidden, HiddenQueue{Queues: d.Names(g.Queues), Clear: g.Clear()})
		if s := d.Size(i); s != nil {
			out.Hidden[i].Size = &HiddenSize{g.Held, estimate(s.MeanService), estimate(s.MeanWait), estimate(s.Utilization), s.Response, estimate(s.Gain)}
		}
	}
	out.Tested = len(out.Candidates) > 0
	out.Found = len(out.Hidden) > 0
	if out.Found {
		out.Queues = out.Hidden[0].Queues
	}
}
