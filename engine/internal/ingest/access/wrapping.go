package access

import (
	"bytes"

	"github.com/buger/jsonparser"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

// A lineWrapping takes off what a container runtime put around a server's line. Prefixes
// of syslog and of timestamps stay: each parser looks for its own landmarks.
type lineWrapping struct{ buffer []byte }

// unwrap also returns the pod or container that wrote the line, if the prefix names one.
func (w *lineWrapping) unwrap(line []byte) (inner, origin []byte) {
	switch {
	case bytes.HasPrefix(line, []byte(`{"log":"`)): // Docker's json-file driver
		if escaped, _, _, err := jsonparser.Get(line, "log"); err == nil {
			return bytes.TrimSpace(unescapeInto(&w.buffer, escaped)), nil
		}
	case bytes.HasPrefix(line, []byte("[pod/")): // kubectl logs --prefix
		if name, rest, ok := bytes.Cut(line[len("[pod/"):], []byte("] ")); ok {
			origin, _, _ = bytes.Cut(name, []byte("/"))
			return rest, origin
		}
	case len(line) > 0 && line[0] >= 'a' && line[0] <= 'z': // docker compose logs
		name, rest := nextWord(line)
		if bar, rest := nextWord(rest); string(bar) == "|" && isReplicaName(name) {
			return rest, name
		}
	}
	return line, nil
}

// isReplicaName reports whether a name ends like web-1 or web_1.
func isReplicaName(name []byte) bool {
	joint := bytes.LastIndexAny(name, "-_")
	return joint > 0 && lex.ParseDigits(name[joint+1:]) >= 0
}

func unwrapHead(head [][]byte) [][]byte {
	lines := make([][]byte, len(head))
	for i, line := range head {
		lines[i], _ = new(lineWrapping).unwrap(line)
	}
	return lines
}

// isServerMessage reports whether a line that is no request looks like one of an error
// log, which containers send to the same stream.
func isServerMessage(line []byte) bool {
	if bytes.Contains(line, []byte("docker-entrypoint")) {
		return true
	}
	const wordsBeforeLevel = 20 // a prefix, and a date in words
	for range wordsBeforeLevel {
		end := bytes.IndexAny(line, " \t]")
		if end < 0 || line[0] == '"' {
			return false
		}
		word := line[:end]
		if len(word) == len("I0131") && bytes.ContainsAny(word[:1], "IWEF") && lex.ParseDigits(word[1:]) >= 0 { // Kubernetes' klog
			return true
		}
		switch string(word[bytes.LastIndexAny(word, "[=:")+1:]) {
		case "debug", "info", "notice", "warn", "warning", "error", "crit", "critical", "alert", "emerg",
			"DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "DBG", "INF", "WRN", "ERR":
			return true
		}
		line = line[end+1:]
	}
	return false
}
