package state

import (
	"cmp"
	"slices"
	"strings"
)

// The names of the editor's fields, besides those of [DraftSpot.Field].
const (
	FieldImport            = "import-model"
	FieldSimulatedRate     = "simulated-rate"
	FieldSimulatedEndRate  = "simulated-end-rate"
	FieldSimulatedTasks    = "simulated-tasks"
	FieldSimulatedObserve  = "simulated-observe"
	FieldSimulatedSeed     = "simulated-seed"
	FieldSimulatedSchedule = "simulated-schedule"
)

// An Editor is a model file in the making. It outlives an analysis, since it can start the next.
type Editor struct {
	Draft      Draft
	Simulation Simulation
	// Shown holds what the user opened or closed, as [Analysis.Open] does.
	Shown   map[string]bool
	Busy    bool
	Problem string
}

// update applies an event if it is the editor's.
func (ed *Editor) update(e Event) (effect Effect, mine bool) {
	if !ed.editDraft(e) && !ed.editSimulation(e) {
		switch {
		case e.Type == "toggle" && (e.Field == SectionEditor || strings.HasPrefix(e.Field, draftPrefix)):
			ed.show(e.Field, e.Open)
		case e.Type == "attach" && e.Field == FieldImport:
			effect = Effect{Type: "load-model", File: e.Files[0].ID}
		case e.Type == ActionEditFitted:
			effect = Effect{Type: "load-model"}
		case e.Type == "model-loaded":
			ed.load(e.Field, e.Value)
		case e.Type == ActionExportDraft:
			if text, ok := ed.text(); ok {
				effect = Effect{Type: "save", Name: "model.json", Text: text}
			}
		case e.Type == ActionSimulate:
			effect.Simulate = ed.simulate(cmp.Or(e.Field, "analyse"))
		case e.Type == "simulated":
			ed.Busy = false
		case e.Type == "editor-failed":
			ed.Busy = false
			ed.Problem = e.Failure.String()
		default:
			return Effect{}, false
		}
	}
	effect.Only = SectionEditor
	return effect, true
}

func (ed *Editor) editDraft(e Event) (mine bool) {
	d := &ed.Draft
	spot, key, route := d.locate(e.Field)
	switch {
	case e.Type == ActionAddQueue:
		ed.show(DraftSpot{Queue: d.addQueue()}.Field("queue"), true)
	case e.Type == ActionAddClass:
		ed.show(DraftSpot{&d.Start, d.addClass()}.Field("class"), true)
	case spot.Queue == nil:
		return false
	case e.Type == "edit":
		d.edit(spot, key, route, e.Value)
	case e.Type == ActionRemoveQueue && spot.Queue.ID > 0:
		d.removeQueue(spot.Queue)
	case e.Type == ActionRemoveClass:
		d.removeClass(spot.Class)
	case e.Type == ActionOwnRoutes && spot.Class != nil:
		spot.Class.toggleRoutes(spot.Queue)
	case e.Type == ActionAddRoute:
		d.addRoute(spot)
	case e.Type == ActionRemoveRoute && route >= 0:
		visit := spot.editable()
		visit.Routes = slices.Delete(visit.Routes, route, route+1)
	default:
		return false
	}
	ed.Problem = ""
	return true
}

func (ed *Editor) editSimulation(e Event) (mine bool) {
	m := &ed.Simulation
	switch text := m.text(e.Field); {
	case e.Type == "edit" && text != nil:
		*text = e.Value
	case e.Type == "attach" && e.Field == FieldSimulatedSchedule:
		m.Schedule = &e.Files[0]
	case e.Type == ActionRemoveSimulatedSchedule:
		m.Schedule = nil
	default:
		return false
	}
	ed.Problem = ""
	return true
}

func (ed *Editor) show(id string, open bool) {
	if ed.Shown == nil {
		ed.Shown = map[string]bool{}
	}
	ed.Shown[id] = open
}

// load keeps the draft if the file is no model.
func (ed *Editor) load(name, text string) {
	draft, err := parseDraft(name, text)
	ed.Problem = ""
	if err != nil {
		ed.Problem = err.Error()
		return
	}
	ed.Draft = draft
}

func (ed *Editor) text() (_ string, ok bool) {
	text, err := ed.Draft.Text()
	ed.Problem = ""
	if err != nil {
		ed.Problem = err.Error()
	}
	return text, err == nil
}

func (ed *Editor) simulate(use string) *SimulateRequest {
	text, ok := ed.text()
	if !ok {
		return nil
	}
	request := &SimulateRequest{Use: use, Model: text}
	if err := ed.Simulation.fill(request); err != nil {
		ed.Problem = err.Error()
		return nil
	}
	ed.Busy = true
	return request
}

// useDraft makes the draft the model of the logs on show, or of the next.
func (s *State) useDraft() Effect {
	text, ok := s.Editor.text()
	if !ok {
		return Effect{}
	}
	s.Settings.Model = &File{Name: "the edited model", text: text}
	return s.apply()
}
