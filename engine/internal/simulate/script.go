package simulate

// NoQueue is the queue of a task's own visit, which only calls others.
const NoQueue = -1

// A Visit is a script: what a task does at one queue, and in what order. A network never changes it,
// so one may be run many times, and by several networks at once.
type Visit struct {
	Steps   []Step // in order of their starts
	Queue   int32
	Class   int32   // of the task, if this is the visit that it enters with
	Awaited int32   // the steps that it waits for
	Tail    float32 // from the last of those until its own end
}

// A Step is a job or a call. It starts Lag after so many of its visit's steps are done,
// which covers calls in sequence, all at once, and a few at a time.
type Step struct {
	Callee   *Visit // nil for a job
	After    int32
	Lag      float32
	Job      int32 // a number by which the script's writer knows the job
	Detached bool  // nothing waits for it
}

// Then adds a step that follows all the others, and that the visit waits for.
func (v *Visit) Then(s Step) {
	s.After = v.Awaited
	v.Steps = append(v.Steps, s)
	v.Awaited++
}

// Beside adds a step that starts with the last, and that the visit waits for.
func (v *Visit) Beside(s Step) {
	s.After = v.Steps[len(v.Steps)-1].After
	v.Steps = append(v.Steps, s)
	v.Awaited++
}
