package state

// An Example is a log that comes with the site.
type Example struct {
	// Name is in links, and so never changes.
	Name               string
	Kind, Title, About string
	files              string // under examples/, separated by spaces
}

// Examples are in the order of the first screen.
var Examples = []Example{
	{"heavy-endpoint", "Real site log", "One endpoint starves the rest", "A site’s quick calls are slow. Which requests are they waiting behind?", "site-mix.log"},
	{"slow-replica", "Real nginx log", "One slow replica", "Four servers behind a balancer, as the load climbs.", "nginx-replicas.log"},
	{"full-pool", "Real HAProxy log", "A pool fills up", "The log does not give the pool’s size. Sojourn finds it.", "haproxy-pool.log"},
	{"three-tiers", "Real OTel traces", "Which tier waits?", "OpenTelemetry spans of a gateway, three apps and a database.", "otel-three-tier.jsonl"},
	{"hidden-lock", "Real nginx log", "A hidden bottleneck", "Two of five servers share something that the log never mentions.", "hidden-lock.log"},
	{"sample", "Sampled trace", "Mostly unseen", "A sample of a simulated site. The rest is inferred.", "web-sampled.csv web-model.json"},
}

func exampleFiles(name string) string {
	for _, e := range Examples {
		if e.Name == name {
			return e.files
		}
	}
	return ""
}
