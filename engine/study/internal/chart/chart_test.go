package chart

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestStackPilesLayers(t *testing.T) {
	x := []float64{0, 1}
	layers := Stack(Series{X: x, Y: []float64{1, 2}}, Series{X: x, Y: []float64{10, 20}})
	if top := layers[1]; !slices.Equal(top.Base, []float64{1, 2}) || !slices.Equal(top.Y, []float64{11, 22}) {
		t.Errorf("the top layer spans %v to %v", top.Base, top.Y)
	}
}

func TestFigureIsWellFormedAndNamesEachSeriesOnce(t *testing.T) {
	curve := []Series{{Name: "A & B", Color: Indigo, X: []float64{0, 0.1, 1}, Y: []float64{0, 0.8, 1}}}
	svg, err := ROC([]string{"Left", "Right"}, [][]Series{curve, curve}).SVG()
	if err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(svg, new(struct{})); err != nil {
		t.Error(err)
	}
	for text, want := range map[string]int{">A &amp; B<": 1, ">Right<": 1, ">Detection rate<": 2, "font-family:Liberation": 0} {
		if got := strings.Count(string(svg), text); got != want {
			t.Errorf("%q occurs %d times, want %d", text, got, want)
		}
	}
}

func TestFigureRefusesValuesThatAreNotFinite(t *testing.T) {
	if _, err := ROC([]string{""}, [][]Series{{{X: []float64{0}, Y: []float64{math.NaN()}}}}).SVG(); err == nil {
		t.Error("NaN was drawn")
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, span := range map[string][2]float64{"0 0.2 0.4 0.6 0.8 1": {0, 1}, "0 100 200": {-3, 284}, "360 380 400 420 440": {352, 448}} {
		var labels []string
		for _, tick := range roundTicks(span[0], span[1]) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("ticks of %v: %s, want %s", span, got, want)
		}
	}
}
