package arrange

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// excerptTasks is enough to tell a pool, and few enough for a search to take a tenth of a second.
const excerptTasks = 5000

// excerpt returns a run of the given tasks: of a long trace, that in which they took longest.
func excerpt(t *trace.Trace, tasks []int32) []int32 {
	const half = excerptTasks / 2
	if len(tasks) <= excerptTasks {
		return tasks
	}
	best, most, previous := 0, 0.0, 0.0
	for first := 0; first+half <= len(tasks); first += half {
		// Roots keep one long request from deciding.
		var took float64
		for _, task := range tasks[first : first+half] {
			took += math.Sqrt(t.Response(int(task)))
		}
		if first > 0 && previous+took > most {
			best = first - half
			most = previous + took
		}
		previous = took
	}
	return tasks[best : best+excerptTasks]
}

// crowdsMet returns, for each of some tasks, how many of them that count were under way as it entered.
func crowdsMet(t *trace.Trace, tasks []int32, counts func(task int32) bool) []float64 {
	crowds := make([]float64, len(tasks))
	var present minheap.Heap[struct{}]
	for i, task := range tasks {
		j := &t.Jobs[task]
		for present.Min() <= j.Arrival {
			present.Pop()
		}
		crowds[i] = float64(present.Len())
		if counts(task) {
			present.Push(j.Departure, struct{}{})
		}
	}
	return crowds
}

// A trend is the regression of a response on the crowd that was met.
type trend struct{ n, x, y, xx, xy, yy float64 }

func (t *trend) add(crowd, response float64) {
	t.n++
	t.x += crowd
	t.y += response
	t.xx += crowd * crowd
	t.xy += crowd * response
	t.yy += response * response
}

// slope returns what each one more in the crowd adds to a response, and its standard error. That is
// +Inf where there is too little to tell.
func (t *trend) slope() (slope, standardError float64) {
	const fewest = 10
	spread := t.xx - t.x*t.x/t.n
	if t.n < fewest || !(spread > 0) {
		return 0, math.Inf(1)
	}
	slope = (t.xy - t.x*t.y/t.n) / spread
	residual := max(t.yy-t.y*t.y/t.n-slope*slope*spread, 1e-18)
	return slope, math.Sqrt(residual / (t.n - 2) / spread)
}

// score is standard normal if responses do not depend on the crowd.
func (t *trend) score() float64 {
	slope, standardError := t.slope()
	return slope / standardError
}

// trends returns one for each group into which some tasks fall.
func trends(t *trace.Trace, tasks []int32, crowds []float64, groups int, groupOf func(task int32) int32) []trend {
	all := make([]trend, groups)
	for i, task := range tasks {
		all[groupOf(task)].add(crowds[i], t.Response(int(task)))
	}
	return all
}

// Scores of trends. A hint only has a likelihood tried, so it may be wrong once in a thousand.
// What is convincing decides by itself, and may be asked of each of some hundred classes.
const hint, convincing = 3, 4.5
