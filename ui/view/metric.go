package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
)

var (
	metrics     = []string{"mean", "p50", "p95", "p99"}
	metricWords = map[string]string{"mean": "Mean"}
)

func metricOf[T any](l engine.Latency[T], metric string) T {
	return []T{l.Mean, l.P50, l.P95, l.P99}[max(slices.Index(metrics, metric), 0)]
}

func metricChooser(name, label, chosen string) g.Node {
	var choices []choice
	for _, metric := range metrics {
		choices = append(choices, choice{metric, metric})
	}
	return h.Select(h.ID(name), h.Name(name), h.Aria("label", label), options(choices, chosen))
}
