package view

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/network"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

const problemID = "edit-problem"

func trafficEditor(b *state.Sandbox) g.Node {
	return h.Div(h.ID("traffic"), h.Class("editor"),
		h.Div(h.Class("fields thirds"),
			numberField(b, state.FieldRate, "Per second", b.Rate),
			numberField(b, state.FieldTasks, "Tasks", float64(b.Tasks)),
			numberField(b, state.FieldSeed, "Seed", float64(b.Seed)),
		),
		routeEditor(b, state.RoutesIn, network.Start, "Tasks enter at"),
		g.If(isTrafficField(b.Typed.Field), editProblem(b)),
	)
}

func isTrafficField(field string) bool {
	return slices.Contains([]string{state.FieldRate, state.FieldTasks, state.FieldSeed}, field) || strings.HasPrefix(field, state.RoutesIn+"-")
}

func queueEditor(b *state.Sandbox) g.Node {
	q := b.Model.Queues[b.Selected]
	distributions := kit.Choices(network.Exponential, "Exponential", "gamma", "Gamma", "lognormal", "Lognormal", "mixture", "Mixture")
	disciplines := kit.Choices("fcfs", "In order (FCFS)", network.RSS, "At random (RSS)", network.PS, "Shared (PS)", network.Delay, "No waiting")
	return h.Div(h.ID("queue"), h.Class("editor"),
		h.Div(h.Class("chips"), h.Role("group"), h.Aria("label", "The queue to edit"),
			g.Map(b.Model.Queues, func(tab network.Queue) g.Node {
				return kit.ActionButton("chip", state.ActionSelect, tab.Name, h.Data("field", tab.Name), h.Aria("pressed", strconv.FormatBool(tab.Name == q.Name)))
			}),
			kit.ActionButton("chip more", state.ActionAdd, "Add a queue", h.ID("add-queue")),
		),
		h.Div(h.Class("fields"),
			labelled(state.FieldName, "Name", textInput(b, state.FieldName, q.Name)),
			numberField(b, state.FieldMean, "Mean work (ms)", 1000*q.Mean),
			selectField(state.FieldDiscipline, "Served", q.Discipline, disciplines),
			fixedUnless(q.Discipline != network.RSS && q.Discipline != network.Delay, b, state.FieldServers, "Servers", float64(q.Servers)),
			selectField(state.FieldService, "Distribution", q.Service, distributions),
			fixedUnless(q.Service != network.Exponential, b, state.FieldCV, "SD over mean", spread(q)),
		),
		routeEditor(b, state.RoutesOut, q.Name, "Then they go to"),
		g.If(!isTrafficField(b.Typed.Field), editProblem(b)),
		h.Div(h.Class("actions"),
			kit.ActionButton("button", state.ActionReplicate, "Add a replica"),
			kit.ActionButton("button", state.ActionRemove, "Remove"),
		),
	)
}

func spread(q network.Queue) float64 {
	if q.Service == network.Exponential {
		return 1
	}
	return q.CV
}

// routeEditor has a checkbox for each place that tasks can go, and a percentage where there is a choice.
func routeEditor(b *state.Sandbox, group, from, legend string) g.Node {
	var routes g.Group
	ways := b.Model.Routes[from]
	for i, to := range b.Model.Destinations() {
		if from == network.Start && to == network.End {
			continue
		}
		takenField, shareField := state.RouteFields(group, i)
		share, taken := ways[to]
		routes = append(routes, h.Div(h.Class("route"),
			h.Label(h.Input(h.ID(takenField), h.Name(takenField), h.Type("checkbox"), g.If(taken, h.Checked())), g.Text(to)),
			g.If(taken && len(ways) > 1, g.Group{
				textInput(b, shareField, words.Significant(100*share), g.Attr("inputmode", "decimal"), h.Aria("label", "Percentage that go to "+to)), g.Text("%"),
			}),
		))
	}
	return h.FieldSet(h.Legend(g.Text(legend)), h.Div(h.Class("chips"), routes))
}

func labelled(field, label string, control g.Node) g.Node {
	return h.Div(h.Class("field"), h.Label(h.For(field), g.Text(label)), control)
}

func selectField(field, label, value string, choices []kit.Choice) g.Node {
	return labelled(field, label, h.Select(h.ID(field), h.Name(field), kit.Options(choices, value)))
}

// numberField has ten digits, which hold any seed and hide the error of a change of unit.
func numberField(b *state.Sandbox, field, label string, value float64) g.Node {
	return labelled(field, label, textInput(b, field, strconv.FormatFloat(value, 'g', 10, 64), g.Attr("inputmode", "decimal")))
}

// fixedUnless keeps a field in its place while another decides its value. 0 stands for no limit.
func fixedUnless(free bool, b *state.Sandbox, field, label string, value float64) g.Node {
	if free {
		return numberField(b, field, label, value)
	}
	text := words.Significant(value)
	if value == 0 {
		text = "no limit"
	}
	return labelled(field, label, textInput(b, field, text, h.Disabled()))
}

func textInput(b *state.Sandbox, field, value string, more ...g.Node) g.Node {
	return h.Input(h.ID(field), h.Name(field), h.Type("text"), h.Value(b.Typed.Shown(field, value)), kit.Verbatim(""), g.Group(more),
		g.If(b.Typed.Field == field && b.Typed.Problem != "", g.Group{h.Aria("invalid", "true"), h.Aria("describedby", problemID)}))
}

func editProblem(b *state.Sandbox) g.Node {
	return g.If(b.Typed.Problem != "", h.Div(h.ID(problemID), kit.Problem(b.Typed.Problem)))
}
