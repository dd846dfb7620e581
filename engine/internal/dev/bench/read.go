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
	"time"
)

const (
	logLines = 1_000_000
	// readRuns is odd, so that the runs have a median.
	readRuns = 3
	// goAccessFormat is the layout of writeNginxLog, with the duration and the date read.
	goAccessFormat = `%h %^[%d:%t %^] "%r" %s %b "%R" "%u" rt=%T %^`
)

// read times the command on a large nginx log, against a tenth of it and against GoAccess.
func (b *bench) read(report func(row)) error {
	lines := max(10_000, int(b.length*logLines))
	small, err := b.fitNginxLog(lines / 10)
	if err != nil {
		return err
	}
	large, err := b.fitNginxLog(lines)
	if err != nil {
		return err
	}
	size := fmt.Sprintf("%d lines, %.0f MB", lines, large.fileMB)
	if _, err := exec.LookPath("goaccess"); err != nil {
		log.Print("skipped a row of read: goaccess is not installed")
	} else {
		parsed, err := b.parseWithGoAccess(large.path, lines)
		if err != nil {
			return err
		}
		measured := fmt.Sprintf("%.2f s against %.2f s for %s", large.seconds, parsed, size)
		report(row{"Reading and fitting an nginx log, against GoAccess's parsing", measured, large.seconds / parsed, "×", atMost(0.25)})
	}
	if large.peakMB == 0 {
		log.Print("skipped a row of read: peak memory is measured on Linux only")
	} else {
		report(row{"Peak memory of that fit", size, large.peakMB, " MB", atMost(400)})
	}
	measured := fmt.Sprintf("%.2f s against %.2f s", large.seconds, small.seconds)
	report(row{"Time for ten times the lines", measured, large.seconds / small.seconds, "×", atMost(12)})
	return nil
}

// A logFit is the median time and the highest memory of several fits of one file.
type logFit struct {
	path                    string
	fileMB, seconds, peakMB float64
}

func (b *bench) fitNginxLog(lines int) (logFit, error) {
	fit := logFit{path: filepath.Join(b.scratch, fmt.Sprintf("nginx-%d.log", lines))}
	program, err := b.build(filepath.Join(b.root, "cmd", "sojourn"))
	if err != nil {
		return fit, err
	}
	size, err := writeNginxLog(fit.path, lines)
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
		var result struct{ Tasks struct{ Observed int } }
		if err := json.Unmarshal(e.output, &result); err != nil {
			return fit, err
		}
		if result.Tasks.Observed != lines {
			return fit, fmt.Errorf("the fit used %d of %d lines", result.Tasks.Observed, lines)
		}
		seconds = append(seconds, e.wall)
		fit.peakMB = max(fit.peakMB, peakBytes(cmd.ProcessState)/1e6)
	}
	fit.fileMB = float64(size) / 1e6
	fit.seconds = median(seconds)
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
	return e.wall, nil
}

// writeNginxLog logs Poisson arrivals at four single-worker servers, each 60% busy.
func writeNginxLog(path string, lines int) (size int, err error) {
	const servers, rate, meanService = 4, 24.0, 0.1
	type request struct {
		arrival, departure int64 // milliseconds since 1970
		server             int
	}
	random := rand.New(rand.NewPCG(seed, 0))
	requests := make([]request, lines)
	now := 1769860800.0
	var free [servers]float64
	for i := range requests {
		now += random.ExpFloat64() / rate
		server := random.IntN(servers)
		free[server] = max(free[server], now) + random.ExpFloat64()*meanService
		requests[i] = request{int64(now * 1000), int64(free[server] * 1000), server}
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
			`192.0.2.%d - - [%s] "GET /api/items/%d HTTP/1.1" 200 %d "-" "loadgen/1.0 (open)" rt=%.3f uct="0.000" uht="%.3[5]f" urt="%.3[5]f" ua="10.0.0.%d:8000" msec=%d.%03d`+"\n",
			random.IntN(250), time.UnixMilli(r.departure).UTC().Format("02/Jan/2006:15:04:05 -0700"), random.IntN(10_000), random.IntN(9000),
			took, r.server+1, r.departure/1000, r.departure%1000)
		size += n
	}
	return size, errors.Join(w.Flush(), file.Close())
}
