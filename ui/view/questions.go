package view

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// questions asks for the facts that would change the answer.
func questions(asked []engine.Question) g.Node {
	if len(asked) == 0 {
		return nil
	}
	var items g.Group
	for i, q := range asked {
		items = append(items, h.Li(h.ID("question-"+strconv.Itoa(i)), orInReport(q.Text, question(q))))
	}
	return h.Section(h.ID("questions"), h.Class("card questions"), h.Aria("labelledby", "questions-title"),
		h.H2(h.ID("questions-title"), g.Text("What the log cannot settle")),
		h.P(h.Class("explanation"),
			g.Text("Your answer would change the numbers."),
			kit.Live(g.Text(" Pick one to copy it to "), controlLink(state.FieldFacts), g.Text(", correct it there, and analyse again.")),
		),
		h.Ul(items),
	)
}

// question turns each run of --set flags into a button that fills in those facts.
func question(q engine.Question) g.Node {
	var nodes g.Group
	text := q.Text
	if end := strings.Index(text, "? "); end >= 0 {
		nodes = g.Group{h.Strong(g.Text(text[:end+1]))}
		text = text[end+1:]
	}
	// The tier is matched whole, since its name may hold spaces.
	flag := " --set " + q.Tier + "."
	for {
		start := strings.Index(text, flag)
		if start < 0 {
			return append(nodes, message(text))
		}
		nodes = append(nodes, message(text[:start+1]))
		text = text[start:]
		var facts []string
		for strings.HasPrefix(text, flag) {
			var setting string
			setting, text = cutShellWord(text[len(flag):])
			facts = append(facts, q.Tier+"."+setting)
		}
		nodes = append(nodes, suggestion(strings.Join(facts, ", ")))
	}
}

func suggestion(facts string) g.Node {
	return h.Button(leadsTo(state.FieldFacts), h.Class("suggestion"), h.Data("facts", facts), g.Text(facts))
}
