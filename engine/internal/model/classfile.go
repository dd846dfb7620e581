package model

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// noneName states that a queue serves in order of arrival.
const noneName = "none"

// A FileClass is one class of a model file.
type FileClass struct {
	Name   string          `json:"name"`
	Share  float64         `json:"share"`
	Routes map[string]Ways `json:"routes,omitempty"` // only from where they differ from the model's
}

// FileWork is the service of one class at one queue.
type FileWork struct {
	Service string  `json:"service,omitempty"`
	Mean    float64 `json:"mean,omitempty"`
	CV      float64 `json:"cv,omitempty"`
}

// FilePriority lists levels of classes, the first served first. One that is empty but not nil states
// the order of arrival.
type FilePriority [][]string

// MarshalJSON writes a level of one class as its name.
func (p FilePriority) MarshalJSON() ([]byte, error) {
	if len(p) == 0 {
		return json.Marshal(noneName)
	}
	levels := make([]any, len(p))
	for i, level := range p {
		levels[i] = level
		if len(level) == 1 {
			levels[i] = level[0]
		}
	}
	return json.Marshal(levels)
}

// UnmarshalJSON reads "none", "auto", or a list of names and of lists of names.
func (p *FilePriority) UnmarshalJSON(data []byte) error {
	wrongForm := errors.New(`priority is "none", or a list of classes in which those of one level form a list, such as ["a", ["b", "c"]]`)
	var levels []json.RawMessage
	switch word := strings.ToLower(readFact(data)); {
	case word == "" || word == autoName:
		return nil
	case word != noneName && json.Unmarshal(data, &levels) != nil:
		return wrongForm
	}
	*p = FilePriority{}
	for _, written := range levels {
		level := []string{""}
		if json.Unmarshal(written, &level[0]) != nil && json.Unmarshal(written, &level) != nil {
			return wrongForm
		}
		*p = append(*p, level)
	}
	return nil
}

// setPriority stores levels as a file has them, or returns what is wrong with them.
func (q *Queue) setPriority(levels FilePriority) (cause string) {
	q.Priority = nil
	q.Unranked = levels != nil && len(levels) == 0
	seen := map[string]bool{}
	for _, level := range levels {
		if len(level) == 0 || slices.Contains(level, "") {
			return "priority has a level or a class with no name"
		}
		for _, class := range level {
			if seen[class] {
				return fmt.Sprintf("priority names the class %q twice", class)
			}
			seen[class] = true
		}
		q.Priority = append(q.Priority, slices.Clone(level))
	}
	return ""
}

// readPriority reads the value of a fact: auto, none, or classes with commas between them.
func readPriority(value string) (levels FilePriority) {
	switch strings.ToLower(value) {
	case autoName:
		return nil
	case noneName:
		return FilePriority{}
	}
	for class := range strings.SplitSeq(value, ",") {
		levels = append(levels, []string{strings.TrimSpace(class)})
	}
	return levels
}

func (q *Queue) priorityToFile() (levels FilePriority) {
	if q.Unranked {
		return FilePriority{}
	}
	for _, level := range q.Priority {
		var names []string
		for _, class := range level {
			names = append(names, ClassName(class))
		}
		levels = append(levels, names)
	}
	return levels
}

func (q *Queue) setWork(byClass map[string]FileWork) error {
	if len(byClass) > 0 {
		q.Work = map[string]Work{}
	}
	for _, class := range slices.Sorted(maps.Keys(byClass)) {
		f := byClass[class]
		var own Queue
		if cause := own.set("service", cmp.Or(f.Service, autoName)); cause != "" {
			return fmt.Errorf("class %q: %s", class, cause)
		}
		if err := checkParameters(cmp.Or(own.Family, q.Family), f.Mean, f.CV); err != nil {
			return fmt.Errorf("class %q: %w", class, err)
		}
		q.Work[class] = Work{own.Family, f.Mean, f.CV}
	}
	return nil
}

func (q *Queue) workToFile() map[string]FileWork {
	if q.Work == nil {
		return nil
	}
	byClass := map[string]FileWork{}
	for class, w := range q.Work {
		f := FileWork{Mean: w.Mean, CV: w.CV}
		if w.Family != service.Auto {
			f.Service = w.Family.String()
		}
		byClass[class] = f
	}
	return byClass
}

// setClasses comes after the queues and the model's routes.
func (m *Model) setClasses(classes []FileClass, places map[string]int32) error {
	if err := limit.ModelClasses.Check(len(classes)); err != nil {
		return err
	}
	known := map[string]bool{}
	var total float64
	for i, f := range classes {
		switch {
		case f.Name == "":
			return fmt.Errorf(`class %d has no "name"`, i+1)
		case known[f.Name]:
			return fmt.Errorf("two classes are named %q", f.Name)
		case !(f.Share > 0):
			return fmt.Errorf(`class %q needs a "share" of the requests above 0`, f.Name)
		}
		routes, err := m.classRoutes(f.Routes, places)
		if err != nil {
			return fmt.Errorf("class %q: %w", f.Name, err)
		}
		m.Classes = append(m.Classes, Class{f.Name, f.Share, routes})
		known[f.Name] = true
		total += f.Share
	}
	if len(classes) > 0 && math.Abs(total-1) > weightTolerance {
		return fmt.Errorf("the shares of the classes add up to %.4g, not 1", total)
	}
	for i := range m.Classes {
		m.Classes[i].Share /= total
	}
	return m.checkMentions(known)
}

// checkMentions reports a class that a queue names and the model does not list. A model with no classes
// may still state a priority, among those of a trace.
func (m *Model) checkMentions(known map[string]bool) error {
	for _, q := range m.Queues {
		mentioned := slices.Sorted(maps.Keys(q.Work))
		if m.Classes != nil {
			mentioned = append(mentioned, slices.Concat(q.Priority...)...)
		}
		for _, class := range mentioned {
			if !known[class] {
				return fmt.Errorf(`queue %q names the class %q, which is not among the model's "classes"`, q.Name, class)
			}
		}
	}
	return nil
}

func (m *Model) classRoutes(byName map[string]Ways, places map[string]int32) (Routes, error) {
	if len(byName) == 0 {
		return nil, nil
	}
	if m.Routes == nil {
		return nil, errors.New(`its routes replace some of the model's, so the model needs "routes" too`)
	}
	own, err := m.readRoutes(byName, places)
	if err != nil {
		return nil, err
	}
	return own, m.checkEnds(m.RoutesOf(&Class{Routes: own}))
}
