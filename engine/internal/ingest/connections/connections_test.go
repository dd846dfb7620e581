package connections_test

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/internal/longtest"
)

var sites = flag.Int("sites", 40, "random sites on which false alarms are counted")

const reason = "connection, not a request"

func skipped(t *testing.T, opts ingest.Options, requests []site.Request) int {
	t.Helper()
	return readtest.MustRead(t, opts, site.Table(requests).String()).Skipped[reason]
}

func countOf(requests []site.Request, name string) (n int) {
	for _, r := range requests {
		if r.Name == name {
			n++
		}
	}
	return n
}

// beside returns a pool of 4 that is so busy, and an endpoint more.
func beside(busy float64, e site.Endpoint) site.Site {
	return site.Site{Servers: []int{4}, Seconds: 600, Endpoints: []site.Endpoint{{Name: "GET /items/{id}", Rate: busy * 40, Mean: 0.1, CV: 0.7}, e}}
}

func TestConnectionsAreFoundWithNoStatus(t *testing.T) {
	longtest.Skip(t)
	for name, s := range map[string]site.Site{
		"by a pool that fills without them": beside(0.6, site.Endpoint{Name: "GET /feed", Rate: 0.1, Mean: 60, CV: 0.8, Pool: site.NoPool}),
		"a few, among many requests":        beside(0.6, site.Endpoint{Name: "GET /feed", Rate: 0.01, Mean: 300, CV: 0.3, Pool: site.NoPool}),
		"by their name":                     beside(0.05, site.Endpoint{Name: "POST /socket.io/", Rate: 0.5, Mean: 20, CV: 0.8, Pool: site.NoPool}),
		"by their time limit":               beside(0.05, site.Endpoint{Name: "GET /feed", Rate: 0.5, Mean: 30.02, CV: 0.0003, Pool: site.NoPool}),
	} {
		class := s.Endpoints[1].Name
		found := 0
		for seed := range uint64(10) {
			requests := s.Run(seed)
			switch got := skipped(t, ingest.Options{}, requests); got {
			case 0:
			case countOf(requests, class):
				found++
			default:
				t.Errorf("%s: %d of %d were set aside", name, got, countOf(requests, class))
			}
		}
		if found < 8 { // with two or three lines there may be no evidence
			t.Errorf("%s: found on %d of 10 sites", name, found)
		}
		if got := skipped(t, ingest.Options{Class: []string{class}}, s.Run(0)); got > 0 {
			t.Errorf("%s: %d were set aside against --class", name, got)
		}
	}
}

func TestWhatOthersWaitBehindIsKeptWhateverItsName(t *testing.T) {
	for _, name := range []string{"GET /export", "GET /poll"} {
		requests := beside(0.3, site.Endpoint{Name: name, Rate: 0.05, Mean: 30.02, CV: 0.0003}).Run(1)
		if got := skipped(t, ingest.Options{}, requests); got > 0 {
			t.Errorf("%d of %s were set aside", got, name)
		}
	}
}

func TestASlowEndpointThatUsesThePoolIsNeverSetAside(t *testing.T) {
	longtest.Skip(t)
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range *sites {
		servers := 1 << rng.IntN(6)
		busy := (0.1 + 0.85*rng.Float64()) * float64(servers)
		share := 0.1 + 0.8*rng.Float64()
		slow := site.Endpoint{Name: "GET /export", Mean: 12 + 40*rng.Float64(), CV: 0.1 + rng.Float64()}
		slow.Rate = share * busy / slow.Mean
		quick := site.Endpoint{Name: "GET /items", Mean: 0.05 + 0.3*rng.Float64(), CV: 0.05 + 1.5*rng.Float64(), LaterMean: 0.5 + 0.7*rng.Float64()}
		quick.Rate = (1 - share) * busy / quick.Mean
		seconds := 8000 / quick.Rate
		requests := site.Site{Servers: []int{servers}, Seconds: seconds, Change: seconds / 2, Endpoints: []site.Endpoint{quick, slow}}.Run(uint64(i))
		if i%3 == 0 {
			shareProcessors(requests, float64(servers))
		}
		if got := skipped(t, ingest.Options{}, requests); got > 0 {
			t.Errorf("site %d, with %d servers, %+v and %+v: %d were set aside", i, servers, quick, slow, got)
		}
	}
}

// shareProcessors gives requests the departures that their work would have if none waited in line.
func shareProcessors(requests []site.Request, processors float64) {
	type running struct {
		request int
		done    float64 // the work per request so far at which it ends
	}
	var present []running
	var now, work float64
	for next := 0; next < len(requests) || len(present) > 0; {
		speed := min(1, processors/float64(len(present)))
		if len(present) > 0 && (next == len(requests) || now+(present[0].done-work)/speed <= requests[next].Arrival) {
			now += (present[0].done - work) / speed
			work = present[0].done
			requests[present[0].request].Departure = now
			present = present[1:]
			continue
		}
		r := requests[next]
		work += (r.Arrival - now) * speed
		now = r.Arrival
		present = append(present, running{next, work + r.Departure - r.Start})
		slices.SortFunc(present, func(a, b running) int { return cmp.Compare(a.done, b.done) })
		next++
	}
}

// Slowed down, the recorded exports last as long as long polls do.
func TestRecordedExportsAreKept(t *testing.T) {
	for _, name := range recorded.Names(t, "recordings/site-*/truth.csv") {
		for _, slower := range []float64{1, 10, 100} {
			var table strings.Builder
			table.WriteString("arrival,departure,class\n")
			for _, row := range recorded.Table(t, name)[1:] { // task,queue,class,arrival,departure
				var arrival, departure float64
				if _, err := fmt.Sscan(row[3]+" "+row[4], &arrival, &departure); err != nil {
					t.Fatal(err)
				}
				fmt.Fprintf(&table, "%.4f,%.4f,GET /%s\n", slower*(arrival-1798e6), slower*(departure-1798e6), row[2])
			}
			if r := readtest.MustRead(t, ingest.Options{Unit: "s"}, table.String()); len(r.Skipped) > 0 {
				t.Errorf("%s, %v times slower: %v", name, slower, r.Notes)
			}
		}
	}
}
