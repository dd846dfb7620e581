package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
)

var (
	metrics     = []string{"mean", "p50", "p95", "p99"}
	metricWords = map[string]string{"mean": "Mean"}
)

func metricOf[T any](l engine.Latency[T], metric string) T {
	return []T{l.Mean, l.P50, l.P95, l.P99}[max(slices.Index(metrics, metric), 0)]
}

func metricChooser(name, label, chosen string) g.Node {
	var choices []kit.Choice
	for _, metric := range metrics {
		choices = append(choices, kit.Choice{Value: metric, Label: metric})
	}
	return h.Select(h.ID(name), h.Name(name), h.Aria("label", label), kit.Options(choices, chosen))
}
