package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

func field(name, label, hint string, control g.Node) g.Node {
	return h.Div(h.Class("field"), h.Label(h.For(name), g.Text(label)), control, h.Small(h.ID(name+"-hint"), g.Text(hint)))
}

// named ties a control to its label, its hint and its events.
func named(name string) g.Node {
	return g.Group{h.ID(name), h.Name(name), h.Aria("describedby", name+"-hint")}
}

func verbatim(placeholder string) g.Node {
	return g.Group{h.Placeholder(placeholder), h.AutoComplete("off"), g.Attr("spellcheck", "false"), g.Attr("autocapitalize", "off")}
}

func textField(name, label, value, placeholder, hint string) g.Node {
	return field(name, label, hint, h.Input(named(name), h.Type("text"), h.Value(value), verbatim(placeholder)))
}

// submitted is a text input with the button that submits its form.
func submitted(name, value, placeholder, button string, before ...g.Node) g.Node {
	return h.Div(h.Class("chosen"), g.Group(before),
		h.Input(named(name), h.Type("text"), h.Value(value), verbatim(placeholder)),
		h.Button(h.Type("submit"), h.Class("button"), g.Text(button)),
	)
}

type choice struct{ value, label string }

func selectField(name, label, value string, choices []choice, hint string) g.Node {
	return field(name, label, hint, h.Select(named(name), options(choices, value)))
}

func options(choices []choice, selected string) g.Node {
	return g.Map(choices, func(c choice) g.Node {
		return h.Option(h.Value(c.value), g.If(c.value == selected, h.Selected()), g.Text(c.label))
	})
}

// problem says why a form was refused.
func problem(text string) g.Node {
	if text == "" {
		return nil
	}
	return h.P(h.Class("problem"), h.Role("alert"), g.Text(capitalised(text)+"."))
}

// refusal says why the engine could not answer. Its reason may start with a name, and may hold flags.
func refusal(reason string) g.Node {
	return g.If(reason != "", h.P(h.Class("problem"), h.Role("alert"), g.Text("No answer: "), message(reason), g.Text(".")))
}
