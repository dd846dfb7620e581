package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/state"
)

type acceptedKind struct{ name, sources string }

var accepted = []acceptedKind{
	{"Access logs", "nginx, Apache, HAProxy, Envoy, AWS, IIS, Caddy, Traefik, Heroku"},
	{"Traces", "OpenTelemetry, Jaeger, Zipkin"},
	{"Load tests", "JMeter, k6"},
	{"Tables", "CSV, JSON Lines, xlsx"},
	{"Saved analyses", ".sojourn"},
}

// dropZone is covered by its file input, so it takes a drop before any script has loaded.
func dropZone(model *state.File) g.Node {
	prompt := "Drop a log here"
	if model != nil {
		prompt = "Now drop the log that " + model.Name + " describes"
	}
	return g.Group{
		h.Label(h.Class("drop-zone picker"),
			h.Strong(g.Text(prompt)),
			h.Span(h.Class("button primary"), g.Text("Choose files")),
			h.Span(h.Class("accepted"), g.Map(accepted, func(kind acceptedKind) g.Node {
				return h.Small(h.B(g.Text(kind.name)), g.Text(" "+kind.sources))
			})),
			logInput(),
		),
		h.P(h.Class("privacy"), g.Text("Your files never leave the browser: the analysis runs on this device.")),
		h.P(h.Class("early"), h.Role("status"), g.Text("Got it. The analysis starts as soon as the page has loaded.")),
	}
}
