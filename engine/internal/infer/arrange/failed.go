package arrange

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// isProxy reports whether a queue stands for no server, but for the requests that a proxy ended itself.
func isProxy(q trace.Queue) bool {
	return q.Name == trace.StaticQueue || strings.HasSuffix(q.Name, "/<NOSRV>")
}

// moveAbandoned gives the requests that timed out in a proxy's line to the server that they waited for, if
// there is only one that it can be.
func moveAbandoned(t *trace.Trace, stated Stated) *trace.Trace {
	outcomes := t.Label(trace.OutcomeLabel)
	if outcomes == nil || !slices.ContainsFunc(t.Queues, isProxy) {
		return t
	}
	awaited := make([]int32, len(t.Queues))
	for q, proxy := range t.Queues {
		awaited[q] = int32(q)
		if !isProxy(proxy) || stated.Named(proxy.Name) {
			continue
		}
		backend, _, _ := strings.Cut(proxy.Name, "<")
		var servers []int32
		for other, server := range t.Queues {
			if !isProxy(server) && (proxy.Name == trace.StaticQueue || strings.HasPrefix(server.Name, backend)) {
				servers = append(servers, int32(other))
			}
		}
		if len(servers) == 1 {
			awaited[q] = servers[0]
		}
	}
	return moved(t, t.Queues, func(task int) int32 {
		if outcomes.Is(task, trace.Timeout) && t.Response(task) > gapWidth*instantTime {
			return awaited[t.Jobs[task].Queue]
		}
		return t.Jobs[task].Queue
	})
}

// turnedAway returns a test of whether a task was rejected at once, and so used no pool. One that was rejected
// only after a while had been let in.
func turnedAway(t *trace.Trace) func(task int) bool {
	const shareOfUsual, enough = 0.1, 1000
	outcomes := t.Label(trace.OutcomeLabel)
	if outcomes == nil || !slices.Contains(outcomes.Values, trace.Rejected) {
		return func(int) bool { return false }
	}
	var usual []float64
	for task := 0; task < t.Tasks(); task += 1 + t.Tasks()/enough {
		if !outcomes.Is(task, trace.Rejected) {
			usual = append(usual, t.Response(task))
		}
	}
	if usual == nil {
		return func(int) bool { return false }
	}
	slices.Sort(usual)
	soon := max(gapWidth*instantTime, shareOfUsual*usual[len(usual)/2])
	return func(task int) bool { return outcomes.Is(task, trace.Rejected) && t.Response(task) <= soon }
}

// moveRejected takes the requests that were turned away to [trace.StaticQueue], from any queue that has others or that no fact names.
func moveRejected(t *trace.Trace, stated Stated) *trace.Trace {
	rejected := turnedAway(t)
	if t.Where(rejected) == nil {
		return t
	}
	stays := make([]bool, len(t.Queues))
	for q, queue := range t.Queues {
		stays[q] = stated.Named(queue.Name) || stated.Named(queue.Tier)
	}
	for task, j := range t.Jobs {
		stays[j.Queue] = stays[j.Queue] && rejected(task)
	}
	queues := t.Queues
	static := slices.IndexFunc(queues, func(q trace.Queue) bool { return q.Name == trace.StaticQueue })
	if static < 0 {
		static = len(queues)
		queues = append(slices.Clone(queues), trace.Queue{Name: trace.StaticQueue, Tier: trace.StaticQueue})
	}
	return moved(t, queues, func(task int) int32 {
		if queue := t.Jobs[task].Queue; stays[queue] || !rejected(task) {
			return queue
		}
		return int32(static)
	})
}
