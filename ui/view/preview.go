package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// maxPreviewColumns bounds the cost of a render, which every update repeats.
const maxPreviewColumns = 100

// preview shows the start of a log: as a table where its columns take roles, and else as lines.
func preview(s *state.State) g.Node {
	p := s.Preview
	title, hint := "First lines", ""
	content := h.Pre(g.Text(strings.Join(p.Lines, "\n")))
	if s.MapsColumns() {
		title = labelOf(state.FieldColumns)
		content = previewTable(s)
		hint = "Choose two of arrival (start), departure (end) and duration. Queue is the server, tier its service, task the request’s id, and class its endpoint or type."
		if len(p.Columns) > maxPreviewColumns {
			hint += " Only the first " + words.Count(maxPreviewColumns) + " columns are shown."
		}
	}
	return h.Div(h.Class("field preview"),
		h.P(h.ID("preview-title"), h.Strong(g.Text(title)), g.Text(" "), h.Small(g.Text(p.File))),
		h.Div(h.ID(state.FieldColumns), h.Class("scroller"), h.TabIndex("0"), h.Role("group"), h.Aria("labelledby", "preview-title"), content),
		g.If(hint != "", h.Small(g.Text(hint))),
	)
}

func previewTable(s *state.State) g.Node {
	p := s.Preview
	shown := min(len(p.Columns), maxPreviewColumns)
	var choosers, names g.Group
	for i, name := range p.Columns[:shown] {
		// A role finds its column by name, so it cannot go to a blank, a repeat or the name that means none.
		hasOwnName := strings.TrimSpace(name) != "" && name != state.NoColumn && slices.Index(p.Columns, name) == i
		choosers = append(choosers, h.Td(g.If(hasOwnName, roleChooser(i, name, s.RoleOf(name)))))
		names = append(names, h.Th(g.Attr("scope", "col"), g.Text(name)))
	}
	return h.Table(
		h.THead(h.Tr(choosers), h.Tr(names)),
		h.TBody(g.Map(p.Rows, func(row []string) g.Node {
			return h.Tr(g.Map(row[:shown], func(cell string) g.Node { return h.Td(g.Text(cell)) }))
		})),
	)
}

func roleChooser(index int, column, role string) g.Node {
	choices := kit.Choices("", "–")
	for _, role := range state.Roles {
		choices = append(choices, kit.Choice{Value: role, Label: role})
	}
	name := state.RoleField(index)
	return h.Select(h.ID(name), h.Name(name), h.Aria("label", "Role of "+column), g.If(role != "", h.Class("assigned")), kit.Options(choices, role))
}
