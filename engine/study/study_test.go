package study

import (
	"context"
	"errors"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestRunRefusesWrongOptions(t *testing.T) {
	for name, repetitions := range map[string]int{"forecast": 1, "diagnosis": -1, "prediction": maxRepetitions + 1} {
		_, err := Run(t.Context(), name, Options{Repetitions: repetitions})
		if _, refused := errors.AsType[*engine.OptionError](err); !refused {
			t.Errorf("%s with %d repetitions: %v", name, repetitions, err)
		}
	}
}

func TestEveryStudyEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range Names() {
		if report, err := Run(ctx, name, Options{}); report != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v, %v", name, report, err)
		}
	}
}
