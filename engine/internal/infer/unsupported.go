package infer

import (
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// CheckDisciplines returns an error that names the first stated discipline for which a path has no kernel.
// The data, such as "a sample", say what kind of trace takes that path.
func CheckDisciplines(m *model.Model, knows func(discipline.Kind) bool, data string) error {
	for _, q := range m.Queues {
		if q.Discipline != discipline.Auto && !knows(q.Discipline) {
			return fault.About("set", fault.NewInput(fault.Unsupported,
				"queue %q: the discipline %s cannot be fitted to %s; state another, or fit a complete trace with precise times", q.Name, q.Discipline, data))
		}
	}
	return nil
}
