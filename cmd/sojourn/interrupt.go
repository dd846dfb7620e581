package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// interrupts says what Ctrl-C does. From the start of a long step until the next, the
// first one ends the step and lets the command finish with what it has. Any other quits.
var interrupts struct {
	sync.Mutex
	endStep context.CancelFunc // nil if Ctrl-C quits
	pressed bool
}

// watchSignals makes sure that a signal which ends the process leaves no half-written file.
func watchSignals() {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		for s := range signals {
			if s != os.Interrupt || !endStep() {
				quit(s)
			}
		}
	}()
}

// interruptible returns the context of a long step, which Ctrl-C ends.
func interruptible() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.Background())
	onInterrupt(cancel)
	return ctx, cancel
}

func onInterrupt(endStep context.CancelFunc) {
	interrupts.Lock()
	defer interrupts.Unlock()
	interrupts.endStep = endStep
}

func wasInterrupted() bool {
	interrupts.Lock()
	defer interrupts.Unlock()
	return interrupts.pressed
}

// endStep reports whether there was a step to end.
func endStep() bool {
	interrupts.Lock()
	defer interrupts.Unlock()
	if interrupts.endStep == nil {
		return false
	}
	interrupts.endStep()
	interrupts.endStep = nil
	interrupts.pressed = true
	if isTerminal(os.Stderr) {
		fmt.Fprintln(os.Stderr, "\nFinishing with what there is. Ctrl-C again quits.")
	}
	return true
}

// quit dies of the signal, which tells a shell to leave its loop too.
func quit(s os.Signal) {
	abandonDrafts()
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // unless the signal was ignored when the process began, it ends this
	}
	os.Exit(exitInterrupted)
}
