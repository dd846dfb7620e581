package state

import (
	"slices"

	"github.com/sojourn/sojourn/engine"
)

// FieldGroup names the field of the queues to test for a shared bottleneck.
const FieldGroup = "group"

// maxJobsUnasked is the largest log that is searched without being asked.
const maxJobsUnasked = 100_000

// Hidden is the hidden-bottleneck panel. The test of a named group leaves the search's answer alone.
type Hidden struct {
	Search, Test Inquiry
	Group        string // as typed
}

// An Inquiry is one run of the detector. Its zero value has not been started.
type Inquiry struct {
	Running   bool
	Fraction  float64
	Detection *engine.Detection
	Problem   string
}

// A DetectRequest is the module's options for a detection. With no group it is the search.
type DetectRequest struct {
	Group []string `json:"group,omitempty"`
}

// Found returns what the search clearly found, or else the test. Most logs are searched unasked, so a mere
// hint would lead one answer in thirty astray; it shows in the panel alone.
func (h *Hidden) Found() (found []engine.HiddenQueue) {
	for _, d := range []*engine.Detection{h.Search.Detection, h.Test.Detection} {
		if d != nil && len(found) == 0 {
			found = slices.DeleteFunc(slices.Clone(d.Hidden), func(q engine.HiddenQueue) bool { return !q.Clear })
		}
	}
	return found
}

// update applies an event if it is the panel's.
func (h *Hidden) update(e Event) (_ Effect, mine bool) {
	effect := Effect{Only: SectionHidden}
	inquiry := &h.Search
	if e.Field == FieldGroup {
		inquiry = &h.Test
	}
	switch e.Type {
	case "edit":
		if e.Field != FieldGroup {
			return Effect{}, false
		}
		h.Group = e.Value
	case ActionSearch:
		effect.Detect = h.search()
	case ActionTestGroup:
		group := splitList(h.Group)
		if len(group) == 0 {
			h.Test.Problem = "name two or more queues, or a tier"
			break
		}
		h.Test = Inquiry{Running: true}
		return Effect{Detect: &DetectRequest{group}}, true
	case "detecting":
		inquiry.Fraction = e.Fraction
	case "detection", "detection-done":
		inquiry.Detection = e.Detection
		inquiry.Running = e.Type == "detection"
		effect.Only = "" // the findings and the diagram show it too
	case "detection-failed":
		inquiry.Running = false
		inquiry.Problem = e.Failure.String()
	default:
		return Effect{}, false
	}
	return effect, true
}

func (h *Hidden) search() *DetectRequest {
	h.Search = Inquiry{Running: true}
	return &DetectRequest{}
}
