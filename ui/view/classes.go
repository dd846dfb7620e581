package view

import (
	"hash/fnv"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// The rows that show until all are asked for. A table with more classes than shownPooled has a filter.
const shownPooled, shownDirect = 10, 4

var classTitles = map[string]string{
	present.Count: "Count", present.Errors: "Errors", present.P50: "p50", present.P95: "p95", present.P99: "p99",
	present.Work: "Working", present.Wait: "Waiting", present.Pool: "Share of work", present.Caused: "Waiting caused",
}

// classes is the table by endpoint.
func classes(s *state.State) g.Node {
	r := s.Result
	if !present.HasClasses(r) {
		return nil
	}
	t := &s.Classes
	noun := present.ClassNoun(r)
	rows := t.Rows(r)
	pooled, direct := present.Apart(rows)
	firstPooled := leadingClasses(pooled, shownPooled, t.Marked)
	firstDirect := leadingClasses(direct, shownDirect, t.Marked)
	var more g.Node
	if t.All && len(firstPooled)+len(firstDirect) < len(rows) {
		more = allClassesButton("Show fewer")
	} else if hidden := len(rows) - len(firstPooled) - len(firstDirect); hidden > 0 {
		more = allClassesButton("Show " + words.Count(hidden) + " more")
		pooled = firstPooled
		direct = firstDirect
	}
	row := func(c *engine.ClassResult) g.Node { return classRow(r, c, c.Name == t.Marked) }
	return kit.Card(state.SectionClasses, "By "+noun,
		"The percentiles are as logged. Working and waiting are averages, with 90% intervals beneath. Waiting caused is the share of everyone’s waiting that was spent behind these requests.",
		imageButton(state.SectionClasses),
		g.If(len(r.Classes) > shownPooled, kit.Live(classFilter(t.Filter, noun, len(rows), len(r.Classes)))),
		h.Table(h.Class("rows classes"), h.Aria("labelledby", state.SectionClasses+"-title"),
			h.THead(h.Tr(g.Map(classColumns(r), func(column string) g.Node { return classHeading(t, column, noun) }))),
			h.TBody(h.ID("pooled-classes"), g.Map(pooled, row)),
			g.If(len(direct) > 0, h.TBody(h.ID("direct-classes"), directHeading(len(classColumns(r))), g.Map(direct, row))),
		),
		kit.Live(more),
	)
}

// leadingClasses returns the first few, and the marked one wherever it stands.
func leadingClasses(all []*engine.ClassResult, shown int, marked string) []*engine.ClassResult {
	first, rest := kit.Lead(all, shown)
	if i := slices.IndexFunc(rest, func(c *engine.ClassResult) bool { return c.Name == marked }); i >= 0 {
		return append(slices.Clip(first), rest[i])
	}
	return first
}

func allClassesButton(label string) g.Node {
	return h.Div(h.Class("actions"), kit.ActionButton("button", state.ActionAllClasses, label, h.ID("all-classes")))
}

func classFilter(text, noun string, passed, all int) g.Node {
	count := words.Counted(all, noun)
	if passed < all {
		count = words.Count(passed) + " of " + count
	}
	return h.Div(h.Class("field filter"),
		h.Input(kit.Named(state.FieldClassFilter), h.Type("text"), h.Value(text), h.Aria("label", "Filter by name"), kit.Verbatim("Filter by name")),
		h.Small(h.ID(state.FieldClassFilter+"-hint"), h.Role("status"), g.Text(count)),
	)
}

func classColumns(r *engine.Result) []string {
	if len(r.Outcomes) > 0 {
		return present.Columns
	}
	return slices.DeleteFunc(slices.Clone(present.Columns), func(column string) bool { return column == present.Errors })
}

func classHeading(t *state.ClassTable, column, noun string) g.Node {
	title := classTitles[column]
	if column == present.Name {
		title = words.Capital(noun)
	}
	order := "descending"
	if t.Ascending() {
		order = "ascending"
	}
	return h.Th(g.Attr("scope", "col"), h.Data("column", column), g.If(column == t.Column(), h.Aria("sort", order)),
		kit.Live(kit.ActionButton("sort", state.ActionSort, title, h.ID("sort-"+column), h.Data("field", column))),
		kit.Still(func() g.Node { return h.Span(h.Class("sort"), g.Text(title)) }),
	)
}

func directHeading(columns int) g.Node {
	return h.Tr(h.Class("group"), h.Th(g.Attr("scope", "rowgroup"), h.ColSpan(strconv.Itoa(columns)),
		g.Text("Used no pool"),
		h.Small(g.Text("Answered at once, as static files and cache hits are. They neither wait nor keep others waiting.")),
	))
}

// classID stays with a class as the rows change places, and is a valid id whatever the name.
func classID(name string) string {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return "class-" + strconv.FormatUint(hash.Sum64(), 36)
}

func classRow(r *engine.Result, c *engine.ClassResult, marked bool) g.Node {
	cell := func(column string, contents ...g.Node) g.Node {
		return h.Td(h.Class("number"), h.Data("column", column), h.Data("title", classTitles[column]), g.Group(contents))
	}
	logged := func(column string, seconds float64) g.Node { return cell(column, g.Text(words.Figure(seconds))) }
	estimated := func(column string, e engine.Estimate) g.Node {
		return cell(column, g.Text(words.Figure(e.Mean)), h.Small(g.Text(kit.DurationInterval(e))))
	}
	share := func(column, colour string, part float64) g.Node {
		return cell(column, g.Text(words.Percent(part)), h.Div(h.Class("bar"), h.Aria("hidden", "true"), barPart(colour, part, 1)))
	}
	var errors g.Node
	if failed := present.Failed(c.Outcomes); failed > 0 {
		errors = cell(present.Errors, h.Strong(h.Class("failed"), g.Text(words.Count(failed))), h.Small(g.Text(errorRate(failed, c.Requests))))
	} else if len(r.Outcomes) > 0 {
		errors = cell(present.Errors, g.Text("0"))
	}
	inferred := h.Td(h.Class("none"), h.ColSpan("4"))
	if !c.Direct {
		inferred = g.Group{
			estimated(present.Work, c.Service), estimated(present.Wait, c.Wait),
			share(present.Pool, "working", c.BusyShare), share(present.Caused, "waiting", c.CausedWaitShare),
		}
	}
	return h.Tr(h.ID(classID(c.Name)), h.TabIndex("-1"), g.If(marked, h.Class("marked")),
		h.Th(g.Attr("scope", "row"), h.Span(g.If(!c.Direct && len(r.Timeline.Classes) > 0, h.Class("key "+classColour(&r.Timeline, c.Name))), g.Text(c.Name))),
		cell(present.Count, g.Text(words.Count(c.Requests))), errors,
		logged(present.P50, c.Response.P50), logged(present.P95, c.Response.P95), logged(present.P99, c.Response.P99),
		inferred,
	)
}

func errorRate(failed, requests int) string {
	if rate := kit.Ratio(float64(failed), float64(requests)); isNoticeable(rate, 1) {
		return words.Percent(rate)
	}
	return "<1%"
}

// classLink leads to a class's row, if the table has one.
func classLink(r *engine.Result, name string) g.Node {
	if !present.HasClasses(r) || !slices.ContainsFunc(r.Classes, func(c engine.ClassResult) bool { return c.Name == name }) {
		return nil
	}
	const label = "Show in the table"
	about := h.Aria("label", label+": "+name)
	return g.Group{
		g.Text(" "),
		kit.Live(kit.ActionButton("link", state.ActionMarkClass, label, about, h.Data("field", name), h.Data("control", classID(name)))),
		kit.Still(func() g.Node { return h.A(h.Class("link"), h.Href("#"+classID(name)), about, g.Text(label)) }),
	}
}
