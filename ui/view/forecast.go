package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

var stageWords = map[state.Stage]string{state.Asked: "Simulating…", state.Rough: "Rough, refining…"}

// forecast is the what-if panel. Whatever changes its height with the answer lies below the
// controls, so that none moves while it is in use.
func forecast(s *state.State) g.Node {
	if !s.CanBuildOn() {
		return nil
	}
	w := &s.WhatIf
	return kit.Card(state.SectionForecast, "What if…",
		"The fitted system, simulated under another load or with other servers. Beneath each response time are its 90% interval and what it was in the log.",
		h.Data("stage", string(w.Stage)),
		h.Small(h.Class("stage"), kit.Live(g.Text(stageWords[w.Stage])), kit.Still(func() g.Node { return g.If(!w.Forecast.Refined, g.Text("Rough")) })),
		kit.Still(func() g.Node { return h.P(h.Class("verdict"), g.Text(questionInWords(w.Question()))) }),
		outlook(w.Forecast),
		h.Div(h.Class("workbench"),
			kit.Live(h.Div(loadControl(&w.Traffic), tierControls(s), h.Div(h.ID("forecast-problem"), refusal(w.Problem)))),
			curve(w, s.Open),
		),
		classForecasts(s),
		kit.Live(sizing(w), otherTraffic(w, s.Open)),
		kit.Still(func() g.Node { return stillAnswers(w.Forecast) }),
		h.Div(h.ID("forecast-words"), forecastInWords(s)),
	)
}

// questionInWords stands in a report for the controls.
func questionInWords(q state.ForecastRequest) string {
	var text string
	switch {
	case q.Schedule > 0:
		text = "Under a schedule"
	case q.Rate > 0:
		text = "At a steady " + words.PerSecond(q.Rate)
	case q.Load == 1:
		text = "At the recorded traffic"
	default:
		text = "At " + words.Significant(q.Load) + " times the recorded traffic"
	}
	if len(q.Change) > 0 {
		text += ", with " + strings.Join(q.Change, ", ")
	}
	return text + "."
}

// stillAnswers are those that the page shows beside their controls.
func stillAnswers(f *engine.Forecast) g.Node {
	_, sized := cutSizing(f)
	return g.Group{h.Div(h.Class("verdict"), sentences(sized)), g.Iff(len(f.Bins) > 0, func() g.Node { return binsFigure(f.Bins, nil) })}
}

func forecastInWords(s *state.State) g.Node {
	f := s.WhatIf.Forecast
	if f == nil {
		return nil
	}
	summary, _ := cutSizing(f)
	return g.Group{
		h.Div(h.Class("summary"), sentences(summary), ownNotes(f.Notes, s.Result),
			g.If(len(s.Hidden.Found()) > 0, h.P(h.Class("caution"), g.Text(
				"The forecast leaves out the hidden bottleneck, and counts its time as the queues’ own work. More servers there may help less than it says.",
			))),
		),
		kit.LazyDisclosure(s.Open, "forecast-queues", "Queue by queue, at the peak", func() g.Node {
			return kit.NumberTable("With the changes", []string{"Queue", "Servers", "Busy", "90% interval", "Saturates first"}, g.Map(present.ForecastPools(f), queueForecastRow))
		}),
		kit.Live(h.Div(h.Class("actions"), downloadButton(state.ExportForecast, "Download forecast JSON"))),
	}
}

func queueForecastRow(q engine.QueueForecast) g.Node {
	servers := "no limit"
	if q.Servers != nil {
		servers = words.Count(*q.Servers)
	} else if q.ServersAtLeast > 0 {
		servers = "at least " + words.Count(q.ServersAtLeast)
	}
	return kit.NumberRow(q.Name, servers, words.Percent(q.Utilization.Mean), kit.PercentInterval(q.Utilization), words.Probability(q.SaturatesFirst))
}
