package view

import (
	"cmp"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

const shownTierControls = 3

var (
	speeds = kit.Choices("0.5", "0.5×", "0.8", "0.8×", "", "1×", "1.1", "1.1×", "1.25", "1.25×", "1.5", "1.5×", "2", "2×", "3", "3×", "5", "5×")

	balances = kit.Choices("", "Balanced as now", "random", "Random", "round_robin", "Round robin", "least_busy", "Least busy")
)

// tierControls change each tier. The busiest tiers show at once.
func tierControls(s *state.State) g.Node {
	tiers := state.Tiers(s.Result)
	changes := &s.WhatIf.Changes
	shown, _ := kit.Lead(tiers, shownTierControls)
	first := kit.Largest(tiers, len(shown), func(t state.Tier) float64 { return busy(t.Queues...).share })
	rows := func(leading bool) (nodes g.Group) {
		for i, tier := range tiers {
			if slices.Contains(first, i) == leading {
				nodes = append(nodes, tierControl(tier, i, changes))
			}
		}
		return nodes
	}
	traffic := s.WhatIf.Traffic
	return h.Div(h.ID("tier-controls"),
		rows(true),
		g.If(len(first) < len(tiers), kit.LazyDisclosure(s.Open, "more-tiers", words.Counted(len(tiers)-len(first), "more tier"), func() g.Node { return rows(false) })),
		classControls(s),
		kit.ActionButton("link", state.ActionUndoChanges, "Back to as recorded", h.ID("undo-changes"),
			g.If(!changes.Any() && traffic == state.Traffic{Factor: "1"}, h.Aria("disabled", "true"))),
	)
}

func tierControl(t state.Tier, index int, changes *state.Changes) g.Node {
	fewest, most, atLeast := t.Servers()
	servers := cmp.Or(words.Interval(strconv.Itoa(fewest), strconv.Itoa(most), ""), strconv.Itoa(most))
	if atLeast {
		servers = "≥" + strconv.Itoa(fewest)
	} else if most == 0 {
		servers = "∞"
	}
	control := func(key, title string) changeField {
		name := state.ChangeField(key, index)
		return changeField{name, title, title + " at " + t.Name, changes.ByField[name]}
	}
	replicas := control(state.KeyReplicas, "Replicas")
	balance := control(state.KeyBalance, "Balancing")
	speed := control(state.KeySpeed, "Speed")
	return h.Div(h.ID("tier-control-"+strconv.Itoa(index)), h.Class("tier-control"),
		h.Strong(g.Text(t.Name)),
		balance.chooser(balances, g.If(len(t.Queues) == 1 && replicas.value == "" && balance.value == "", h.Disabled())),
		replicas.stepper(strconv.Itoa(len(t.Queues))),
		control(state.KeyServers, "Servers each").stepper(servers),
		speed.titled(speed.chooser(speeds)),
	)
}

// A changeField is one control of a tier or a class. Its value is empty while it is as recorded.
type changeField struct{ name, title, label, value string }

func (f changeField) attributes() g.Node {
	return g.Group{h.ID(f.name), h.Name(f.name), h.Aria("label", f.label), g.If(f.value != "", h.Class("changed"))}
}

func (f changeField) titled(control g.Node) g.Node {
	return h.Div(h.Small(h.Aria("hidden", "true"), g.Text(f.title)), control)
}

func (f changeField) chooser(choices []kit.Choice, more ...g.Node) g.Node {
	// A saved question may have a value that the list lacks.
	if !slices.ContainsFunc(choices, func(c kit.Choice) bool { return c.Value == f.value }) {
		choices = append(slices.Clip(choices), kit.Choice{Value: f.value, Label: f.value})
	}
	return h.Select(f.attributes(), g.Group(more), kit.Options(choices, f.value))
}

func (f changeField) stepper(recorded string) g.Node {
	button := func(action, sign, word string) g.Node {
		return kit.ActionButton("", action, sign, h.Data("field", f.name), h.Aria("label", f.label+": one "+word))
	}
	return f.titled(h.Div(h.Class("stepper"),
		button(state.ActionFewer, "−", "fewer"),
		h.Input(f.attributes(), h.Type("text"), g.Attr("inputmode", "numeric"), h.Value(f.value), kit.Verbatim(recorded)),
		button(state.ActionMore, "+", "more"),
	))
}
