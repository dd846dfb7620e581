package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// arrangement says which requests used no pool, which queues share one, and who is served first.
func (d *diagnosis) arrangement() (sentences []string) {
	var direct int
	var names []string
	for _, c := range d.Classes {
		if c.Direct {
			direct += c.Tasks
			names = append(names, c.Name)
		}
	}
	if direct > 0 {
		sentences = append(sentences, fmt.Sprintf("These figures leave out %s that never used a pool: %s.", words.Counted(direct, "request"), words.List(names)))
	}
	for q, queue := range d.Model.Queues {
		lines := d.linesAt(q)
		switch {
		case lines != nil && queue.Priority != nil:
			sentences = append(sentences, fmt.Sprintf("The queues %s share one pool, here called %s, which serves %s.",
				words.Series(slices.Concat(lines...)), queue.Name, inTurn(lines)))
		case lines != nil:
			sentences = append(sentences, fmt.Sprintf("The queues %s share one pool, here called %s, which serves them alike.", words.Series(lines[0]), queue.Name))
		case queue.Priority != nil:
			sentences = append(sentences, fmt.Sprintf("%s serves %s.", queue.Name, inTurn(queue.Priority)))
		}
	}
	return sentences
}

// linesAt returns the named queues that a pool serves, by level of priority.
func (d *diagnosis) linesAt(queue int) (levels [][]string) {
	lines, classes := d.Trace.Label(trace.LineLabel), d.Trace.Label(trace.ClassLabel)
	if lines == nil || classes == nil {
		return nil
	}
	ranks := d.Model.Queues[queue].Ranks(classes.Values)
	seen := make([]bool, len(lines.Values))
	for task, line := range lines.Of {
		if line == 0 || seen[line] || int(d.Trace.Path(task)[0].Queue) != queue {
			continue
		}
		seen[line] = true
		rank := 0
		if ranks != nil {
			rank = int(ranks[classes.Of[task]])
		}
		for len(levels) <= rank {
			levels = append(levels, nil)
		}
		levels[rank] = append(levels[rank], lines.Values[line])
	}
	return slices.DeleteFunc(levels, func(level []string) bool { return level == nil })
}

func inTurn(levels [][]string) string {
	var phrases []string
	for _, level := range levels {
		phrases = append(phrases, words.ShortSeries(level))
	}
	phrases[0] += " first"
	return strings.Join(phrases, ", then ")
}

// freaks names the requests that were left out for their length.
func (n *notes) freaks(e *Evidence) {
	for _, f := range e.Freaks {
		n.add(fault.Freak, "", "Request %s took %s at %s, far longer than any other. It is left out of the estimates and the means, which it would move by itself.",
			words.Quoted([]string{f.ID})[0], words.Duration(f.Time), e.Model.Queues[f.Queue].Name)
	}
}
