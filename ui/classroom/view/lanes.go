package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/kit"
)

// In rem. Lanes get thinner where a row, or all together, would be taller than this.
const laneHeight, tallestRow, tallestPicture = 0.55, 9, 32

// lanes draws each job as a bar from its arrival to its departure.
func lanes(id string, e *lab.Excerpt, open map[string]bool) g.Node {
	span := e.Until - e.From
	title, scale := axisUnit("Time", exercise.Seconds, span)
	var grid, labels, rows g.Group
	for _, tick := range kit.NewAxis(span, scale).Ticks {
		if x := tick / scale / span; x <= 1 {
			grid = append(grid, kit.Upright("grid", x))
			labels = append(labels, kit.FootLabel(x, words.Significant(tick)))
		}
	}
	height := h.Style("height:" + words.Fixed(min(laneHeight*float64(e.Lanes), tallestRow, tallestPicture/float64(len(e.Rows))), 2) + "rem")
	for row, name := range e.Rows {
		rows = append(rows, h.Small(g.Text(name)), h.SVG(height, grid, g.If(row == len(e.Rows)-1, labels),
			g.Map(jobsOf(e, row), func(j engine.Job) g.Node { return jobBar(e, j) })))
	}
	return g.Group{
		laneKeys(e),
		h.Div(h.Class("lanes"), h.Role("img"), h.Aria("label", words.Counted(len(e.Jobs), "job")+", each a bar from its arrival to its departure; the numbers follow"),
			rows, h.Small(h.Class("across"), g.Text(title))),
		kit.LazyDisclosure(open, id+"-numbers", "The numbers", func() g.Node { return laneTables(e) }),
	}
}

func jobsOf(e *lab.Excerpt, row int) []engine.Job {
	return slices.DeleteFunc(slices.Clone(e.Jobs), func(j engine.Job) bool { return j.Queue != row })
}

func laneKeys(e *lab.Excerpt) g.Node {
	if len(e.Jobs) == 0 || e.Jobs[0].Service == lab.Unsplit {
		return keys(kit.Key("unsplit", "a job in the log, from arrival to departure"))
	}
	waiting := "waiting"
	if e.Shared {
		waiting = "waiting, or time lost to sharing"
	}
	return keys(kit.Key("waiting", waiting), kit.Key("working", "working"),
		g.If(slices.ContainsFunc(e.Jobs, func(j engine.Job) bool { return j.Hidden }), g.Group{kit.Key("logged", "thick: in the log"), kit.Key("unlogged", "thin: hidden")}))
}

func jobBar(e *lab.Excerpt, j engine.Job) g.Node {
	across := func(time float64) float64 { return min(max((time-e.From)/(e.Until-e.From), 0), 1) }
	class := "job"
	thickness := 0.88
	about := "Task " + strconv.Itoa(j.Task+1)
	if j.Hidden {
		class = "job unseen"
		thickness = 0.4
		about += " (hidden)"
	}
	lane := float64(((j.Task-e.FirstTask)%e.Lanes + e.Lanes) % e.Lanes) // a slower case may still hold earlier tasks
	part := func(class string, from, until float64) g.Node {
		// The shortest job still shows, but a wait that is only rounding does not.
		return g.If(from < e.Until && until > e.From && (class != "waiting" || across(until)-across(from) > 1e-5), g.El("rect", h.Class(class), kit.At("x", across(from)), kit.At("width", max(across(until)-across(from), 0.002)),
			kit.At("y", (lane+(1-thickness)/2)/float64(e.Lanes)), kit.At("height", thickness/float64(e.Lanes))))
	}
	if j.Service == lab.Unsplit {
		return g.El("g", h.Class(class), kit.Tooltip(about+": "+words.Figure(j.Departure-j.Arrival)), part("unsplit", j.Arrival, j.Departure))
	}
	begins := j.Departure - j.Service
	return g.El("g", h.Class(class), kit.Tooltip(about+": "+words.Figure(begins-j.Arrival)+" waiting, "+words.Figure(j.Service)+" working"),
		part("waiting", j.Arrival, begins), part("working", begins, j.Departure))
}

// laneTables sums each row up, since a table of every job could not be followed while the draws play.
func laneTables(e *lab.Excerpt) g.Node {
	var rows g.Group
	for row, name := range e.Rows {
		jobs := jobsOf(e, row)
		var stay, service float64
		hidden := 0
		for _, j := range jobs {
			stay += (j.Departure - j.Arrival) / float64(len(jobs))
			service += j.Service / float64(len(jobs))
			if j.Hidden {
				hidden++
			}
		}
		waiting := words.Figure(stay - service)
		working := words.Figure(service)
		if service < 0 {
			waiting, working = "unknown", "unknown"
		}
		rows = append(rows, kit.NumberRow(name, words.Count(len(jobs)), words.Count(hidden), words.Figure(stay), waiting, working))
	}
	return kit.NumberTable("The jobs in the picture, and their mean times", []string{"Row", "Jobs", "Hidden", "Stay", "Waiting", "Working"}, rows)
}
