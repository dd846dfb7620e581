package state

import (
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestARoughResultIsExportedButNotBuiltOn(t *testing.T) {
	for _, rough := range []bool{false, true} {
		s := &State{Phase: Running}
		s.Tab = TabWhatIf
		s.Inspection = &engine.Inspection{}
		s.Result = &engine.Result{Inference: "exact", Rough: rough}
		effect := s.Update(Event{Type: "done"})
		if (effect.Forecast == nil) != rough || (effect.Detect == nil) != rough {
			t.Errorf("rough %v: %+v", rough, effect)
		}
		effect = s.Update(Event{Type: ActionDownload, Field: ExportReport})
		if (effect.Type == "report") != rough {
			t.Errorf("rough %v: a report waits only for a forecast and a search, but got %+v", rough, effect)
		}
	}
}
