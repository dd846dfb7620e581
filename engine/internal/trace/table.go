package trace

import (
	"bufio"
	"io"
	"slices"
	"strconv"
)

// WriteTable writes the trace table. It has a counter column if the trace has
// counters, and a tier column if the queues' names do not imply their tiers.
func (t *Trace) WriteTable(w io.Writer) error {
	withTiers := !slices.Equal(t.Queues, impliedTiers(t.Queues))
	line := []byte("task,queue,arrival,departure")
	if t.Counters != nil {
		line = append(line, ",counter"...)
	}
	if withTiers {
		line = append(line, ",tier"...)
	}
	out := bufio.NewWriterSize(w, 64<<10)
	if _, err := out.Write(append(line, '\n')); err != nil {
		return err
	}
	for i := range t.Tasks() {
		for _, job := range t.Path(i) {
			queue := t.Queues[job.Queue]
			line = AppendTextCell(line[:0], t.ID(i))
			line = AppendTextCell(append(line, ','), queue.Name)
			line = t.AppendTime(append(line, ','), job.Arrival)
			line = t.AppendTime(append(line, ','), job.Departure)
			if t.Counters != nil {
				line = strconv.AppendInt(append(line, ','), t.Counters[i], 10)
			}
			if withTiers {
				line = AppendTextCell(append(line, ','), queue.Tier)
			}
			line = append(line, '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
