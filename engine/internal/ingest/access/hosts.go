package access

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

// A hostLog is a file whose requests name no server.
type hostLog struct {
	file        int32
	first, last int64 // departures
	host        string
}

// overlaps allows for the few lines that a server writes to the old file during rotation.
func (a hostLog) overlaps(b hostLog) bool {
	return min(a.last, b.last)-max(a.first, b.first) > min(a.last-a.first, b.last-b.first)/2
}

// hostQueues returns, by file, the queue of the held requests that name no server.
// Files that follow each other are one machine's, and files that overlap are not.
func hostQueues(out *collect.Collector, held []heldRequest) []int32 {
	logs := hostLogs(held)
	queues := make([]int32, len(out.Files))
	if sharesHost(logs) {
		nameHosts(logs, out.Files)
		out.Warnf("hosts_from_files", "", "Some logs name no server and cover the same time, so each was taken for a machine of its own, named after its file. If they are from one machine, join them with cat.")
	}
	for _, log := range logs {
		name, _ := lex.DecodeName([]byte(log.host))
		queues[log.file] = out.Queue(name, collect.OnlyQueue)
	}
	return queues
}

func hostLogs(held []heldRequest) (logs []hostLog) {
	for _, h := range held {
		if h.row.Queue != unnamedHost {
			continue
		}
		at := h.row.Departure
		if len(logs) == 0 || logs[len(logs)-1].file != h.row.Place.File {
			logs = append(logs, hostLog{h.row.Place.File, at, at, string(collect.OnlyQueue)})
		}
		log := &logs[len(logs)-1]
		log.first = min(log.first, at)
		log.last = max(log.last, at)
	}
	return logs
}

// sharesHost reports whether two logs of the same time have the same host.
func sharesHost(logs []hostLog) bool {
	for i, a := range logs {
		for _, b := range logs[:i] {
			if a.overlaps(b) && a.host == b.host {
				return true
			}
		}
	}
	return false
}

// nameHosts takes the first way of naming that tells overlapping logs apart.
func nameHosts(logs []hostLog, files []string) {
	for _, name := range []func(file string, place int) string{
		func(file string, _ int) string { return unrotated(path.Base(file)) },
		func(file string, _ int) string { return path.Base(path.Dir(file)) },
		func(file string, _ int) string { return file },
		func(file string, place int) string { return fmt.Sprintf("%s#%d", file, place) },
	} {
		for i := range logs {
			logs[i].host = name(strings.ReplaceAll(files[logs[i].file], `\`, "/"), i+1)
		}
		if !sharesHost(logs) && !slices.ContainsFunc(logs, func(l hostLog) bool { return strings.Trim(l.host, "./") == "" }) {
			return
		}
	}
}

// unrotated returns web1 for web1.log, web1.log.2.gz and web1-2026-01-31.log.
func unrotated(file string) string {
	const numbering = "0123456789-_."
	name := strings.TrimSuffix(file, ".gz")
	stem := strings.TrimRight(name, numbering)
	for _, ending := range [...]string{".log", "_log", ".json", ".jsonl", ".txt"} {
		if bare, ok := strings.CutSuffix(stem, ending); ok {
			name = bare
		}
	}
	for i := len(strings.TrimRight(name, numbering)); i+len("-20260131") <= len(name); i++ {
		if date := []byte(name[i+1:]); !lex.IsDigit(name[i]) && lex.LeadingDigits(date) >= 4 && date[0] == '2' {
			return name[:i]
		}
	}
	return name
}
