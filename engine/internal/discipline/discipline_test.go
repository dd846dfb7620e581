package discipline

import "testing"

func TestEveryRowIsWholeAndHasItsOwnName(t *testing.T) {
	for _, kind := range All() {
		r := table[kind]
		if parsed, ok := Parse(kind.String()); !ok || parsed != kind {
			t.Errorf("%v is parsed as row %d", kind, parsed)
		}
		if r.newStation == nil || r.invert == nil || (r.arrivalMoved == nil) != (r.departureMoved == nil) {
			t.Errorf("%v lacks a rule", kind)
		}
		if !kind.Unlimited() && (kind.PriorOdds() <= 0 || kind.Phrase() == "") {
			t.Errorf("%v lacks a prior or a phrase", kind)
		}
	}
	if _, ok := Parse("guess"); ok {
		t.Error("an unknown name is parsed")
	}
}
