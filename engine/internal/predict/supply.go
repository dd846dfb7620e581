package predict

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/service"
)

// maxCopies bounds the weight of one recorded time in a resample.
const maxCopies = 10

// A supply gives the service times of one queue, or of one class at a tier.
type supply struct {
	distribution service.Distribution
	times        []float32 // in order; if set, they take its place
	scale        float64
}

// newSupply gives a queue's times the mean that was drawn.
func newSupply(s *source, u *unit, rng *rand.Rand) supply {
	if s.times != nil {
		return s.resample(u.mean, u.meanError, rng)
	}
	if fitted := u.version.Queue.Distribution(); fitted.Family() == service.Mixture {
		return supply{distribution: fitted.Stretched(u.mean/fitted.Mean(), 1, 0)}
	}
	return supply{distribution: service.New(u.version.Queue.Family, u.mean, u.cv)}
}

// newClassSupply is [newSupply] for one class at a tier.
func newClassSupply(u *use, drawn work, rng *rand.Rand) supply {
	if u.times != nil {
		// An estimate that was drawn towards other classes may be further off than these times can be tilted.
		const mostSDs = 3
		reach := mostSDs * u.recordedCV / math.Sqrt(u.recordedJobs)
		return u.resample(drawn.mean, min(max(drawn.meanError, 1-reach), 1+reach), rng)
	}
	return supply{distribution: service.New(u.family, drawn.mean, drawn.cv)}
}

// resample carries the doubt about the shape of recorded times, and gives them a mean.
func (s *recordedTimes) resample(wanted, meanError float64, rng *rand.Rand) supply {
	// A higher mean comes of more long times, so the weights are tilted to give it. Scaling
	// makes up the rest.
	n := float64(len(s.times))
	mean := s.recordedMean
	tilt := (meanError - 1) / max(mean*s.recordedCV*s.recordedCV, math.SmallestNonzeroFloat32)
	w := supply{times: make([]float32, 0, int(1.1*n))}
	var total float64
	next := rng.ExpFloat64()
	for _, x := range s.times {
		for next -= min(max(1+tilt*(float64(x)-mean), 0), maxCopies); next < 0; next += rng.ExpFloat64() {
			w.times = append(w.times, x)
			total += float64(x)
		}
	}
	if len(w.times) == 0 { // equal times that rounding has put on one side of their mean
		return supply{times: s.times, scale: wanted / mean}
	}
	if total > 0 {
		w.scale = wanted * float64(len(w.times)) / total
	}
	return w
}

// draw keeps a job's rank, at whichever replica, and so the ties between the jobs of a task.
func (w *supply) draw(rank float32, rng *rand.Rand) float64 {
	switch {
	case w.times == nil:
		return w.distribution.Rand(rng)
	case math.IsNaN(float64(rank)):
		rank = rng.Float32()
	}
	return w.scale * float64(w.times[min(int(float64(rank)*float64(len(w.times))), len(w.times)-1)])
}
