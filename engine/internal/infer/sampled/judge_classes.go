package sampled

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
)

// unevenMix is the cv of the classes' responses from which some count as far longer than others. Waiting,
// which all share, hides most of the difference in their work.
const unevenMix = 0.3

func isUneven(jobs []*partial.Job, resolution float64) bool {
	if len(jobs) == 0 {
		return false
	}
	var responses []float64
	var classes []int32
	for _, j := range jobs {
		responses = append(responses, j.Departure-j.Arrival)
		classes = append(classes, int32(j.Class))
	}
	_, spread := servicefit.NewLaw(responses, classes, resolution).Mix()
	return spread > unevenMix
}

// allowForMix averages a fit's likelihood over the work that hidden jobs bring, since their classes' shares
// are known only from those of the observed jobs. The score is that of a pass with those shares.
func allowForMix(fit *identify.Fit, f *filter, law *servicefit.Law, score float64) {
	const negligible = 0.01
	_, spread := law.Mix()
	logSD := spread / math.Sqrt(float64(len(f.jobs)))
	if logSD < negligible {
		return
	}
	scoreAt := func(z float64) float64 {
		f.burden = math.Exp(z * logSD)
		return f.run(fit.Structure, law).score - score
	}
	below, above := scoreAt(-1), scoreAt(1)
	f.burden = 1
	// The log likelihood is taken to be slope*z - curvature*z²/2, for a standard normal z.
	slope := (above - below) / 2
	curvature := max(-above-below, 0)
	const furthest = 2 // to which that parabola is trusted
	z := min(max(slope/(1+curvature), -furthest), furthest)
	fit.Score += slope*z - (1+curvature)*z*z/2 - math.Log1p(curvature)/2
	fit.Service = fit.Service.Stretched(math.Exp(z*logSD), 1, 0)
	fit.LogSD = math.Hypot(fit.LogSD, logSD/math.Sqrt(1+curvature))
}

// servicesUnder returns a draw of the service times of a queue's observed jobs under a fit, by class. Where
// no job waits they are the responses.
func (s *judge) servicesUnder(queue int, fit *identify.Fit) map[uint16][]float64 {
	f := s.filter(queue)
	services := s.services[scored{queue, fit.Structure}]
	if services == nil || fit.AtLeast > 0 {
		services = f.responses
	}
	byClass := map[uint16][]float64{}
	for i, j := range f.jobs {
		if services[i] >= 0 {
			byClass[j.Class] = append(byClass[j.Class], services[i])
		}
	}
	return byClass
}
