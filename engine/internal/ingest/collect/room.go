package collect

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// Admit counts a job or a span that was just read, and is then CheckRoom.
func (c *Collector) Admit(s *source.Source, line int) error {
	c.admitted++
	return c.CheckRoom(s, line)
}

// CheckRoom refuses the files as soon as what is kept of them passes a limit.
func (c *Collector) CheckRoom(s *source.Source, line int) error {
	text := c.TextBytes + c.HeldText
	if !limit.Jobs.Passed(c.admitted) && !limit.Queues.Passed(c.Queues()) && !limit.Names.Passed(text) {
		return nil
	}
	return s.ErrorAt(line, fault.Limit, "%w", cmp.Or(limit.Jobs.Check(c.admitted), limit.Queues.Check(c.Queues()), limit.Names.Check(text)))
}
