package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// message shows one of the engine's, with a link to the control in place of each flag.
func message(text string) g.Node { return orInReport(text, linked(text)) }

// orInReport has a report keep the engine's own words, where the page has controls.
func orInReport(text string, live g.Node) g.Node {
	return g.Group{kit.Live(live), kit.Still(func() g.Node { return g.Text(text) })}
}

func linked(text string) g.Node {
	var nodes g.Group
	for {
		before, c, after := cutFlag(text)
		nodes = append(nodes, g.Text(before))
		if c == nil {
			return nodes
		}
		nodes = append(nodes, controlLink(c.field))
		text = after
		if c.field == state.FieldColumns {
			text = rolesInWords(after)
		}
	}
}

func controlLink(field string) g.Node {
	return h.Button(leadsTo(field), h.Class("control-link"), g.Text(labelOf(field)))
}

// rolesInWords rewrites the ROLE=NAME list at the start of text, if there is one.
func rolesInWords(text string) string {
	var roles []string
	for separator := " "; strings.HasPrefix(text, separator); separator = "," {
		role, rest, _ := strings.Cut(text[1:], "=")
		if !slices.Contains(state.Roles, role) {
			break
		}
		var name string
		if name, text = cutShellWord(rest); name != "NAME" {
			role = "“" + name + "” as " + role
		}
		roles = append(roles, role)
	}
	if len(roles) == 0 {
		return text
	}
	return " (" + strings.Join(roles, ", ") + ")" + text
}

// cutShellWord leaves a sentence's full stop with the rest.
func cutShellWord(text string) (word, rest string) {
	if quoted, ok := strings.CutPrefix(text, "'"); ok {
		word, rest, _ = strings.Cut(quoted, "'")
		return word, rest
	}
	word = strings.TrimSuffix(text[:strings.IndexAny(text+" ", " ,;")], ".")
	return word, text[len(word):]
}

// namesControlOf reports whether a message has a flag that belongs to the form.
func namesControlOf(form, text string) bool {
	for {
		_, c, after := cutFlag(text)
		if c == nil || c.form == form {
			return c != nil
		}
		text = after
	}
}

// cutFlag splits text at its first flag. What is in quotes is the user's own, and has none.
func cutFlag(text string) (before string, c *control, after string) {
	quoted := false
	for i := 0; i < len(text); i++ {
		switch {
		case quoted && text[i] == '\\':
			i++
		case text[i] == '"':
			quoted = !quoted
		case !quoted && text[i] == '-' && (i == 0 || text[i-1] == ' ' || text[i-1] == '('):
			for k := range controls {
				rest, ok := strings.CutPrefix(text[i:], controls[k].flag)
				if ok && (rest == "" || strings.IndexByte(" .,:;)", rest[0]) >= 0) {
					return text[:i], &controls[k], rest
				}
			}
		}
	}
	return text, nil, ""
}

// refusal says why the engine could not answer. Its reason may start with a name, and may hold flags.
func refusal(reason string) g.Node {
	return g.If(reason != "", h.P(h.Class("problem"), h.Role("alert"), g.Text("No answer: "), message(reason), g.Text(".")))
}
