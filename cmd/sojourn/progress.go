package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/sojourn/sojourn/engine"
)

const (
	progressSteps = 1000
	progressDelay = 250 * time.Millisecond // work that ends sooner shows no bar
	progressPause = 100 * time.Millisecond
)

// A progressBar draws on standard error if that is a terminal, and leaves
// nothing behind.
type progressBar struct {
	visible bool
	next    time.Time // when to draw again
	bar     *progressbar.ProgressBar
}

func newProgressBar() *progressBar {
	return &progressBar{visible: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb", next: time.Now().Add(progressDelay)}
}

func (p *progressBar) show(fraction float64, description string) {
	if !p.visible || time.Now().Before(p.next) {
		return
	}
	p.next = time.Now().Add(progressPause)
	if p.bar == nil {
		p.bar = progressbar.NewOptions(progressSteps,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(20), progressbar.OptionUseANSICodes(true),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd())
	}
	p.bar.Describe(description)
	// A full bar stops drawing. A failure to draw is no reason to stop the work.
	_ = p.bar.Set(min(int(fraction*progressSteps), progressSteps-1))
}

func (p *progressBar) close() {
	if p.bar != nil {
		_ = p.bar.Clear() // as above
	}
}

func (p *progressBar) showFit(at engine.Progress) {
	description := "Working out how each server queues"
	if at.Sweeps > 0 {
		description = fmt.Sprintf("Fitting: sweep %d", at.Sweeps)
	}
	if at.Rhat > 0 {
		description += fmt.Sprintf(", R-hat %.2f, ESS %.0f", at.Rhat, at.ESS)
	}
	p.show(at.Fraction, description)
}

// watch returns the files with readers that move the bar.
func (p *progressBar) watch(files []engine.File) []engine.File {
	var size, done int64 // a pipe has no size, and leaves the bar empty
	watched := make([]engine.File, len(files))
	for i, f := range files {
		var own int64
		if file, ok := f.Reader.(*os.File); ok {
			if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
				own = info.Size()
			}
		}
		size += own
		watched[i] = engine.File{Name: f.Name, Reader: watchedReader{f.Reader, own, func(n int) {
			done += int64(n)
			fraction := 0.0
			if size > 0 {
				fraction = float64(done) / float64(size)
			}
			p.show(fraction, fmt.Sprintf("Reading: %d MB", done/1e6))
		}}}
	}
	return watched
}

type watchedReader struct {
	io.Reader
	size    int64 // 0 if unknown
	advance func(n int)
}

// Size lets the engine refuse a file unread.
func (r watchedReader) Size() int64 { return r.size }

func (r watchedReader) Read(b []byte) (int, error) {
	n, err := r.Reader.Read(b)
	r.advance(n)
	return n, err
}
