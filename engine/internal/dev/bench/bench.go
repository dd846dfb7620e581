package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

var errNoBaseline = errors.New("the baseline is not in ../shared/baseline")

// A bench runs programs one at a time, and keeps runs that several rows use.
type bench struct {
	root, scratch string
	length        float64
	runs          map[string]*chainRun
}

func newBench(root, scratch string, length float64) *bench {
	return &bench{root: root, scratch: scratch, length: length, runs: map[string]*chainRun{}}
}

// sweeps scales a run's length, but leaves enough for warm-up and some draws.
func (b *bench) sweeps(full int) int { return max(100, int(b.length*float64(full))) }

// buildBaseline compiles the baseline, which may not be committed, and returns its path.
func (b *bench) buildBaseline() (string, error) {
	folder := filepath.Join(b.root, "..", "shared", "baseline")
	if _, err := os.Stat(folder); err != nil {
		return "", errNoBaseline
	}
	return b.build(folder)
}

// build compiles the program in a folder, once, and returns its path.
func (b *bench) build(folder string) (string, error) {
	program := filepath.Join(b.scratch, filepath.Base(folder))
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	compile := exec.Command("go", "build", "-buildvcs=false", "-o", program, ".")
	compile.Dir = folder
	_, err := execute(compile)
	return program, err
}

// An execution is what a program printed, and how long it took.
type execution struct {
	output    []byte
	cpu, wall float64 // seconds
}

// onOneCore runs a Go program without helper threads, as WebAssembly would.
func onOneCore(program string, args ...string) (execution, error) {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	return execute(cmd)
}

func execute(cmd *exec.Cmd) (execution, error) {
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	start := time.Now()
	output, err := cmd.Output()
	if err != nil {
		return execution{}, fmt.Errorf("%s: %w\n%s%s", cmd, err, output, complaints.Bytes())
	}
	cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	return execution{output, cpu.Seconds(), time.Since(start).Seconds()}, nil
}
