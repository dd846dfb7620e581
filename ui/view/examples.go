package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

type example struct {
	kind, title, about string
	files              string // under examples/, separated by spaces
}

var exampleList = []example{
	{"Real nginx log", "One slow replica", "Four servers behind a balancer, as the load climbs.", "nginx-replicas.log"},
	{"Real HAProxy log", "A pool fills up", "The log does not give the pool’s size. Sojourn finds it.", "haproxy-pool.log"},
	{"Real OpenTelemetry traces", "Which tier waits?", "A gateway, three app servers and a database.", "otel-three-tier.jsonl"},
	{"Real nginx log", "A hidden bottleneck", "Two of five servers share something that the log never mentions.", "hidden-lock.log"},
	{"Sampled trace", "Mostly unseen", "A sample of a simulated site. The rest is inferred.", "web-sampled.csv web-model.json"},
}

func examples() g.Node {
	return h.Section(h.Class("examples"),
		h.H2(g.Text("No log at hand? Try one of these")),
		h.Div(g.Map(exampleList, func(e example) g.Node {
			return h.Button(h.Type("button"), h.Class("example"), h.Data("example", e.files),
				h.Small(g.Text(e.kind)), h.Strong(g.Text(e.title)), h.Span(g.Text(e.about)),
			)
		})),
	)
}
