package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// classes gives the range of each one's work, over that of the first.
var classes = []struct {
	model.Class
	least, most float64
}{
	{model.Class{Name: "list", Share: 0.6}, 1, 1},
	{model.Class{Name: "search", Share: 0.3}, 1, 6},
	{model.Class{Name: "export", Share: 0.1}, 4, 40},
}

func withClasses(n network) network {
	n.name += "-classes"
	n.classed = true
	return n
}

// addClasses shares out each queue's work among the classes. They differ alike at the replicas of a tier.
func addClasses(m *model.Model, rng *rand.Rand) {
	for _, c := range classes {
		m.Classes = append(m.Classes, c.Class)
	}
	var relative []model.Work
	var total float64
	for i := range m.Queues {
		q := &m.Queues[i]
		if i == 0 || q.Tier != m.Queues[i-1].Tier {
			relative = nil
			total = 0
			for _, c := range classes {
				w := model.Work{Mean: logUniform(rng, c.least, c.most), CV: logUniform(rng, 0.3, 1)}
				relative = append(relative, w)
				total += c.Share * w.Mean
			}
		}
		q.Work = map[string]model.Work{}
		for k, w := range relative {
			w.Mean *= q.Mean / total
			q.Work[classes[k].Name] = w
		}
	}
}

// scoreClasses compares each class's work per request with the truth. A result has no draws of that, so its rank
// is that under a lognormal with the same interval.
func (t *trial) scoreClasses(truth *model.Model, result *engine.Result) {
	const z90 = 1.645
	visits, _ := truth.Routes.Visits()
	for _, class := range truth.Classes {
		t.classes++
		at := slices.IndexFunc(result.Classes, func(c engine.ClassResult) bool { return strings.HasSuffix(c.Name, class.Name) })
		if at < 0 {
			t.ranks = append(t.ranks, 0)
			continue
		}
		var work float64
		for q, queue := range truth.Queues {
			work += visits[q] * queue.Work[class.Name].Mean
		}
		e := result.Classes[at].Service
		t.serviceCovered += count(covers(e, work, 0))
		low, high := math.Log(max(e.Low, e.High*1e-3)), math.Log(e.High)
		t.ranks = append(t.ranks, distuv.UnitNormal.CDF(z90*(2*math.Log(work)-low-high)/(high-low)))
	}
}
