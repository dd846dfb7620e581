package posterior

import "github.com/sojourn/sojourn/engine/internal/trace"

// A Course is the sums over the tasks that entered in each bin.
type Course struct {
	Tasks               []float32 // by bin
	Jobs, Wait, Service []float32 // by queue, and within that by bin
	// Held is laid out as Wait: the time for which servers were held idle during calls.
	// It is nil where no queue holds.
	Held []float32
}

// NewCourse returns a course with no tasks.
func NewCourse(bins Bins, queues int) Course {
	n := queues * bins.Count
	return Course{Tasks: make([]float32, bins.Count), Jobs: make([]float32, n), Wait: make([]float32, n), Service: make([]float32, n)}
}

// AddJob counts a job of a task that entered in a bin.
func (c *Course) AddJob(queue int32, bin int, wait, service float64) {
	i := int(queue)*len(c.Tasks) + bin
	c.Jobs[i]++
	c.Wait[i] += float32(wait)
	c.Service[i] += float32(service)
}

// Add adds another course, times a weight.
func (c *Course) Add(other *Course, weight float32) {
	for _, pair := range [][2][]float32{{c.Tasks, other.Tasks}, {c.Jobs, other.Jobs}, {c.Wait, other.Wait}, {c.Service, other.Service}} {
		for i, x := range pair[1] {
			pair[0][i] += weight * x
		}
	}
}

// Scale multiplies each bin by its factor, if there are any.
func (c *Course) Scale(factors []float32) {
	if factors == nil {
		return
	}
	for _, sums := range [][]float32{c.Tasks, c.Jobs, c.Wait, c.Service} {
		for i := range sums {
			sums[i] *= factors[i%len(factors)]
		}
	}
}

// ObserveCourse sets the bins, and sums the splits of the trace's jobs into the course. Freaks are left out.
func (p *Posterior) ObserveCourse() {
	t := p.Trace
	p.Bins = NewBins(t)
	p.Course = NewCourse(p.Bins, len(t.Queues))
	aside := t.Label(trace.AsideLabel)
	for task := range t.Tasks() {
		if aside.Is(task, trace.Freak) {
			continue
		}
		bin, _ := p.Bins.Of(t.Entry(task))
		p.Course.Tasks[bin]++
		for job := t.Starts[task]; job < t.Starts[task+1]; job++ {
			s := p.Splits(int(job))
			p.Course.AddJob(t.Jobs[job].Queue, bin, s.Wait, s.Service)
		}
	}
}
