package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sort"
	"time"
)

const (
	logLines   = 1_000_000
	manyRoutes = 200
	// readRuns is odd, so that the runs have a median.
	readRuns = 3
	// goAccessFormat is the layout of writeNginxLog, with the duration and the date read.
	goAccessFormat = `%h %^[%d:%t %^] "%r" %s %b "%R" "%u" rt=%T %^`
)

// read times the command on a large nginx log, against a tenth of it and against GoAccess, and then on one with many routes.
func (b *bench) read(report func(row)) error {
	lines := max(10_000, int(b.length*logLines))
	small, err := b.fitNginxLog(lines/10, 1)
	if err != nil {
		return err
	}
	large, err := b.fitNginxLog(lines, 1)
	if err != nil {
		return err
	}
	if err := b.reportFit(report, large, "an nginx log"); err != nil {
		return err
	}
	measured := fmt.Sprintf("%.2f s against %.2f s", large.cpu, small.cpu)
	report(row{"Time for ten times the lines", measured, large.cpu / small.cpu, "×", atMost(12)})
	mixed, err := b.fitNginxLog(lines, manyRoutes)
	if err != nil {
		return err
	}
	return b.reportFit(report, mixed, fmt.Sprintf("one with %d routes", manyRoutes))
}

// reportFit compares processor time, which other work on the machine disturbs least.
func (b *bench) reportFit(report func(row), fit logFit, what string) error {
	size := fmt.Sprintf("%d lines, %.0f MB", fit.lines, fit.fileMB)
	if _, err := exec.LookPath("goaccess"); err != nil {
		log.Print("skipped a row of read: goaccess is not installed")
	} else {
		parsed, err := b.parseWithGoAccess(fit.path, fit.lines)
		if err != nil {
			return err
		}
		measured := fmt.Sprintf("%.2f s against %.2f s of processor time for %s", fit.cpu, parsed, size)
		report(row{"Reading and fitting " + what + ", against GoAccess's parsing", measured, fit.cpu / parsed, "×", atMost(0.25)})
	}
	if fit.peakMB == 0 {
		log.Print("skipped a row of read: peak memory is measured on Linux only")
	} else {
		report(row{"Peak memory of the fit of " + what, size, fit.peakMB, " MB", atMost(400)})
	}
	return nil
}

// A logFit is the median processor time and the highest memory of several fits of one file.
type logFit struct {
	path                string
	lines               int
	fileMB, cpu, peakMB float64
}

func (b *bench) fitNginxLog(lines, routes int) (logFit, error) {
	fit := logFit{path: filepath.Join(b.scratch, fmt.Sprintf("nginx-%d-%d.log", lines, routes)), lines: lines}
	program, err := b.build(filepath.Join(b.root, "cmd", "sojourn"))
	if err != nil {
		return fit, err
	}
	size, err := writeNginxLog(fit.path, lines, routes)
	if err != nil {
		return fit, err
	}
	var seconds []float64
	for range readRuns {
		cmd := exec.Command(program, "fit", fit.path, "--json")
		e, err := execute(cmd)
		if err != nil {
			return fit, err
		}
		var result struct {
			Tasks   struct{ Observed int }
			Classes []struct{}
		}
		if err := json.Unmarshal(e.output, &result); err != nil {
			return fit, err
		}
		if result.Tasks.Observed != lines || routes > 1 && len(result.Classes) != routes {
			return fit, fmt.Errorf("the fit used %d of %d lines, and found %d of %d routes", result.Tasks.Observed, lines, len(result.Classes), routes)
		}
		seconds = append(seconds, e.cpu)
		fit.peakMB = max(fit.peakMB, peakBytes(cmd.ProcessState)/1e6)
	}
	fit.fileMB = float64(size) / 1e6
	fit.cpu = median(seconds)
	return fit, nil
}

func (b *bench) parseWithGoAccess(path string, lines int) (seconds float64, err error) {
	e, err := execute(exec.Command("goaccess", path, "--no-global-config", "--no-progress", "--output=json",
		"--log-format="+goAccessFormat, "--date-format=%d/%b/%Y", "--time-format=%T"))
	if err != nil {
		return 0, err
	}
	var result struct {
		General struct {
			Valid int `json:"valid_requests"`
		}
	}
	if err := json.Unmarshal(e.output, &result); err != nil {
		return 0, err
	}
	if result.General.Valid != lines {
		return 0, fmt.Errorf("GoAccess parsed %d of %d lines", result.General.Valid, lines)
	}
	return e.cpu, nil
}

// writeNginxLog logs Poisson arrivals at four single-worker servers, each 60% busy.
func writeNginxLog(path string, lines, routes int) (size int, err error) {
	const servers, rate, meanService = 4, 24.0, 0.1
	type request struct {
		arrival, departure int64 // milliseconds since 1970
		server, route      int
	}
	random := rand.New(rand.NewPCG(seed, 0))
	mix := newRouteMix(routes)
	requests := make([]request, lines)
	now := 1769860800.0
	var free [servers]float64
	for i := range requests {
		now += random.ExpFloat64() / rate
		server := random.IntN(servers)
		route := 0
		if routes > 1 {
			route = sort.SearchFloat64s(mix.upTo, random.Float64())
		}
		free[server] = max(free[server], now) + random.ExpFloat64()*meanService*mix.work[route]
		requests[i] = request{int64(now * 1000), int64(free[server] * 1000), server, route}
	}
	slices.SortStableFunc(requests, func(a, b request) int { return int(a.departure - b.departure) })

	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	w := bufio.NewWriter(file)
	for _, r := range requests {
		took := float64(r.departure-r.arrival) / 1000
		n, _ := fmt.Fprintf(w, // Flush reports any error
			`192.0.2.%d - - [%s] "%s HTTP/1.1" 200 %d "-" "loadgen/1.0 (open)" rt=%.3f uct="0.000" uht="%.3[5]f" urt="%.3[5]f" ua="10.0.0.%d:8000" msec=%d.%03d`+"\n",
			random.IntN(250), time.UnixMilli(r.departure).UTC().Format("02/Jan/2006:15:04:05 -0700"), fmt.Sprintf(mix.layouts[r.route], random.IntN(10_000)), random.IntN(9000),
			took, r.server+1, r.departure/1000, r.departure%1000)
		size += n
	}
	return size, errors.Join(w.Flush(), file.Close())
}
