package state

import (
	"strings"

	"github.com/sojourn/sojourn/internal/words"
)

// A DraftNumber is the text of a field. One from a file shows four digits, and keeps the rest until it is edited.
type DraftNumber struct {
	Text  string
	exact float64
}

// numberOf is blank for 0.
func numberOf(x float64) DraftNumber {
	if x == 0 {
		return DraftNumber{}
	}
	return DraftNumber{words.Exact(words.Round(x, 4)), x}
}

func typed(text string) DraftNumber { return DraftNumber{Text: text} }

// Value returns the number, or 0 while the text is no number above 0.
func (n DraftNumber) Value() float64 {
	x, _ := n.optional("")
	return x
}

func (n DraftNumber) optional(rule string) (float64, error) {
	if n.exact > 0 {
		return n.exact, nil
	}
	return optional(n.Text, rule)
}

// percentage may end in a percent sign, and may not be blank.
func (n DraftNumber) percentage(rule string) (float64, error) {
	if n.exact > 0 {
		return n.exact, nil
	}
	return positive(strings.TrimSuffix(strings.TrimSpace(n.Text), "%"), rule)
}

// weight is a percentage, in which one that is being typed counts as none.
func (n DraftNumber) weight() float64 {
	x, _ := n.percentage("")
	return x
}

// averageShare is the share of a newcomer among some that have a total.
func averageShare(total float64, count int) DraftNumber {
	if total == 0 {
		return numberOf(100)
	}
	return typed(numberOf(total / float64(count)).Text)
}
