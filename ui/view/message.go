package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// message shows one of the engine's sentences, with a link to the control in place of each flag.
func message(text string) g.Node { return messageAbout("", text) }

// messageAbout shows a note or a failure. It leads to the control of its option, whatever its words are.
func messageAbout(option, text string) g.Node {
	var nodes g.Group
	own := controlFor(option)
	rest, hasStop := strings.CutSuffix(text, ".")
	for rest != "" {
		before, c, after := cutFlag(rest)
		nodes = append(nodes, g.Text(before))
		rest = after
		if c == nil {
			break
		}
		nodes = append(nodes, controlLink(c.field))
		if c.field == state.FieldColumns {
			rest = rolesInWords(rest)
		}
		if c == own {
			own = nil
		}
	}
	if own != nil {
		nodes = append(nodes, g.Text(" (see "), controlLink(own.field), g.Text(")"))
	}
	return orInReport(text, append(nodes, g.If(hasStop, g.Text("."))))
}

// orInReport has a report keep the engine's own words, where the page has controls.
func orInReport(text string, live g.Node) g.Node {
	return g.Group{kit.Live(live), kit.Still(func() g.Node { return g.Text(text) })}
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
		name, text = cutShellWord(rest)
		if name != "NAME" {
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

// cutFlag splits text at its first flag. What is in quotes is the user's own, and has none.
func cutFlag(text string) (before string, c *control, after string) {
	quoted := false
	for i := 0; i < len(text); i++ {
		switch {
		case quoted && text[i] == '\\':
			i++
		case text[i] == '"':
			quoted = !quoted
		case !quoted && strings.HasPrefix(text[i:], "--") && (i == 0 || text[i-1] == ' ' || text[i-1] == '('):
			end := i + strings.IndexAny(text[i:]+" ", " .,:;)")
			if c := controlFor(text[i+len("--") : end]); c != nil {
				return text[:i], c, text[end:]
			}
		}
	}
	return text, nil, ""
}

// refusal says why the engine could not answer. Its reason may start with a name, and may hold flags.
func refusal(reason string) g.Node {
	return g.If(reason != "", h.P(h.Class("problem"), h.Role("alert"), g.Text("No answer: "), message(reason), g.Text(".")))
}
