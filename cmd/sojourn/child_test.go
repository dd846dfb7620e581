//go:build unix

package main

import (
	"bytes"
	"context"
	"io"
	"os/exec"
	"strconv"
	"testing"
	"time"
)

// The caps are far above what any test needs, and far below what its input would take unchecked.
const (
	memoryCapKB = 1 << 20
	timeCap     = 2 * time.Minute
)

// A child is the command in a process and a folder of its own, under the caps.
type child struct {
	*exec.Cmd
	t              *testing.T
	ctx            context.Context
	stdin          io.WriteCloser
	stdout, stderr bytes.Buffer
}

func startChild(t *testing.T, folder string, args ...string) *child {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), timeCap)
	t.Cleanup(cancel)
	// Linux counts all of Go's heap as data; a cap on address space would count what it only reserves.
	capped := "ulimit -d " + strconv.Itoa(memoryCapKB) + ` && exec sojourn "$@"`
	c := &child{Cmd: exec.CommandContext(ctx, "sh", append([]string{"-c", capped, "sh"}, args...)...), t: t, ctx: ctx}
	c.Dir, c.Stdout, c.Stderr = folder, &c.stdout, &c.stderr
	c.Env = append(c.Environ(), "GOMAXPROCS=2") // each thread's stack is data too
	var err error
	if c.stdin, err = c.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	return c
}

// wait returns the exit status, which is -1 after death by a signal.
func (c *child) wait() int {
	c.t.Helper()
	_ = c.Wait() // the status says the same
	if c.ctx.Err() != nil {
		c.t.Fatalf("still running after %v", timeCap)
	}
	return c.ProcessState.ExitCode()
}
