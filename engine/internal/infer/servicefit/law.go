package servicefit

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// A Law is the density of one queue's service times, as structures are scored by it. Its
// level may change through the trace, so that a deploy does not pass for queueing, and a
// few jobs may take any time at all.
type Law struct {
	Shape service.Distribution
	// Levels holds each job's level, in order of arrival; 1 on average.
	Levels []float64
	// Scales are the levels times the factors of the jobs' classes.
	Scales []float64
	// Work holds, by class, the mean of the times that were learnt from, over that of the shape. Where classes differ
	// in spread, their factors do not give that.
	Work    []float64
	factors []float64 // by class
	classes []int32   // by job; nil if all are alike

	Penalty float64 // for its parameters, in log likelihood
	// Outliers holds the density of each job's response as an outlier, times their share.
	Outliers []float64

	*service.Table
	families []service.Family // that the shape may have
	share    float64          // of outliers
	floor    float64
}

// NewLaw returns the law that the responses would have if no job waited. Classes may be nil.
func NewLaw(responses []float64, classes []int32, resolution float64) *Law {
	l := &Law{Levels: make([]float64, len(responses)), Scales: make([]float64, len(responses)), classes: classes, families: allFamilies, floor: resolution / 4, share: OutlierShare, Outliers: outliers(responses, resolution)}
	l.Learn(responses)
	return l
}

// Clone returns a law that learns apart from this one.
func (l *Law) Clone() *Law {
	clone := *l
	for _, own := range []*[]float64{&clone.Levels, &clone.Scales, &clone.Work, &clone.factors, &clone.Outliers} {
		*own = slices.Clone(*own)
	}
	return &clone
}

// Learn fits the law to the jobs' service times. Negative ones are unknown.
func (l *Law) Learn(services []float64) {
	var known []float64
	var jobs []int
	var total float64
	for i, s := range services {
		if s >= 0 {
			known = append(known, max(s, l.floor))
			jobs = append(jobs, i)
			total += max(s, l.floor)
		}
	}
	if total == 0 {
		if l.Table != nil {
			return
		}
		known = []float64{1e-9}
		jobs = []int{0}
		total = 1e-9
	}
	l.Penalty = 0
	if l.classes != nil {
		total = l.learnClasses(known, jobs)
	}
	levels := stats.FindLevels(known)
	l.Penalty += stats.LevelPenalty(levels)
	if levels == nil {
		levels = []stats.Level{{End: len(known), Mean: total / float64(len(known))}}
	}
	for _, level := range levels {
		scale := max(level.Mean*float64(len(known))/total, 1e-6)
		for i := level.First; i < level.End; i++ {
			known[i] /= scale
		}
		for i := min(level.First, 1) * jobs[level.First]; i < len(services); i++ {
			l.Levels[i] = scale
		}
	}
	copy(l.Scales, l.Levels)
	for i, class := range l.classes {
		l.Scales[i] *= l.factors[class]
	}
	likeliest := NewScale(known, 4*l.floor).newHistogram(known).robustFit(l.families)
	l.SetShape(likeliest.distribution())
	l.Penalty += float64(l.Shape.Family().Parameters()) * (1 + math.Log(float64(len(services)))/2)
	if l.classes != nil {
		l.learnWork(known, jobs)
	}
}

// learnWork takes the times of some jobs over their scales. One imaginary time of each class is the shape's mean.
func (l *Law) learnWork(times []float64, jobs []int) {
	sums := slices.Repeat([]float64{1}, len(l.factors))
	counts := slices.Clone(sums)
	for i, job := range jobs {
		sums[l.classes[job]] += times[i] / l.Shape.Mean()
		counts[l.classes[job]]++
	}
	l.Work = l.Work[:0]
	for class, factor := range l.factors {
		l.Work = append(l.Work, factor*sums[class]/counts[class])
	}
}

// learnClasses divides the times of some jobs by their classes' factors, and returns the new total.
func (l *Law) learnClasses(times []float64, jobs []int) (total float64) {
	classes := make([]int32, len(jobs))
	for i, job := range jobs {
		classes[i] = l.classes[job]
	}
	scales, penalty := classScales(times, classes, int(slices.Max(l.classes))+1, l.floor)
	l.Penalty = penalty
	l.factors = l.factors[:0]
	for _, scale := range scales {
		l.factors = append(l.factors, scale.factor)
	}
	for i, class := range classes {
		times[i] /= l.factors[class]
		total += times[i]
	}
	return total
}

// Mix returns the mean and the cv of the jobs' Work. The mean service is that mean times the shape's.
func (l *Law) Mix() (mean, cv float64) {
	if l.Work == nil {
		return 1, 0
	}
	var sum, squares float64
	for _, class := range l.classes {
		sum += l.Work[class]
		squares += l.Work[class] * l.Work[class]
	}
	n := float64(len(l.classes))
	return sum / n, math.Sqrt(max(n*squares/(sum*sum)-1, 0))
}

// Mean returns the mean service of all jobs.
func (l *Law) Mean() float64 {
	factor, _ := l.Mix()
	return factor * l.Shape.Mean()
}

// LearnOutliers sets the share of outliers by a step of EM, given the jobs' weights. In a
// clean log it falls to next to none, and stops drawing jobs into impossible places.
func (l *Law) LearnOutliers(weights []float64) {
	const least, most = 0.1, 0.05 // outliers, and their share
	var expected float64
	for i, w := range weights {
		expected += l.Outliers[i] / w
	}
	share := min(max(expected, least)/float64(len(weights)), most)
	for i := range l.Outliers {
		l.Outliers[i] *= share / l.share
	}
	l.share = share
}

// KeepSimple rules out a mixture from now on.
func (l *Law) KeepSimple() { l.families = simpleFamilies }

// SetShape replaces the distribution, and keeps the levels.
func (l *Law) SetShape(d service.Distribution) {
	l.Shape = d
	l.Table = service.NewTable(d)
}

// Weigh returns the density of job i's departure, if it got the given service and its
// discipline adds the given factor. A negative service is impossible.
func (l *Law) Weigh(i int, s, factor float64) float64 {
	if s < 0 {
		return l.Outliers[i]
	}
	return l.Outliers[i] + (1-l.share)*factor*l.Density(max(s, l.floor)/l.Scales[i])/l.Scales[i]
}

// Explains reports whether a job of that weight is likelier served than an outlier.
func (l *Law) Explains(i int, weight float64) bool { return weight > 2*l.Outliers[i] }

// DelayFit returns the fit of a delay, given the law from [NewLaw].
func (l *Law) DelayFit(responses []float64, stated service.Family) identify.Fit {
	f := identify.Fit{Score: -l.Penalty}
	for i, response := range responses {
		f.Score += math.Log(l.Weigh(i, response, 1))
	}
	l.Describe(&f, responses, stated)
	return f
}

// Describe sets a fit's distribution from the jobs' service times, of which negative
// ones are unknown, and the doubt in its mean if they were all observed.
func (l *Law) Describe(f *identify.Fit, services []float64, stated service.Family) {
	known := []float64{}
	for _, s := range services {
		if s >= 0 {
			known = append(known, s)
		}
	}
	if len(known) == 0 {
		known = append(known, l.Shape.Mean())
	}
	f.Service, _ = NewScale(known, 4*l.floor).ChooseDistribution(known, stated)
	// No n times show a cv above √n, though a lognormal that is fitted to a few can have one.
	f.LogSD = min(f.Service.CV()/math.Sqrt(float64(len(known))), 1)
}
