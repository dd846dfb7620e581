package kit

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
)

// Field puts a label above a control and a hint below it.
func Field(name, label, hint string, control g.Node) g.Node {
	return h.Div(h.Class("field"), h.Label(h.For(name), g.Text(label)), control, h.Small(h.ID(name+"-hint"), g.Text(hint)))
}

// Named ties a control to its label, its hint and its events.
func Named(name string) g.Node {
	return g.Group{h.ID(name), h.Name(name), h.Aria("describedby", name+"-hint")}
}

// Verbatim keeps the browser from completing or correcting what is typed.
func Verbatim(placeholder string) g.Node {
	return g.Group{h.Placeholder(placeholder), h.AutoComplete("off"), g.Attr("spellcheck", "false"), g.Attr("autocapitalize", "off")}
}

// TextField is a [Field] with a line of text.
func TextField(name, label, value, placeholder, hint string) g.Node {
	return Field(name, label, hint, h.Input(Named(name), h.Type("text"), h.Value(value), Verbatim(placeholder)))
}

// Submitted is a text input with the button that submits its form.
func Submitted(name, value, placeholder, button string, before ...g.Node) g.Node {
	return h.Div(h.Class("chosen"), g.Group(before),
		h.Input(Named(name), h.Type("text"), h.Value(value), Verbatim(placeholder)),
		h.Button(h.Type("submit"), h.Class("button"), g.Text(button)),
	)
}

// A Choice is one of a list.
type Choice struct{ Value, Label string }

// Choices takes a value and then its label, for each.
func Choices(valuesAndLabels ...string) (choices []Choice) {
	for pair := range slices.Chunk(valuesAndLabels, 2) {
		choices = append(choices, Choice{pair[0], pair[1]})
	}
	return choices
}

// SelectField is a [Field] with a list to choose from.
func SelectField(name, label, value string, choices []Choice, hint string) g.Node {
	return Field(name, label, hint, h.Select(Named(name), Options(choices, value)))
}

// Options fills a <select>.
func Options(choices []Choice, selected string) g.Node {
	return g.Map(choices, func(c Choice) g.Node {
		return h.Option(h.Value(c.Value), g.If(c.Value == selected, h.Selected()), g.Text(c.Label))
	})
}

// Problem says why a form was refused.
func Problem(text string) g.Node {
	if text == "" {
		return nil
	}
	return h.P(h.Class("problem"), h.Role("alert"), g.Text(words.Capital(text)+"."))
}
