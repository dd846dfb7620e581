package diagnose

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// stableForecast is of the recorded 10 requests a second, at half of db1's capacity.
func stableForecast() *Forecast {
	return &Forecast{
		Question: predict.Question{Load: 1},
		Limits: &predict.Limits{Rate: 10, PeakRate: 10, Capacity: new(about(20)), Queues: []predict.QueueLimit{
			{Name: "db1", Tier: "db", Servers: 2, First: 1}, {Name: "db2", Tier: "db", Servers: 2},
		}},
		Response: &predict.Response{Metrics: [4]stats.Summary{about(0.1), about(0.08), about(0.3), about(0.5)}},
		Target:   Target{"p95", 0.2},
	}
}

func TestAForecastsSentences(t *testing.T) {
	schedule := make([]trace.Interval, 1)
	for want, change := range map[string]func(*Forecast){
		"At the recorded load (10.0 requests a second), the mean request takes 100 ms (90 to 110 ms), and 95% take under 300 ms (270 to 330 ms). " +
			"The capacity is 20.0 (18.0 to 22.0) requests a second, and db1 saturates first.": func(*Forecast) {},

		"At 2.5 times the recorded load (10.0 requests a second), with the changes, the mean": func(f *Forecast) {
			f.Question = predict.Question{Load: 2.5, Changes: []string{"db.speed=2"}}
		},
		"At a steady 10.0 requests a second, the mean":               func(f *Forecast) { f.Question.Rate = 10 },
		"(10.0 requests a second, and 15.0 at the peak)":             func(f *Forecast) { f.Limits.PeakRate = 15 },
		"it is 20% likely that this load is past capacity":           func(f *Forecast) { f.Limits.Unstable = 0.2 },
		"the system is unstable (over 99% likely): the queue at db1": func(f *Forecast) { f.Limits.Unstable = 1 },
		"On this schedule (10.0 requests a second), the peak is past capacity (80% likely)": func(f *Forecast) {
			f.Question.Schedule = schedule
			f.Limits.Unstable = 0.8
		},
		"It is 20% likely that the peak is past capacity.": func(f *Forecast) {
			f.Question.Schedule = schedule
			f.Limits.Unstable = 0.2
		},

		"nothing saturates":                            func(f *Forecast) { f.Limits.Capacity = nil },
		"db1 is the likeliest to saturate first (60%)": func(f *Forecast) { f.Limits.Queues[0].First = 0.6 },
		"db saturates first, most likely at db1 (60%)": func(f *Forecast) {
			f.Limits.Queues[0].First = 0.6
			f.Limits.Queues[1].First = 0.4
		},
		"pool sizes that the log does not show. The capacity is only bounded from below: at least 8.00 requests a second. The pool at db never filled": func(f *Forecast) {
			f.Limits.AtLeast = 8
			f.Limits.Unstable = 0.2
			f.Limits.Queues[1].Limiting = true
		},

		"To keep the p95 under 200 ms, add 3 servers: 3 at db2 (making 5). It is then 100 ms": func(f *Forecast) {
			f.Sizing = &predict.Sizing{Met: true, Added: []int{0, 3}, Response: about(0.1)}
		},
		"No added server is needed to keep the p95 under 200 ms (95% likely)": func(f *Forecast) { f.Sizing = &predict.Sizing{Met: true, Probability: 0.95} },
		"takes more servers than the search tries":                            func(f *Forecast) { f.Sizing = &predict.Sizing{Probability: 1} },
		"with no waiting at all it is 300 ms":                                 func(f *Forecast) { f.Sizing = &predict.Sizing{Response: about(0.3)} },
	} {
		f := stableForecast()
		change(f)
		wantSaid(t, f.Summary(), want)
	}
}

func TestEachLimitOfAForecastHasItsNote(t *testing.T) {
	for _, c := range []struct {
		note, phrase string
		change       func(*Forecast, *Grounds)
	}{
		{"record_mismatch --from", "a mean of 2.0 s, and the log 100 ms", func(_ *Forecast, g *Grounds) { g.Mismatch = &predict.Mismatch{Mean: 2} }},
		{"record_mismatch --from", "itself past the fitted capacity", func(_ *Forecast, g *Grounds) { g.Mismatch = &predict.Mismatch{} }},
		{"few_requests", "too few requests (40)", func(_ *Forecast, g *Grounds) { g.Tasks = 40 }},
		{"unfilled_pool --set", "from below: db.", func(f *Forecast, _ *Grounds) { f.Limits.Queues[1].Unfilled = true }},
		{"misfit", "fits db1 poorly", func(_ *Forecast, g *Grounds) { g.Misfits = []string{"db1"} }},
		{"changed_replicas --from", "Some replicas of db", func(_ *Forecast, g *Grounds) { g.Transient = []string{"db"} }},
		{"random_arrivals", "taken to be random", func(_ *Forecast, g *Grounds) { g.Sampled = true }},
		{"regular_arrivals --rate", "more evenly than at random", func(f *Forecast, _ *Grounds) { f.Limits.Arrivals = "regular" }},
		{"excerpt --schedule", "The schedule is long", func(f *Forecast, _ *Grounds) { f.Question.Schedule = make([]trace.Interval, 1) }},
		{"stopped", "stopped early", func(_ *Forecast, g *Grounds) { g.Stopped = true }},
		{"question --set", "How many?", func(_ *Forecast, g *Grounds) {
			g.FitNotes = []fault.Note{{Code: fault.Question, Text: "How many?", Option: "set"}}
		}},
	} {
		f := stableForecast()
		g := Grounds{Tasks: 1000, RecordedMean: 0.1, Kept: 0.5}
		wantNotes(t, f.Notes(g))
		c.change(f, &g)
		wantSaid(t, wantNotes(t, f.Notes(g), c.note), c.phrase)
	}
}
