package saved

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// checkRoom holds a saved trace to the limits of one that is read from logs.
func (o *outline) checkRoom() error {
	err := cmp.Or(limit.Jobs.Check(o.Tasks), limit.Queues.Check(len(o.Queues)), limit.Intervals.Check(len(o.Counts)))
	for i := 0; i < len(o.Queues) && err == nil; i++ {
		err = limit.Name.Check(max(len(o.Queues[i].Name), len(o.Queues[i].Tier)))
	}
	for _, c := range o.Counts {
		if err == nil && c.Tasks > limit.Count.Most() {
			err = limit.Count.Refusal(float64(c.Tasks))
		}
	}
	return err
}

// checkRoom adds the block's ids to idBytes, and returns an error if t cannot take the block.
func (b *block) checkRoom(t *trace.Trace, idBytes *int) error {
	for _, id := range b.ID {
		*idBytes += len(id)
	}
	longest := 0
	for _, jobs := range b.Jobs {
		longest = max(longest, int(jobs))
	}
	// A column that is longer than it should be is found out only at the end.
	items := max(len(t.Jobs)+len(b.Queue), len(t.Starts)-1+len(b.Jobs), len(t.IDs)+len(b.ID), len(t.Counters)+len(b.Counter),
		len(t.Responses)+len(b.Response), len(t.Calls)+len(b.Release), len(t.Leeways)+len(b.Log))
	// A span makes up to two jobs: its own, and its caller's next.
	return cmp.Or(limit.Jobs.Check(items), limit.Spans.Check(longest/2), limit.Names.Check(*idBytes))
}
