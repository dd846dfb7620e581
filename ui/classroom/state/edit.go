package state

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/ui/classroom/link"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// The fields of a sandbox's traffic.
const (
	FieldRate  = "rate"
	FieldTasks = "tasks"
	FieldSeed  = "seed"
	FieldHide  = "hide" // percent
)

// Typed is the last edit. Its field shows Text, and every other shows the setup, so only that one can be wrong.
type Typed struct {
	Field, Text string
	Problem     string
}

// Shown is the text of a field whose value in the setup is as given.
func (t Typed) Shown(field, value string) string {
	if t.Field == field {
		return t.Text
	}
	return value
}

// edit tries a change on a copy of the setup, and adopts it if it is valid.
func (b *Sandbox) edit(e Event) Effect {
	b.Typed = Typed{}
	if e.Type == ActionSelect {
		if queue := b.Model.Index(e.Field); queue >= 0 {
			b.Selected = queue
		}
		return Effect{}
	}
	b.Typed = Typed{Field: cmp.Or(e.Field, e.Type), Text: e.Value}
	setup, selected := b.Setup, b.Selected
	var err error
	switch e.Field {
	case FieldRate:
		setup.Rate, err = number(e.Value)
	case FieldTasks:
		setup.Tasks, err = whole(e.Value)
	case FieldSeed:
		setup.Seed, err = whole(e.Value)
	case FieldHide:
		setup.Hide, err = number(e.Value)
		setup.Hide /= 100
	default:
		setup.Model, err = b.Model.Edited(func(n *network.Network) (err error) {
			selected, err = editNetwork(n, b.Selected, e)
			return err
		})
	}
	if err == nil {
		err = setup.CheckSandbox()
	}
	if err != nil {
		b.Typed.Problem = err.Error()
		return Effect{}
	}
	fragment := link.ToSandbox(&setup)
	if fragment == link.ToSandbox(&b.Setup) {
		return Effect{}
	}
	b.Setup = setup
	b.Link = fragment
	b.Selected = selected
	b.forgetFit()
	return Effect{Replace: fragment}
}

func number(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) {
		return 0, errors.New("type a number, such as 8 or 2.5")
	}
	return x, nil
}

func whole(text string) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil {
		return 0, errors.New("type a whole number")
	}
	return n, nil
}
