package ingest

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// admit counts a job or a span that was just read, and is then checkRoom.
func (c *collector) admit(s *source, line int) error {
	c.admitted++
	return c.checkRoom(s, line)
}

// checkRoom refuses the files as soon as what is kept of them passes a limit.
func (c *collector) checkRoom(s *source, line int) error {
	text := c.TextBytes + c.heldText
	if !limit.Jobs.Passed(c.admitted) && !limit.Queues.Passed(c.Queues()) && !limit.Names.Passed(text) {
		return nil
	}
	return s.errorAt(line, fault.Limit, "%w", cmp.Or(limit.Jobs.Check(c.admitted), limit.Queues.Check(c.Queues()), limit.Names.Check(text)))
}
