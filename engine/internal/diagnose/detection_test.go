package diagnose

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/detect"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// searched returns a search of four replicas that judged one group of them to have a p-value.
func searched(p float64, queues ...int) *Detection {
	e := plant("web1", "web2", "web3", "web4")
	search := detect.Screen(e.Posterior, nil, pace.Pace{})
	search.Omitted = make([]detect.Omission, len(e.Model.Queues))
	search.Groups = []detect.Group{{Queues: queues, LogP: math.Log(p)}}
	if search.Groups[0].Found() {
		search.Found = search.Groups
	}
	return &Detection{Posterior: e.Posterior, Search: search}
}

func sized() *Detection {
	d := searched(1e-9, 0, 2)
	estimate := func(mean float64) posterior.Estimate { return posterior.Estimate{Summary: about(mean)} }
	d.Sizes = []*detect.Size{{MeanService: estimate(0.1), MeanWait: estimate(0.3), Utilization: estimate(0.8), Gain: estimate(0.4), Response: 0.6}}
	return d
}

func TestADetectionSaysHowSureItIs(t *testing.T) {
	wantSaid(t, searched(1e-9, 0, 1, 2, 3).Summary(), "Requests at the 4 queues of web wait for something")
	wantSaid(t, searched(0.02, 0, 1, 2).Summary(), "Requests at web1, web2 and web3 may wait", "up to 1 log in 50")

	byStage := searched(1e-9, 0, 1)
	byStage.Search.Found[0].ByStage = true
	wantSaid(t, byStage.Summary(), "web1 and web2 seem to wait", "weak that it is the same one")

	stated := searched(0.5, 0, 1)
	stated.Stated = true
	wantSaid(t, stated.Summary(), "No hidden bottleneck was found behind web1 and web2.")
}

func TestADetectionGivesTheSize(t *testing.T) {
	d := sized()
	d.Search.Found[0].Held = true
	wantSaid(t, d.Summary(), "works 100 ms (90 to 110 ms) on a request and is 80% (72 to 88%) busy. A request waits 300 ms",
		"keeps its worker", "would save 400 ms (360 to 440 ms) of the 600 ms")
}

func TestADetectionSaysWhyItCannotTell(t *testing.T) {
	wantSaid(t, (&Detection{Posterior: plant("db").Posterior}).Summary(), "Cannot tell", "the trace has one queue")
	wantSaid(t, (&Detection{Posterior: plant("web", "db").Posterior}).Summary(), "Cannot tell", "needs every request")

	d := searched(0.5)
	d.Search.Groups = nil
	wantSaid(t, d.Summary(), "Cannot tell", "fewer than two queues")
	d.Search.Stopped = true
	wantSaid(t, d.Summary(), "Cannot tell", "stopped before its verdict")
}

func TestEachLimitOfADetectionHasItsNote(t *testing.T) {
	for _, c := range []struct {
		note, phrase string
		change       func(*Detection)
	}{
		{"not_tested", "at web4: too few requests", func(d *Detection) { d.Search.Omitted[3] = detect.TooFewJobs }},
		{"excerpt --from", "25% of it was searched", func(d *Detection) { d.Search.Share = 0.25 }},
		{"rough_size", "behind web1 and web3 is rough", func(d *Detection) { d.Sizes[0].Rough = true }},
		{"rough_size --set", "rests on their disciplines", func(d *Detection) { d.Sizes[0].Pooled = true }},
		{"not_converged", "R-hat 1.50", func(d *Detection) { d.Sizes[0].Gain.Rhat = 1.5 }},
		{"stopped", "the verdict stands", func(d *Detection) { d.Stopped = true }},
	} {
		d := sized()
		wantNotes(t, d.Notes())
		c.change(d)
		wantSaid(t, wantNotes(t, d.Notes(), c.note), c.phrase)
	}
}
