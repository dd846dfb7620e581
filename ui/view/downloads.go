package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
)

func downloads(problem string) g.Node {
	return kit.Card("downloads", "Take it with you", "The per-request table has the waiting and working time of every request at every queue, in seconds.",
		h.Div(h.Class("actions"),
			downloadButton("jobs", "Download per-request CSV"),
			downloadButton("draws", "Download draws CSV"),
			downloadButton("result", "Download result JSON"),
		),
		g.If(problem != "", h.P(h.Class("problem"), h.Role("alert"), g.Text("The download failed: "+problem))),
	)
}

func downloadButton(what, label string) g.Node {
	return h.Button(h.Type("button"), h.Class("button"), h.Data("download", what), g.Text(label))
}
