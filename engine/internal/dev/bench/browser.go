package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
)

const (
	chainSweeps = 2000
	// browserRuns is odd, so that the runs have a median.
	browserRuns = 3
	pageCores   = 2
)

// chromiumAgainstNative times the same chain of web-ps in the module and in the command.
func (b *bench) chromiumAgainstNative(report func(row)) error {
	sweeps := b.sweeps(chainSweeps)
	var native, chromium []float64
	for range browserRuns {
		e, err := b.fitOneChain(webPS, sweeps)
		if err != nil {
			return err
		}
		var timing struct{ Seconds float64 }
		if err := b.inChromium("chain", &timing, "BENCH_SWEEPS="+strconv.Itoa(sweeps), "BENCH_SEED="+strconv.Itoa(seed)); err != nil {
			return err
		}
		native = append(native, e.wall)
		chromium = append(chromium, timing.Seconds)
	}
	report(row{
		"Chromium against native, one chain of web-ps", fmt.Sprintf("%.2f s against %.2f s for %d sweeps", median(chromium), median(native), sweeps),
		median(chromium) / median(native), "×", atMost(2.5),
	})
	return nil
}

// page times web-ps from its drop on the page.
func (b *bench) page(report func(row)) error {
	var charted, converged []float64
	var cores int
	for range browserRuns {
		var timing struct {
			Charted, Done float64
			Converged     bool
			Cores         int
		}
		if err := b.inChromium("page", &timing); err != nil {
			return err
		}
		cores = timing.Cores
		if cores > pageCores {
			return errors.New("the page's targets are for 2 cores: run this under taskset -c 0,1")
		}
		if !timing.Converged {
			timing.Done = math.Inf(1)
		}
		charted = append(charted, timing.Charted)
		converged = append(converged, timing.Done)
	}
	pageRow := func(until string, seconds []float64, bound float64) row {
		measured := fmt.Sprintf("%.2f to %.2f s in %d runs; cores: %d", slices.Min(seconds), slices.Max(seconds), len(seconds), cores)
		return row{"web-ps in the page, until " + until, measured, median(seconds), " s", atMost(bound)}
	}
	report(pageRow("first draws are charted", charted, 0.5))
	report(pageRow("converged", converged, 10))
	return nil
}

// inChromium runs a script of ui/bench on web-ps and the built site, and decodes its timing.
func (b *bench) inChromium(script string, timing any, environment ...string) error {
	folder, err := b.unpack(webPS)
	if err != nil {
		return err
	}
	// The bundle stays inside the repository, where Node finds node_modules.
	bundle := filepath.Join(".cache", "bench", script+".mjs")
	out := filepath.Join(b.scratch, script+".json")
	for _, cmd := range []*exec.Cmd{
		exec.Command("node_modules/.bin/esbuild", "ui/bench/"+script+".ts", "--bundle", "--platform=node", "--format=esm", "--packages=external", "--outfile="+bundle),
		exec.Command("node", bundle),
	} {
		cmd.Dir = b.root
		cmd.Env = slices.Concat(os.Environ(), environment, []string{"BENCH_WORKLOAD=" + folder, "BENCH_OUT=" + out})
		if _, err := execute(cmd); err != nil {
			return err
		}
	}
	text, err := os.ReadFile(out)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, timing)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
