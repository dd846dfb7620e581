package sampled

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/sampler"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// maxEffort is that of a network that converges in a minute or two.
const maxEffort = 1_000_000

// effort measures the time to converge: a sweep costs as the jobs, and the sweeps needed
// go as the tasks per observed task.
func effort(p *partial.Network) float64 {
	hidden, observed := p.ExpectedTasks()
	return p.ExpectedJobs() * (hidden + observed) / max(observed, 1)
}

// A setting is a partly observed trace, made ready for the chains.
type setting struct {
	network *partial.Network
	model   *model.Model
	others  posterior.Alternatives
	// drawn holds, for each of the others if jobs have classes, a draw of the observed service times by class.
	drawn   [][]map[uint16][]float64
	assumed []bool // by queue: its structure was neither stated nor inferred

	trace   *trace.Trace // the tasks in the network
	windows []posterior.Window
	feeds   []posterior.Feed
	bins    posterior.Bins
	// stands is, for a narrowed network, how many tasks each of a bin's fitted ones stands for.
	stands []float32
}

// prepare settles the model's open facts, and cuts the network down to what can be fitted.
func prepare(t *trace.Trace, m *model.Model, options infer.Options, work pace.Pace) (*setting, error) {
	if err := infer.CheckDisciplines(m, sampler.Knows, "a sample, or to a trace with times missing"); err != nil {
		return nil, err
	}
	whole, err := partial.Build(t, m)
	if err != nil {
		return nil, err
	}
	s := &setting{model: m, trace: t, bins: posterior.NewBins(t)}
	cost := effort
	if options.Sweeps > 0 {
		cost = func(*partial.Network) float64 { return 0 } // only memory limits such a run
	}
	var windows []partial.Window
	s.network, windows = whole.Narrow(cost, maxEffort, s.bins.Count)
	for _, w := range windows {
		s.windows = append(s.windows, posterior.Window(w))
	}
	if err := s.network.CheckSize(options.Chains); err != nil {
		return nil, err
	}
	families := make([]service.Family, len(m.Queues))
	for q := range families {
		families[q] = m.Queues[q].Family
	}
	s.searchStructures(whole, options, work)
	s.others.Settle(m)
	s.assumed = assume(whole, m)
	s.network.Settle(whole, m, t.Resolution)
	if partial.HasClasses(t) {
		s.network.AddClasses(t, m, families, s.likeliestServices())
	}
	if s.network.Narrowed {
		s.keepFitted(t)
	}
	for _, feed := range s.network.Feeds() {
		s.feeds = append(s.feeds, &feed)
	}
	return s, nil
}

func (s *setting) searchStructures(p *partial.Network, options infer.Options, work pace.Pace) {
	m := s.model
	// Classes need the judge's first fit of each, whatever is stated: chains are slow to find one.
	classed := partial.HasClasses(s.trace)
	open := func(q model.Queue) bool { return classed || !q.HasStructure() || q.Family == service.Auto }
	if !slices.ContainsFunc(m.Queues, open) {
		return
	}
	j := newJudge(p, m, s.trace, random.New(options.Seed, options.Chains), work)
	var queues []int
	for i, q := range m.Queues {
		if open(q) && j.CanJudge(i) {
			queues = append(queues, i)
		}
	}
	s.others = identify.SearchTiers(m, queues, j, work)
	if !classed {
		return
	}
	s.drawn = make([][]map[uint16][]float64, len(s.others))
	for q, fits := range s.others {
		for k := range fits {
			s.drawn[q] = append(s.drawn[q], j.servicesUnder(q, &fits[k]))
		}
	}
}

// likeliestServices returns, by queue and class, the service times that the search drew under the likeliest structure.
func (s *setting) likeliestServices() []map[uint16][]float64 {
	services := make([]map[uint16][]float64, len(s.model.Queues))
	for q, drawn := range s.drawn {
		if drawn != nil {
			services[q] = drawn[0]
		}
	}
	return services
}

// keepFitted drops from the trace the tasks that the network does not observe.
func (s *setting) keepFitted(all *trace.Trace) {
	fitted := make([]bool, len(all.Jobs))
	for _, j := range s.network.Jobs {
		fitted[j.Source] = true
	}
	var tasks []int32
	places := make([]int32, len(all.Jobs))
	next := int32(0)
	s.stands = make([]float32, s.bins.Count)
	kept := make([]float32, s.bins.Count)
	for task := range int32(all.Tasks()) {
		bin, _ := s.bins.Of(all.Entry(int(task)))
		s.stands[bin]++
		if !fitted[all.Starts[task]] {
			continue
		}
		tasks = append(tasks, task)
		kept[bin]++
		for job := all.Starts[task]; job < all.Starts[task+1]; job++ {
			places[job] = next
			next++
		}
	}
	for bin := range s.stands {
		s.stands[bin] /= max(kept[bin], 1) * float32(all.ObservedShare())
	}
	for i := range s.network.Jobs {
		s.network.Jobs[i].Source = places[s.network.Jobs[i].Source]
	}
	s.trace = all.Named().Select(tasks)
	s.trace.SetSampleRate(all.ObservedShare() * float64(len(tasks)) / float64(all.Tasks()))
}
