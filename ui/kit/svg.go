package kit

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/layout"
)

// Coordinate has one decimal.
func Coordinate(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }

// Pair is a point as SVG writes it.
func Pair(p layout.Point) string { return Coordinate(p.X) + "," + Coordinate(p.Y) }

// Pairs is the points of a polygon or a polyline.
func Pairs(points []layout.Point) string {
	texts := make([]string, len(points))
	for i, p := range points {
		texts[i] = Pair(p)
	}
	return strings.Join(texts, " ")
}

// Length sets an attribute in the units of the viewBox.
func Length(attribute string, x float64) g.Node { return g.Attr(attribute, Coordinate(x)) }

// At sets an attribute to a share of the picture's width or height.
func At(attribute string, share float64) g.Node {
	return g.Attr(attribute, words.Fixed(100*share, 2)+"%")
}

// Rectangle is in the units of the viewBox.
func Rectangle(class string, x, y, width, height, radius float64) g.Node {
	return g.El("rect", g.Attr("class", class), Length("x", x), Length("y", y), Length("width", width), Length("height", height), Length("rx", radius))
}

// Label is text in the units of the viewBox.
func Label(class string, x, y float64, text string) g.Node {
	return g.El("text", g.Attr("class", class), Length("x", x), Length("y", y), g.Text(text))
}

// MovedTo places a group.
func MovedTo(x, y float64) g.Node {
	return g.Attr("transform", "translate("+Pair(layout.Point{X: x, Y: y})+")")
}

// Tooltip shows while the pointer rests on its parent.
func Tooltip(text string) g.Node { return g.El("title", g.Text(text)) }

// Shortened drops the middle of a name that is too wide, since replicas differ at the end. SVG cannot do it.
func Shortened(name, suffix string, width float64) string {
	const letterWidth = 7.8
	letters := []rune(name)
	most := max(int(width/letterWidth)-len([]rune(suffix)), 3)
	if len(letters) <= most {
		return name + suffix
	}
	head := (most - 1) / 2
	return string(letters[:head]) + "…" + string(letters[len(letters)-(most-1-head):]) + suffix
}
