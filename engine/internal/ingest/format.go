package ingest

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// formats returns every format, in the order of detection: the stricter the signature, the earlier.
// A variable would link every importer into the binaries that use none.
func formats() []format {
	return []format{
		otlpFormat,
		jaegerFormat,
		zipkinFormat,
		spanTableFormat,
		herokuLog.format(),
		iisLog.format(),
		haproxyLog.format(),
		albLog.format(),
		elbLog.format(),
		envoyLog.format(),
		caddyLog.format(),
		traefikLog.format(),
		ingressNginxLog.format(),
		apacheLog.format(),
		nginxLog.format(), // the loosest access log: it answers for any common log with no duration
		jmeterFormat,
		k6Format,
		tableFormat,
	}
}

func formatNamed(name string) *format {
	for _, f := range formats() {
		if strings.EqualFold(f.name, name) {
			return &f
		}
	}
	return nil
}

// Formats returns the name of every format, once.
func Formats() (names []string) {
	for _, f := range formats() {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func chooseFormat(s *source, opts Options) (*format, error) {
	if opts.LogFormat != "" {
		return formatFromDirective(opts)
	}
	if opts.Format != "" {
		return formatNamed(opts.Format), nil
	}
	if len(opts.Columns) > 0 {
		return &tableFormat, nil
	}
	for _, f := range formats() {
		if f.recognises(s) {
			return &f, nil
		}
	}
	if !s.isJSON() && isDelimited(s) {
		return &tableFormat, nil // whose error lists the columns
	}
	if s.isJSON() {
		if err := checkNesting(s); err != nil {
			return nil, err
		}
	}
	s.next()
	if s.err != nil {
		return nil, s.err
	}
	return nil, fault.About("format", s.errorf(fault.UnknownFormat, "%s is in no known format; Sojourn reads access logs, traces, load tests and tables (%s)",
		excerpt(s.line), strings.Join(Formats(), ", ")))
}
