package ingest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// wantEveryLineCounted reads any text: it must give a typed error, or account for each line.
func wantEveryLineCounted(t *testing.T, opts Options, text string) {
	t.Helper()
	r, err := readTexts(opts, text)
	if err != nil {
		_, input := errors.AsType[*fault.Input](err)
		if _, option := errors.AsType[*fault.Option](err); !input && !option {
			t.Fatalf("untyped error %v", err)
		}
		return
	}
	counted := requestsFound(r)
	for _, note := range r.Notes {
		var ignored int
		if _, err := fmt.Sscanf(note.Text, "Ignored %d", &ignored); err == nil {
			counted += ignored
		}
	}
	lines := 0
	for s, _ := openSource("f", strings.NewReader(text)); s.next(); {
		lines++
	}
	if counted != lines {
		t.Fatalf("%d of %d lines are accounted for", counted, lines)
	}
}

func fuzzAccessLog(f *testing.F, format string, more ...string) {
	for _, c := range accessFixtures {
		if c.format == format {
			f.Add(fixture(f, "access/"+c.file))
		}
	}
	for _, name := range more {
		f.Add(fixture(f, name))
	}
	f.Fuzz(func(t *testing.T, text string) { wantEveryLineCounted(t, Options{Format: format}, text) })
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
