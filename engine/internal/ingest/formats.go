package ingest

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/access"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/spans"
	"github.com/sojourn/sojourn/engine/internal/ingest/table"
)

// formats returns every format, in the order of detection: the stricter the signature, the earlier.
// A variable would link every importer into the binaries that use none.
func formats() []collect.Format {
	return []collect.Format{
		spans.OTLP,
		spans.Jaeger,
		spans.Zipkin,
		spans.Table,
		access.Heroku.Format(),
		access.IIS.Format(),
		access.HAProxy.Format(),
		access.ALB.Format(),
		access.ELB.Format(),
		access.Envoy.Format(),
		access.Caddy.Format(),
		access.Traefik.Format(),
		access.IngressNginx.Format(),
		access.Apache.Format(),
		access.Nginx.Format(), // the loosest access log: it answers for any common log with no duration
		table.JMeter,
		table.K6,
		table.Generic,
	}
}

func formatNamed(name string) *collect.Format {
	for _, f := range formats() {
		if strings.EqualFold(f.Name, name) {
			return &f
		}
	}
	return nil
}

// Formats returns the name of every format.
func Formats() (names []string) {
	for _, f := range formats() {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return names
}

func chooseFormat(s *source.Source, opts Options) (*collect.Format, error) {
	if opts.LogFormat != "" {
		return access.FromLogFormat(opts)
	}
	if opts.Format != "" {
		return formatNamed(opts.Format), nil
	}
	if len(opts.Columns) > 0 {
		return &table.Generic, nil
	}
	for _, f := range formats() {
		if f.Recognises(s) {
			return &f, nil
		}
	}
	if !s.IsJSON() && table.IsDelimited(s) {
		return &table.Generic, nil // whose error lists the columns
	}
	if s.IsJSON() {
		if err := spans.CheckNesting(s); err != nil {
			return nil, err
		}
	}
	s.Next()
	if s.Err != nil {
		return nil, s.Err
	}
	return nil, fault.About("format", s.Errorf(fault.UnknownFormat, "%s is in no known format; Sojourn reads access logs, traces, load tests and tables (%s)",
		lex.Excerpt(s.Line), strings.Join(Formats(), ", ")))
}
