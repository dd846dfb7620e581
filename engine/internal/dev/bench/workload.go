package main

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
)

// A workload is a folder of testdata/workloads.
type workload struct {
	name   string
	sweeps int // of both samplers
	block  int // the baseline's best block size
}

var (
	webPS     = workload{"web-ps", 8000, 5}
	poolFCFS  = workload{"pool-fcfs", 5000, 2}
	sparsePS  = workload{"sparse-ps", 5000, 12}
	tandemRSS = workload{name: "tandem-rss", sweeps: 5000} // the baseline has no RSS

	compared = []workload{webPS, poolFCFS, sparsePS}
)

// unpack writes a workload's files to a folder, and returns it.
func (b *bench) unpack(w workload) (string, error) {
	folder := filepath.Join(b.scratch, w.name)
	return folder, recorded.Unpack("workloads/"+w.name, folder)
}

// A chainRun is one chain's posterior of the mean service times, and its cost.
type chainRun struct {
	Queues map[string]marginal
	cpu    float64 // seconds, of the whole process
}

func (r *chainRun) worstESS() float64 {
	worst := math.Inf(1)
	for _, m := range r.Queues {
		worst = min(worst, m.ESS)
	}
	return worst
}

func (r *chainRun) essPerSecond() float64 { return r.worstESS() / r.cpu }

// both returns Sojourn's run of a workload, and the baseline's.
func (b *bench) both(w workload) (ours, baseline *chainRun, err error) {
	ours, err = b.sojourn(w)
	if err == nil {
		baseline, err = b.baseline(w)
	}
	return ours, baseline, err
}

func (b *bench) baseline(w workload) (*chainRun, error) {
	key := "baseline " + w.name
	if r := b.runs[key]; r != nil {
		return r, nil
	}
	folder, err := b.unpack(w)
	if err != nil {
		return nil, err
	}
	program, err := b.buildBaseline()
	if err != nil {
		return nil, err
	}
	e, err := onOneCore(program, "-block", strconv.Itoa(w.block), "-sweeps", strconv.Itoa(b.sweeps(w.sweeps)), folder)
	if err != nil {
		return nil, err
	}
	r := &chainRun{cpu: e.cpu}
	if err := json.Unmarshal(e.output, r); err != nil {
		return nil, err
	}
	b.runs[key] = r
	return r, nil
}

func (b *bench) sojourn(w workload) (*chainRun, error) {
	key := "sojourn " + w.name
	if r := b.runs[key]; r != nil {
		return r, nil
	}
	draws := filepath.Join(b.scratch, "draws.csv")
	e, err := b.fitOneChain(w, b.sweeps(w.sweeps), "--draws", draws)
	if err != nil {
		return nil, err
	}
	queues, err := readMarginals(draws)
	if err != nil {
		return nil, err
	}
	b.runs[key] = &chainRun{queues, e.cpu}
	return b.runs[key], nil
}

const seed = 1

// fitOneChain runs the command as a user would.
func (b *bench) fitOneChain(w workload, sweeps int, flags ...string) (execution, error) {
	folder, err := b.unpack(w)
	if err != nil {
		return execution{}, err
	}
	program, err := b.build(filepath.Join(b.root, "cmd", "sojourn"))
	if err != nil {
		return execution{}, err
	}
	return onOneCore(program, append([]string{
		"fit", filepath.Join(folder, "trace.csv"), "--model", filepath.Join(folder, "model.json"),
		"--json", "--chains", "1", "--sweeps", strconv.Itoa(sweeps), "--seed", strconv.Itoa(seed),
	}, flags...)...)
}

// readMarginals summarises the file that --draws writes.
func readMarginals(path string) (map[string]marginal, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	queues := map[string]marginal{}
	for column := 2; column < len(rows[0]); column++ {
		draws := make([]float64, len(rows)-1)
		for i := range draws {
			draws[i], err = strconv.ParseFloat(rows[i+1][column], 64)
			if err != nil {
				return nil, err
			}
		}
		queues[rows[0][column]] = marginalOf(draws)
	}
	return queues, nil
}
