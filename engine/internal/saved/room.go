package saved

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// checkRoom holds a saved trace to the limits of one that is read from logs.
func (o *outline) checkRoom() error {
	for _, q := range o.Queues {
		if err := limit.Name.Check(max(len(q.Name), len(q.Tier))); err != nil {
			return err
		}
	}
	for _, c := range o.Counts {
		if c.Tasks > limit.Count.Most() {
			return limit.Count.Refusal(float64(c.Tasks))
		}
	}
	for _, l := range o.Labels {
		if l.Name == trace.ClassLabel && limit.SavedClasses.Passed(len(l.Values)) {
			return limit.SavedClasses.Check(len(l.Values))
		}
	}
	return cmp.Or(limit.Labels.Check(len(o.Labels)), limit.Jobs.Check(o.Tasks), limit.Queues.Check(len(o.Queues)), limit.Intervals.Check(len(o.Counts)))
}

func (b *block) idBytes() (n int) {
	for _, id := range b.ID {
		n += len(id)
	}
	return n
}

// checkRoom returns an error if t cannot take the block, with which its ids would come to idBytes.
func (b *block) checkRoom(t *trace.Trace, idBytes int) error {
	longest := 0
	for _, jobs := range b.Jobs {
		longest = max(longest, int(jobs))
	}
	// A column that is longer than it should be is found out only at the end.
	items := max(len(t.Jobs)+len(b.Queue), len(t.Starts)-1+len(b.Jobs), len(t.IDs)+len(b.ID), len(t.Counters)+len(b.Counter),
		len(t.Responses)+len(b.Response), len(t.Calls)+len(b.Release), len(t.Leeways)+len(b.Log))
	// A span makes up to two jobs: its own, and its caller's next.
	return cmp.Or(limit.Jobs.Check(items), limit.Spans.Check(longest/2), limit.Names.Check(idBytes))
}
