package engine

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/outage"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

var (
	gauntletSystems = flag.Int("gauntlet-systems", 24, "random systems in the gauntlet")
	gauntletFirst   = flag.Int("gauntlet-first", 0, "the number of its first")
)

type complication struct {
	name string
	add  func(s *outage.System, mean float64, rng *rand.Rand)
}

func between(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

// surge raises the load of a system to 100% to 160% of what it can serve, for a tenth to a third of its time.
func surge(s *outage.System, rng *rand.Rand) {
	var work float64
	for _, e := range s.Endpoints {
		work += e.Rate * e.Mean
	}
	s.Surge = between(rng, 1, 1.6) * float64(s.Servers) / work
	s.SurgeFrom = between(rng, 0.2, 0.5) * s.Seconds
	s.SurgeUntil = s.SurgeFrom + between(rng, 0.1, 0.33)*s.Seconds
}

var modelledComplications = []complication{
	{"surge", func(s *outage.System, _ float64, rng *rand.Rand) { surge(s, rng) }},
	{"timeouts", func(s *outage.System, mean float64, rng *rand.Rand) {
		surge(s, rng)
		s.Patience, s.Impatient, s.Fate, s.Retries = between(rng, 3, 15)*mean, min(between(rng, 0.2, 2), 1), outage.Fate(rng.IntN(3)), rng.IntN(3)
	}},
	{"rejections", func(s *outage.System, _ float64, rng *rand.Rand) {
		surge(s, rng)
		s.Backlog = 2 + int(between(rng, 1.5, 5)*float64(s.Servers))
	}},
	{"resizing", func(s *outage.System, _ float64, rng *rand.Rand) {
		s.ResizeAt, s.Resized = between(rng, 0.3, 0.7)*s.Seconds, s.Servers
		s.Servers = max(1, int(float64(s.Servers)*between(rng, 0.55, 0.8)))
		if rng.IntN(2) == 0 {
			s.Servers, s.Resized = s.Resized, s.Servers
		}
	}},
	{"pauses", func(s *outage.System, mean float64, rng *rand.Rand) {
		s.PauseEvery = s.Seconds / between(rng, 2.5, 10)
		s.Pause = min(between(rng, 8, 30)*mean, s.PauseEvery/5)
	}},
}

var unmodelledComplications = []complication{
	{"breaks", func(s *outage.System, mean float64, rng *rand.Rand) { s.Break = between(rng, 2, 8) * mean }},
	{"batches", func(s *outage.System, _ float64, rng *rand.Rand) {
		surge(s, rng)
		s.Batch = 2 + rng.IntN(7)
	}},
	{"contention", func(s *outage.System, _ float64, rng *rand.Rand) {
		surge(s, rng)
		s.Contention, s.Backlog = between(rng, 0.1, 0.5), 4*s.Servers+4
	}},
	{"newest first", func(s *outage.System, _ float64, rng *rand.Rand) {
		surge(s, rng)
		s.NewestFirst = true
	}},
}

// drawSystem returns a system of 300 to 4,000 requests at 1 to 150 servers. Of each six, one is calm, two have
// one modelled complication, one has two, and two have one that is not modelled, perhaps beside another.
func drawSystem(number int) (s outage.System, kind string, names []string) {
	rng := random.New(uint64(number), 1)
	kind = [...]string{"calm", "modelled", "modelled", "modelled", "not modelled", "not modelled"}[number%6]
	s.Servers = int(between(rng, 1, 20))
	if rng.IntN(8) == 0 {
		s.Servers = 100 + rng.IntN(50)
	}
	var rate, work float64
	for range 1 + rng.IntN(3) {
		e := outage.Endpoint{Mean: between(rng, 0.05, 1), CV: between(rng, 0.3, 1.2)}
		e.Rate = between(rng, 0.3, 1) / math.Sqrt(e.Mean)
		s.Endpoints, rate, work = append(s.Endpoints, e), rate+e.Rate, work+e.Rate*e.Mean
	}
	busy := between(rng, 0.45, 0.7)
	if kind == "calm" {
		busy = between(rng, 0.15, 0.45)
	}
	load := busy * float64(s.Servers) / work
	for i := range s.Endpoints {
		s.Endpoints[i].Rate *= load
	}
	s.Seconds = between(rng, max(300, 8*float64(s.Servers)), 4000) / (rate * load)
	var chosen []complication
	others := rng.Perm(len(modelledComplications))
	for _, i := range others[:[...]int{0, 1, 1, 2, 0, 1}[number%6]] {
		chosen = append(chosen, modelledComplications[i])
	}
	if kind == "not modelled" {
		chosen = append(chosen, unmodelledComplications[rng.IntN(len(unmodelledComplications))])
	}
	for _, c := range chosen {
		c.add(&s, work/rate, rng)
		names = append(names, c.name)
	}
	return s, kind, names
}

// waitShareOf returns the headline's share of waiting, with its interval.
func waitShareOf(r *Result) (share, low, high float64) {
	for _, t := range r.Breakdown.Tiers {
		share, low, high = share+t.Wait, low+t.WaitLow, high+t.WaitHigh
	}
	return share / r.Breakdown.Response, low / r.Breakdown.Response, high / r.Breakdown.Response
}

type gauntletRow struct{ systems, right, unsure, wrong, findings, invented int }

// invents reports whether a result claims an incident that a system did not have.
func invents(r *Result, s outage.System) bool {
	storm := slices.ContainsFunc(r.Findings, func(f Finding) bool { return strings.Contains(f.Text, "retry storm") })
	resized := slices.ContainsFunc(r.Queues, func(q QueueResult) bool { return q.ServersOverTime != nil })
	return storm && s.Retries == 0 || resized && s.Resized == 0 || len(r.Pauses) > 0 && s.Pause == 0
}

func TestGauntlet(t *testing.T) {
	longtest.Skip(t)
	rows := map[string]*gauntletRow{"calm": {}, "modelled": {}, "not modelled": {}}
	var lock sync.Mutex
	t.Run("systems", func(t *testing.T) {
		for number := *gauntletFirst; number < *gauntletFirst+*gauntletSystems; number++ {
			t.Run(fmt.Sprint(number), func(t *testing.T) {
				t.Parallel()
				s, kind, names := drawSystem(number)
				requests := s.Run(uint64(number))
				r := mustFit(t, mustRead(t, outage.Table(requests), ReadOptions{}), FitOptions{Sweeps: 100})
				truth := outage.WaitShare(requests)
				share, low, high := waitShareOf(r)
				right := math.Abs(share-truth) <= 0.05
				wrong := math.Abs(share-truth) > 0.15 && (truth < low || truth > high) && r.Verdict != "unsure"
				lock.Lock()
				defer lock.Unlock()
				row := rows[kind]
				for counter, holds := range map[*int]bool{&row.systems: true, &row.right: right, &row.wrong: wrong, &row.unsure: r.Verdict == "unsure", &row.findings: len(r.Findings) > 0, &row.invented: invents(r, s)} {
					if holds {
						*counter++
					}
				}
				if wrong || invents(r, s) || kind == "modelled" && !right || kind == "calm" && len(r.Findings) > 0 {
					t.Logf("%d: %s at %d servers, %d requests: %.0f%% waiting for a true %.0f%%; %s, %q, %v", number, strings.Join(names, " and "), s.Servers, len(requests), 100*share, 100*truth, r.Verdict, poolOf(r), causesOf(r))
				}
			})
		}
	})
	var all gauntletRow
	t.Log("| Systems | Number | Within 5 points | Unsure | Confidently wrong | With a finding | With an invented incident |")
	for _, kind := range slices.Sorted(maps.Keys(rows)) {
		row := rows[kind]
		percent := func(n int) float64 { return 100 * float64(n) / float64(row.systems) }
		t.Logf("| %s | %d | %.0f%% | %.0f%% | %.1f%% | %.0f%% | %.1f%% |", kind, row.systems, percent(row.right), percent(row.unsure), percent(row.wrong), percent(row.findings), percent(row.invented))
		all.systems += row.systems
		all.wrong += row.wrong
	}
	if 50*all.wrong > all.systems {
		t.Errorf("%d of %d are confidently wrong, which is over 2%%", all.wrong, all.systems)
	}
	if row := rows["modelled"]; 100*row.right < 85*row.systems {
		t.Errorf("%d of %d with modelled complications are right, which is under 85%%", row.right, row.systems)
	}
	if row := rows["modelled"]; 20*row.invented > row.systems {
		t.Errorf("%d of %d with modelled complications get one that they lack, which is over 5%%", row.invented, row.systems)
	}
	if row := rows["calm"]; 20*row.findings > row.systems {
		t.Errorf("%d of %d calm ones get a finding, which is over 5%%", row.findings, row.systems)
	}
}
