package access_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/access"
)

func TestSidecarsInSeparateFiles(t *testing.T) {
	line := func(start, id, cluster string) string {
		return fmt.Sprintf(`{"start_time":"2026-01-31T12:00:%sZ","duration":250,"request_id":%q,"authority":"cart","upstream_host":"10.0.0.1:80","upstream_cluster":%q}`+"\n", start, id, cluster)
	}
	client := line("00.25", "a", "outbound|80||cart")
	server := line("00.26", "a", "inbound|80||") + line("01.5", "b", "inbound|80||")
	for _, files := range [][]string{{client, server}, {server, client}} {
		r := readtest.MustRead(t, ingest.Options{}, files...)
		readtest.WantRows(t, r, "a,10.0.0.1:80,1769860800.25,1769860800.5,cart b,10.0.0.1:80,1769860801.5,1769860801.75,cart")
		readtest.WantSkipped(t, r, map[string]int{string(access.LoggedTwice): 1})
	}
}

func TestLogsThatNameNoServer(t *testing.T) {
	for _, c := range []struct {
		files   string
		minutes []int // in which each file has its requests
		want    string
	}{
		{"access.log access.log.1", []int{1, 0}, "server"},
		{"logs/web1.log logs/web2.log", []int{0, 0}, "web1 web2"},
		{"a.log a.log.1.gz b.log b.log-20260131", []int{1, 0, 1, 0}, "a b"},
		{"web1-2026-01-30.log web1-2026-01-31.log 10.0.0.2.log", []int{0, 1, 0}, "10.0.0.2 web1"},
		{`x/a/access.log x/a/access.log.1 x\b\access.log`, []int{1, 0, 0}, "a b"},
		{"access.log.1 access.log.2", []int{0, 0}, "access.log.1 access.log.2"},
		{"access.log access.log", []int{0, 0}, "access.log#1 access.log#2"},
	} {
		var files []ingest.File
		for i, name := range strings.Fields(c.files) {
			const line = `::1 - - [31/Jan/2026:12:%02d:%02d +0000] "GET / HTTP/1.1" 200 5 rt=0.250` + "\n"
			files = append(files, ingest.File{Name: name, Reader: strings.NewReader(fmt.Sprintf(line+line, c.minutes[i], i, c.minutes[i], 50+i))})
		}
		r, err := ingest.Read(files, ingest.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, q := range r.Trace.Queues {
			names = append(names, q.Name)
			if q.Tier != "server" {
				t.Errorf("%s: %s is in tier %s", c.files, q.Name, q.Tier)
			}
		}
		if !slices.Equal(names, strings.Fields(c.want)) || r.Trace.Tasks() != 2*len(files) || r.Trace.Resolution != 1 {
			t.Errorf("%s: %d tasks at %q, resolution %v", c.files, r.Trace.Tasks(), names, r.Trace.Resolution)
		}
	}
}
