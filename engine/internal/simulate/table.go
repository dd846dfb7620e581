package simulate

import (
	"bufio"
	"io"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Wait returns how long a job of the trace waited.
func (t *Truth) Wait(job int) float64 {
	j := &t.Trace.Jobs[job]
	return max(0, j.Departure-j.Arrival-t.Service[job])
}

// WriteTable writes task,queue,arrival,departure,wait,service: a row per job,
// to the nanosecond. The class comes last, if the model has classes.
func (t *Truth) WriteTable(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10)
	header := "task,queue,arrival,departure,wait,service"
	classes := t.Trace.Label(trace.ClassLabel)
	if classes != nil {
		header += "," + trace.ClassLabel
	}
	if _, err := out.WriteString(header + "\n"); err != nil {
		return err
	}
	var line []byte
	for task := range t.Trace.Tasks() {
		for step, j := range t.Trace.Path(task) {
			job := int(t.Trace.Starts[task]) + step
			line = trace.AppendTextCell(line[:0], t.Trace.ID(task))
			line = trace.AppendTextCell(append(line, ','), t.Trace.Queues[j.Queue].Name)
			line = t.Trace.AppendTime(append(line, ','), j.Arrival)
			line = t.Trace.AppendTime(append(line, ','), j.Departure)
			line = strconv.AppendFloat(append(line, ','), t.Wait(job), 'f', 9, 64)
			line = strconv.AppendFloat(append(line, ','), t.Service[job], 'f', 9, 64)
			if classes != nil {
				line = trace.AppendTextCell(append(line, ','), classes.Value(task))
			}
			line = append(line, '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
