package engine

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func readFileAt(t *testing.T, path string) *Trace {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	trace, err := Read([]File{{path, file}}, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func ExampleRead() {
	log := `192.0.2.1:5001 [31/Jan/2026:12:00:00.100] www shop/s1 0/0/1/99/100 200 512 - - ---- 1/1/0/0/0 0/0 "GET / HTTP/1.1"
192.0.2.2:5002 [31/Jan/2026:12:00:00.150] www shop/s2 0/0/1/299/300 200 512 - - ---- 2/2/1/0/0 0/0 "GET / HTTP/1.1"
`
	trace, err := Read([]File{{Name: "haproxy.log", Reader: strings.NewReader(log)}}, ReadOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	in := trace.Inspect()
	fmt.Printf("%s: %d requests at %v took %.1f s on average\n", in.Format, in.Requests, in.Queues, in.MeanResponse)
	// Output: haproxy: 2 requests at [shop/s1 shop/s2] took 0.2 s on average
}

func TestInspectionJSON(t *testing.T) {
	trace, err := Read([]File{{"t.csv", strings.NewReader("arrival,departure,counter\n1,1.5,1\n2,3.5,5\n")}}, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const want = `{"version":1,"format":"table","requests":2,"tasks":2,"jobs":2,"queues":["server"],` +
		`"mean_response":1,"span":2.5,"offset":0,"resolution":0.1,"sample_rate":0.25,"classes":[],"outcomes":{},"skipped":{},"warnings":[],"notes":[]}`
	if got, err := json.Marshal(trace.Inspect()); err != nil || string(got) != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestAWindowSaysWhereItStarts(t *testing.T) {
	if in := mustRead(t, "arrival,departure\n1,1.5\n2,3.5\n4.25,5\n", ReadOptions{From: "2"}).Inspect(); in.Offset != 3.25 || in.Span != 0.75 {
		t.Errorf("%+v", in)
	}
}

func TestRecordedLogsMatchTheirJobs(t *testing.T) {
	jobs := func(trace *Trace) (list []string) {
		data := trace.data
		for _, j := range data.Jobs {
			list = append(list, fmt.Sprintf("%.6f %.6f %s", j.Arrival-data.Entry(0), j.Departure-data.Entry(0), data.Queues[j.Queue].Name))
		}
		slices.Sort(list)
		return list
	}
	for _, name := range append(recorded.Names(t, "recordings/*/access-msec.log"), "recordings/haproxy-pool/haproxy.log") {
		log := readRecorded(t, name, ReadOptions{})
		table := readRecorded(t, path.Dir(name)+"/jobs.csv", ReadOptions{})
		if !slices.Equal(jobs(log), jobs(table)) || len(log.notes) > 0 {
			t.Errorf("%s differs from jobs.csv, or warns: %q", name, log.notes)
		}
	}
}

func TestPublicLogsMatchTheManifest(t *testing.T) {
	path := recorded.Public(t, "manifest.json")[0]
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var manifest []struct {
		File, Format string
		Facts        struct {
			Requests int
			Mean     float64 `json:"mean_duration_s"`
		}
	}
	if err := json.Unmarshal(data, &manifest); err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, entry := range manifest {
		if entry.Format != "haproxy" && entry.Format != "ingress-nginx" {
			continue
		}
		checked++
		in := readFileAt(t, filepath.Join(filepath.Dir(path), entry.File)).Inspect()
		if in.Requests != entry.Facts.Requests || math.Abs(in.MeanResponse/entry.Facts.Mean-1) > 0.001 {
			t.Errorf("%s: %d requests of mean %v, want %+v", entry.File, in.Requests, in.MeanResponse, entry.Facts)
		}
	}
	if checked == 0 {
		t.Error("the manifest lists no such logs")
	}
}

func TestTableReadsBackToTheSameTrace(t *testing.T) {
	check := func(t *testing.T, paths []string) {
		for _, path := range paths {
			first := readFileAt(t, path)
			var table bytes.Buffer
			if err := first.WriteLabelledTable(&table); err != nil {
				t.Fatal(err)
			}
			second, err := Read([]File{{"table", &table}}, ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			if first.data.IDs == nil {
				second.data.IDs = nil // the table spells out the ranks
			}
			for _, data := range []*trace.Trace{first.data, second.data} { // it has outcomes, and not the log's own codes
				data.Labels = slices.DeleteFunc(data.Labels, func(l trace.Label) bool { return l.Name == trace.StatusLabel })
			}
			if !reflect.DeepEqual(first.data, second.data) {
				t.Errorf("%s changed on the way through a table", path)
			}
		}
	}
	const own = "internal/ingest/testdata/"
	check(t, []string{own + "table.csv", own + "nginx.log", own + "haproxy.log"})
	for _, name := range recorded.Names(t, "workloads/*/trace.csv") {
		check(t, []string{recorded.Path(t, name)})
	}
	t.Run("public", func(t *testing.T) { check(t, recorded.Public(t, "haproxy/*")) })
}
