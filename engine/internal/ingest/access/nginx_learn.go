package access

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// A fieldStats sums up one position of the head's lines.
type fieldStats struct {
	timers, addresses int
	total             float64 // of the timers
}

func learnNginxLayout(head [][]byte) *nginxLayout {
	y := &nginxLayout{durationField: lex.Absent, upstreamField: lex.Absent}
	widths := map[int]int{}
	for _, line := range head {
		y.split(line)
		widths[len(y.fields)]++
		if widths[len(y.fields)] > widths[y.width] {
			y.width = len(y.fields)
		}
	}
	stats := make([]fieldStats, y.width)
	labelled := false
	for _, line := range head {
		y.split(line)
		for i, f := range y.fields {
			switch variable := nginxVariableOf(f.label); {
			case variable == requestTime:
				labelled = true
			case variable == upstreamAddr, variable == maybeUpstreamAddr && lastAddress(f.value) != nil:
				y.proxies = true
			case f.label != nil || len(y.fields) != y.width:
			case parseTimer(f.value) >= 0:
				stats[i].timers++
				stats[i].total += float64(parseTimer(f.value))
			case i > 0 && lastAddress(f.value) != nil: // the first field is the client
				stats[i].addresses++
			}
		}
	}
	if !y.proxies {
		y.chooseUpstream(stats, head)
	}
	if !labelled {
		y.chooseDuration(stats)
	}
	y.unsureStatus = !y.findsStatuses(head)
	return y
}

// findsStatuses reports whether the first number of three digits on each line is a status, and not a size.
func (y *nginxLayout) findsStatuses(head [][]byte) bool {
	var found, usual int
	for _, line := range head {
		code := lex.ParseDigits(y.parse(line).status)
		if code >= 0 {
			found++
		}
		if hundreds := code / 100; code == 0 || code == 101 || hundreds >= 2 && hundreds <= 5 && (code%100 <= 10 || hundreds == 4) {
			usual++
		}
	}
	return 10*usual >= 9*found
}

// chooseUpstream takes the last field with addresses, unless there are so many
// of them that they must be clients' addresses with their ports.
func (y *nginxLayout) chooseUpstream(stats []fieldStats, head [][]byte) {
	for i := len(stats) - 1; i > 0; i-- {
		if stats[i].addresses == 0 {
			continue
		}
		distinct := map[string]bool{}
		for _, line := range head {
			y.split(line)
			if len(y.fields) == y.width {
				distinct[string(lastAddress(y.fields[i].value))] = true
			}
		}
		if len(distinct) <= max(20, stats[i].addresses/2) {
			y.upstreamField = i
			y.proxies = true
			return
		}
	}
}

// chooseDuration tells $request_time from the upstream timers: it is never "-"
// or a list, and it is the longest, up to a difference in their clocks. It is
// usually written first.
func (y *nginxLayout) chooseDuration(stats []fieldStats) {
	var best fieldStats
	for i, s := range stats {
		switch {
		case s.timers > best.timers:
			best = s
			y.durationField = i
			y.guessed = false
		case s.timers > 0 && s.timers == best.timers:
			y.guessed = true
			if s.total > best.total+float64(s.timers)*times.Millisecond {
				best = s
				y.durationField = i
			}
		}
	}
}
