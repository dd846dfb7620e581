package trace

import (
	"bufio"
	"io"
	"slices"
	"strconv"
)

// WriteTable writes the trace table. It has a counter column if the trace has
// counters, and a tier column if the queues' names do not imply their tiers. Then comes a column for each of the
// named labels, which is empty where the trace has no value.
func (t *Trace) WriteTable(w io.Writer, labels ...string) error {
	withTiers := !slices.Equal(t.Queues, impliedTiers(t.Queues))
	line := []byte("task,queue,arrival,departure")
	if t.Counters != nil {
		line = append(line, ",counter"...)
	}
	if withTiers {
		line = append(line, ",tier"...)
	}
	var columns []*Label
	for _, name := range labels {
		line = append(line, ","+name...)
		columns = append(columns, t.Label(name))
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
			for _, l := range columns {
				line = append(line, ',')
				if l.Has(i) {
					line = AppendTextCell(line, l.Value(i))
				}
			}
			line = append(line, '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
