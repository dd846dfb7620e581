package state

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

// Its queues are 1 to 3, and so are its classes.
const site = `{"queues": [
	{"name": "app", "discipline": "fcfs", "servers": 4, "service": "gamma", "mean": 0.1768960124119777, "cv": 1.3293130836868232,
	 "priority": [["GET /a, b", "export"]],
	 "classes": {"GET /a, b": {"mean": 0.03130159938700297}, "export": {"service": "lognormal", "mean": 1.459252712867022, "cv": 0.39217924586966457}}},
	{"name": "db", "discipline": "fcfs", "mean": 0.01, "priority": "none", "classes": {"export": {"mean": 0.2}}},
	{"name": "disk", "discipline": "delay", "mean": 0.001}],
 "routes": {"start": ["app"], "app": {"db": 0.123456789, "end": 0.876543211}, "db": ["end"], "disk": ["end"]},
 "classes": [{"name": "GET /a, b", "share": 0.612345678},
             {"name": "export", "share": 0.087654322, "routes": {"db": {"disk": 0.75, "end": 0.25}}},
             {"name": "static", "share": 0.3, "routes": {"start": ["disk"]}}]}`

func classField(class, queue int, key string, route ...int) string {
	return DraftSpot{&DraftQueue{ID: queue}, &DraftClass{ID: class}}.Field(key, route...)
}

func TestClassesFromNothing(t *testing.T) {
	f := exported(t, Event{Type: ActionAddQueue}, Event{Type: ActionAddClass}, Event{Type: ActionAddClass},
		edit(classField(2, 0, "share"), "300%"), edit(classField(2, 1, "mean"), "0.5"),
		edit(queueField(1, "order"), OrderOfPriority), edit(classField(1, 1, "rank"), "7"), edit(classField(2, 0, "name"), " export "))
	if want := []engine.ModelClass{{Name: "class1", Share: 0.25}, {Name: "export", Share: 0.75}}; f.Version != 2 || !reflect.DeepEqual(f.Classes, want) {
		t.Errorf("version %d, classes %+v", f.Version, f.Classes)
	}
	q := f.Queues[0]
	if !reflect.DeepEqual(q.Priority, engine.ModelPriority{{"export"}, {"class1"}}) || !reflect.DeepEqual(q.Classes, map[string]engine.ModelWork{"export": {Mean: 0.5}}) {
		t.Errorf("the queue is %+v", q)
	}
}

func TestARemovedClassLeavesNoMention(t *testing.T) {
	remove := func(class int) Event { return Event{Type: ActionRemoveClass, Field: classField(class, 0, "class")} }
	f := exported(t, loaded(site), remove(1))
	if app := f.Queues[0]; len(app.Classes) != 1 || !reflect.DeepEqual(app.Priority, engine.ModelPriority{{"export"}}) {
		t.Errorf("the queue is %+v", app)
	}
	if want := 0.3 / (0.3 + 0.087654322); math.Abs(f.Classes[1].Share-want) > 1e-12 {
		t.Errorf("the classes are %+v", f.Classes)
	}
	f = exported(t, loaded(site), remove(1), remove(2), remove(3), edit(queueField(2, "order"), ""))
	if f.Version != 1 || f.Classes != nil || f.Queues[0].Priority != nil {
		t.Errorf("with none left: %+v", f)
	}
}

func TestAClassTakesRoutesOfItsOwnAndGivesThemUp(t *testing.T) {
	toggle := func(class, queue int) Event {
		return Event{Type: ActionOwnRoutes, Field: classField(class, queue, "own")}
	}
	f := exported(t, loaded(site), toggle(1, 1), Event{Type: ActionRemoveRoute, Field: classField(1, 1, "to", 1)}, toggle(3, 0))
	if own := f.Classes[0].Routes; !reflect.DeepEqual(own, map[string]engine.ModelWays{"app": {"db": 1}}) || len(f.Routes["app"]) != 2 || f.Classes[2].Routes != nil {
		t.Errorf("the classes are %+v, and the routes %v", f.Classes, f.Routes)
	}
}

func TestRemovingAQueueMendsTheRoutesOfClasses(t *testing.T) {
	f := exported(t, loaded(site), Event{Type: ActionRemoveQueue, Field: queueField(2, "queue")})
	if onward := f.Classes[1].Routes["app"]["disk"]; math.Abs(onward-0.75*0.123456789) > 1e-12 {
		t.Errorf("exports reach the disk with chance %v", onward)
	}
	if f.Routes["app"]["end"] != 1 || f.Classes[0].Routes != nil {
		t.Errorf("the others: %v, %+v", f.Routes, f.Classes[0])
	}
}

func TestTheEditorNamesTheClassThatIsWrong(t *testing.T) {
	for want, events := range map[string][]Event{
		"the share of the class export":                 {edit(classField(2, 0, "share"), "")},
		"at db, for the class export, the mean work":    {edit(classField(2, 2, "mean"), "slow")},
		"at app, the place of export":                   {edit(classField(2, 1, "rank"), "1.5")},
		"at app, no class has a place":                  {edit(classField(1, 1, "rank"), ""), edit(classField(2, 1, "rank"), "")},
		`two classes are named "export"`:                {edit(classField(3, 0, "name"), "export")},
		"only an fcfs queue can have a priority":        {edit(queueField(1, "discipline"), "ps")},
		"at start, for the class static, there is no r": {{Type: ActionRemoveQueue, Field: queueField(3, "queue")}},
	} {
		s, effect := play(append(append([]Event{loaded(site)}, events...), Event{Type: ActionExportDraft})...)
		if !strings.Contains(s.Editor.Problem, want) || len(s.Editor.Draft.Classes) != 3 || effect.Type != "" {
			t.Errorf("problem %q, want %s; effect %+v", s.Editor.Problem, want, effect)
		}
	}
}
