package posterior

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/model"
)

// VersionDraws is enough for the ends of a 90% interval.
const VersionDraws = 2000

// Parameters are one draw of a service distribution.
type Parameters struct{ Mean, CV float64 }

// A Version is one structure that a queue may have, with draws of its parameters.
type Version struct {
	Queue  model.Queue // with a fitted distribution
	Weight float64
	// AtLeast is set if it stands for every pool of so many servers or more.
	AtLeast int
	Draws   []Parameters // never empty
}

// Versions returns a queue's versions, the likeliest first. The posterior must have draws.
func (p *Posterior) Versions(queue int, rng *rand.Rand) []Version {
	if p.OwnVersions != nil {
		return p.OwnVersions[queue]
	}
	own := Draws{queues: p.Draws.queues, byChain: p.Draws.byChain}
	step := 1 + (p.Sweeps-p.Warmup)*own.Chains()/VersionDraws
	_, means := own.series(queue, MeanService, p.Warmup, p.Sweeps, step)
	_, cvs := own.series(queue, CV, p.Warmup, p.Sweeps, step)
	likeliest := Version{Queue: p.Model.Queues[queue], Weight: 1, AtLeast: p.AtLeast[queue]}
	for i := range means {
		likeliest.Draws = append(likeliest.Draws, Parameters{means[i], cvs[i]})
	}
	if p.Draws.others == nil || p.Draws.others[queue] == nil {
		return []Version{likeliest}
	}
	fits := p.Draws.others[queue]
	likeliest.Weight = fits[0].Weight
	versions := []Version{likeliest}
	for _, f := range fits[1:] {
		v := Version{Queue: likeliest.Queue, Weight: f.Weight, AtLeast: f.AtLeast}
		v.Queue.SetStructure(f.Structure)
		v.Queue.SetDistribution(f.Service)
		for _, mean := range means {
			v.Draws = append(v.Draws, Parameters{meanUnder(&f, &fits[0], mean, rng.NormFloat64()), f.Service.CV()})
		}
		versions = append(versions, v)
	}
	return versions
}
