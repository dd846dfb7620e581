// Package dataset holds what stands in for the paper's Cloudstone data, which is not
// public: a simulated network of its shape, and three recordings of real servers.
package dataset

import (
	"embed"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// About says what the data is, for a report.
const About = "The paper's Cloudstone data is not public, so its numbers are not from the same data as ours. " +
	"In its place stand a simulated network of its shape (10 web queues of 99 ms and a database of 66 ms, " +
	"all PS and exponential; 2,663 requests, rising from 1.6 to 11.2 a second), and recordings of three " +
	"real systems under a rising load."

// A Dataset is a complete trace, and what its operator knows. Facts are as for --set.
type Dataset struct {
	Name        string
	Trace       *trace.Trace
	PoolSizes   []string
	Disciplines []string
}

//go:embed recordings/*.csv.gz
var tables embed.FS

// Recordings returns the recordings. Each is 450 s of Poisson load, which rises until the
// busiest queue is 85% busy.
func Recordings() ([]Dataset, error) {
	recordings := []Dataset{
		{Name: "haproxy-pool", PoolSizes: []string{"*.servers=3"}, Disciplines: []string{"*.discipline=fcfs"}},
		{Name: "nginx-replicas", PoolSizes: []string{"*.servers=1"}, Disciplines: []string{"*.discipline=fcfs"}},
		{
			Name:        "otel-three-tier",
			PoolSizes:   []string{"gateway-1.discipline=delay", "app.servers=2", "db-1.servers=2"}, // the gateway has no limit
			Disciplines: []string{"app.discipline=fcfs", "db-1.discipline=fcfs"},
		},
	}
	for i, r := range recordings {
		file, err := tables.Open("recordings/" + r.Name + ".csv.gz")
		if err != nil {
			return nil, err
		}
		read, err := ingest.Read([]ingest.File{{Name: r.Name, Reader: file}}, ingest.Options{})
		file.Close()
		if err != nil {
			return nil, err
		}
		recordings[i].Trace = read.Trace
	}
	return recordings, nil
}

// Structure returns the facts that settle each queue's discipline and servers.
func (d Dataset) Structure() []string { return slices.Concat(d.PoolSizes, d.Disciplines) }
