//go:build js && wasm

package main

import (
	"encoding/base64"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine/study"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

func outcome(r *study.Report, asJSON []byte) g.Node {
	paragraph := func(text string) g.Node { return h.P(g.Text(text)) }
	return kit.Card("study", words.Capital(r.Study), words.Counted(r.Repetitions, "repetition")+". The paper’s own numbers are from other data.",
		h.Div(h.Class("summary"), g.Map(r.About, paragraph), g.Map(r.Warnings, paragraph)),
		g.Map(r.Tables, func(t study.Table) g.Node {
			return h.Div(h.Class("wide"), h.TabIndex("0"), h.Role("group"), h.Aria("label", t.Title),
				kit.NumberTable(t.Title, t.Rows[0], g.Map(t.Rows[1:], func(row []string) g.Node { return kit.NumberRow(row[0], row[1:]...) })),
			)
		}),
		g.Map(r.Figures, func(f study.Figure) g.Node {
			return h.Figure(h.Img(h.Src(dataURL("image/svg+xml", f.SVG)), h.Alt("The study’s figure. The tables above have its numbers.")))
		}),
		h.Div(h.Class("actions"),
			g.Map(r.Figures, func(f study.Figure) g.Node {
				return download("Download the figure", f.Name, dataURL("image/svg+xml", f.SVG))
			}),
			download("Download JSON", r.Study+".json", dataURL("application/json", asJSON)),
		),
	)
}

func download(label, name, url string) g.Node {
	return h.A(h.Class("button"), h.Href(url), h.Download(name), g.Text(label))
}

func dataURL(mediaType string, data []byte) string {
	return "data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(data)
}
