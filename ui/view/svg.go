package view

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"github.com/sojourn/sojourn/ui/layout"
)

func coordinate(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }

func pair(p layout.Point) string { return coordinate(p.X) + "," + coordinate(p.Y) }

func pairs(points []layout.Point) string {
	texts := make([]string, len(points))
	for i, p := range points {
		texts[i] = pair(p)
	}
	return strings.Join(texts, " ")
}

// length sets an attribute in the units of the viewBox.
func length(attribute string, x float64) g.Node { return g.Attr(attribute, coordinate(x)) }

// at sets an attribute to a share of the picture's width or height.
func at(attribute string, share float64) g.Node { return g.Attr(attribute, fixed(100*share, 2)+"%") }

func rectangle(class string, x, y, width, height, radius float64) g.Node {
	return g.El("rect", g.Attr("class", class), length("x", x), length("y", y), length("width", width), length("height", height), length("rx", radius))
}

func label(class string, x, y float64, text string) g.Node {
	return g.El("text", g.Attr("class", class), length("x", x), length("y", y), g.Text(text))
}

func movedTo(x, y float64) g.Node {
	return g.Attr("transform", "translate("+pair(layout.Point{X: x, Y: y})+")")
}

func tooltip(text string) g.Node { return g.El("title", g.Text(text)) }

// shortened drops the middle of a name that is too wide, since replicas differ at the end. SVG cannot do it.
func shortened(name, suffix string, width float64) string {
	const letterWidth = 7.8
	letters, most := []rune(name), max(int(width/letterWidth)-len([]rune(suffix)), 3)
	if len(letters) <= most {
		return name + suffix
	}
	head := (most - 1) / 2
	return string(letters[:head]) + "…" + string(letters[len(letters)-(most-1-head):]) + suffix
}
