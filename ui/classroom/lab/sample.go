package lab

import (
	"slices"

	"github.com/sojourn/sojourn/engine"
)

// shownLogged is how many tasks of the log the picture is to have, if they fit.
const shownLogged = 8

// sample reads a sampled log twice: as if it were complete, and allowing for the hidden tasks.
func (t *trial) sample() error {
	w, err := simulate(&t.Setup, 0)
	if err != nil {
		return err
	}
	queue := t.Model.Index(t.Queue)
	log := observed(w.jobs)
	lanes := w.opening(log[min(int(shownLogged*t.Model.JobsPerTask()), len(log)-1)].Task + 1)
	lanes.Rows = []string{t.Queue}
	lanes.Jobs = slices.DeleteFunc(lanes.Jobs, func(j engine.Job) bool { return j.Queue != queue })
	for i := range lanes.Jobs {
		lanes.Jobs[i].Queue = 0
	}
	t.present(Figure{Title: "The start of the log", Lanes: lanes.Logged()})

	naiveResult, err := w.fitAsComplete(log)
	if err != nil {
		return err
	}
	at, err := queueIn(naiveResult, t.Queue)
	if err != nil {
		return err
	}
	naive := naiveResult.Queues[at]
	run, err := w.fit(engine.FitOptions{Sweeps: t.Sweeps}, t.Sweeps+1, t.progress(0, 1), nil)
	if err != nil {
		return err
	}
	if at, err = queueIn(run.Result(), t.Queue); err != nil {
		return err
	}
	inferred := run.Result().Queues[at]
	truth := w.loads()[queue]

	bars := []Bar{
		{"The truth", truth.Wait, truth.Service},
		{"The sample, read as complete", naive.MeanWait.Mean, naive.MeanService.Mean},
		{"The sample, with hidden tasks inferred", inferred.MeanWait.Mean, inferred.MeanService.Mean},
	}
	for i, subject := range []string{"true", "naive", "inferred"} {
		t.record(subject, "wait", bars[i].Wait)
		t.record(subject, "service", bars[i].Service)
	}
	t.record("true", "response", truth.Wait+truth.Service)
	t.record("naive", "response", naive.MeanWait.Mean+naive.MeanService.Mean)
	t.record("inferred", "wait_low", inferred.MeanWait.Low)
	t.record("inferred", "wait_high", inferred.MeanWait.High)
	t.show(Figure{Title: "Mean time of a job at " + t.Queue, Bars: bars}, Figure{Title: "The start of the log, with the jobs that it left out", Lanes: lanes})
	return nil
}
