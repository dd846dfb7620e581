package access_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
)

// wantEveryLineCounted reads any text: it must give a typed error, or account for each line.
func wantEveryLineCounted(t *testing.T, opts ingest.Options, text string) {
	t.Helper()
	r, err := readtest.Read(opts, text)
	if err != nil {
		_, input := errors.AsType[*fault.Input](err)
		if _, option := errors.AsType[*fault.Option](err); !input && !option {
			t.Fatalf("untyped error %v", err)
		}
		return
	}
	counted := readtest.RequestsFound(r)
	for _, note := range r.Notes {
		var ignored int
		if _, err := fmt.Sscanf(note.Text, "Ignored %d", &ignored); err == nil {
			counted += ignored
		}
	}
	lines := 0
	for s, _ := source.Open("f", strings.NewReader(text)); s.Next(); {
		lines++
	}
	if counted != lines {
		t.Fatalf("%d of %d lines are accounted for", counted, lines)
	}
}

func fuzzAccessLog(f *testing.F, format string, more ...string) {
	for _, c := range accessFixtures {
		if c.format == format {
			f.Add(readtest.Fixture(f, "access/"+c.file))
		}
	}
	for _, name := range more {
		f.Add(readtest.Fixture(f, name))
	}
	f.Fuzz(func(t *testing.T, text string) { wantEveryLineCounted(t, ingest.Options{Format: format}, text) })
}

func FuzzNginx(f *testing.F)        { fuzzAccessLog(f, "nginx", "nginx.log") }
func FuzzIngressNginx(f *testing.F) { fuzzAccessLog(f, "ingress-nginx") }
func FuzzApache(f *testing.F)       { fuzzAccessLog(f, "apache") }
func FuzzHAProxy(f *testing.F)      { fuzzAccessLog(f, "haproxy", "haproxy.log") }
func FuzzEnvoy(f *testing.F)        { fuzzAccessLog(f, "envoy") }
func FuzzALB(f *testing.F)          { fuzzAccessLog(f, "alb") }
func FuzzELB(f *testing.F)          { fuzzAccessLog(f, "elb") }
func FuzzIIS(f *testing.F)          { fuzzAccessLog(f, "iis") }
func FuzzCaddy(f *testing.F)        { fuzzAccessLog(f, "caddy") }
func FuzzTraefik(f *testing.F)      { fuzzAccessLog(f, "traefik") }
func FuzzHeroku(f *testing.F)       { fuzzAccessLog(f, "heroku") }
