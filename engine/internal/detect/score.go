package detect

import "math"

// A score is a log-rank sum, and its variance if nothing is hidden. Scores of different
// jobs add up.
type score struct{ sum, variance float64 }

func (s *score) add(other score) {
	s.sum += other.sum
	s.variance += other.variance
}

func (s score) z() float64 {
	if s.variance < 1e-9 {
		return 0
	}
	return s.sum / math.Sqrt(s.variance)
}

// A tally sums a covariate over a table's trials.
type tally struct{ sum, squares, finished float64 }

func (t *tally) add(x float64, finished bool) {
	t.sum += x
	t.squares += x * x
	if finished {
		t.finished += x
	}
}

// score returns by how much the finishers' covariate falls short of the table's mean,
// with the variance of drawing them at random (Mantel, 1963).
func (t *tally) score(of table) score {
	n := of.trials
	d := of.finished
	return score{t.sum*d/n - t.finished, d * (n - d) / (n * (n - 1)) * (t.squares - t.sum*t.sum/n)}
}

// The orders in which jobs at different queues tend to reach a hidden one.
const (
	byArrival = iota // if a job frees its server, its true start is unseen
	byStart          // if it holds its server
	orders
)

// blocking is, by order, the evidence that jobs finish later while another queue has a
// job that is ahead of them.
type blocking [orders]score

func (b *blocking) add(other blocking) {
	for order := range b {
		b[order].add(other[order])
	}
}

// stageScore is the evidence that a queue's jobs go on to an unlogged stage after freeing
// their server. A job that waited has then done part of its work before the one ahead
// of it was logged as leaving, so it often seems to need next to no service. Steps are
// weighted by the cube of the share of jobs that reach them, which favours the first.
func (s *station) stageScore(jobs []job) (total score) {
	s.eachStep(jobs, func(reaching []job, finished int) {
		weight := math.Pow(float64(len(reaching))/float64(len(jobs)), 3)
		var t tally
		for i := range reaching {
			if s.waited(&reaching[i]) {
				t.add(-weight, i < finished)
			}
		}
		total.add(t.score(table{float64(len(reaching)), float64(finished)}))
	})
	return total
}
