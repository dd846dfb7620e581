package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// ALB and ELB are the logs of AWS's load balancers, which share the start of a line:
//
//	[type] time balancer client target request_time target_time response_time status status bytes bytes "request" ...
//
// The Application Load Balancer has the type, and its time is the end. The classic one's is the start.
var (
	ALB = Log{name: "alb", learn: func([][]byte, times.Unit) lineParser { return lineParser{parse: new(awsLine).parseALB} }}
	ELB = Log{name: "elb", learn: func([][]byte, times.Unit) lineParser { return lineParser{parse: new(awsLine).parseELB} }}
)

const untimedFailure collect.Reason = "failed with no time logged"

// The positions of fields, counted from the time.
const (
	awsTarget      = 3
	awsTimers      = 4
	awsStatus      = 7
	awsRequest     = 11
	awsTargetGroup = 15
	awsTraceID     = 16
	awsCreation    = 20
)

type awsLine struct {
	words  []field
	fields []field // from the time on
	typed  bool
	stamp  timestamp
	total  int64 // of the three timers; negative if one is -1
}

// split reports whether the line is a load balancer's.
func (l *awsLine) split(line []byte) bool {
	var closed bool
	l.words, closed = splitWords(l.words[:0], line)
	if !closed {
		return false
	}
	start := -awsRequest
	for _, word := range l.words {
		if word.mark == '"' {
			break
		}
		start++
	}
	if start < 0 || start+awsRequest == len(l.words) {
		return false
	}
	l.fields = l.words[start:]
	l.total = 0
	l.stamp = parseTimestamp(l.fields[0].value)
	l.typed = bytes.HasPrefix(l.fields[1].value, []byte("app/"))
	for _, timer := range l.fields[awsTimers:awsStatus] {
		switch ns := parseElapsed(timer.value, times.Seconds); {
		case string(timer.value) == "-1":
			l.total = -1
		case ns < 0 || ns > longestRequest:
			return false
		case l.total >= 0:
			l.total += ns
		}
	}
	target := l.fields[awsTarget].value
	return l.stamp.known && l.stamp.zone.Zoned && (isUnset(target) || bytes.IndexByte(target, ':') > 0)
}

func (l *awsLine) parseELB(line []byte, e *entry) {
	if !l.split(line) || l.typed {
		return
	}
	e.signed = true
	e.stamp = l.stamp
	e.duration = l.total
	e.proxiedTo(l.fields[awsTarget].value, upstreamTierName)
	e.asked(nil, l.fields[awsRequest].value, l.fields[awsStatus].value)
	switch {
	case bytes.HasPrefix(l.fields[awsRequest].value, []byte("- - -")):
		e.aside = tcpConnections
	case l.total < 0:
		e.skip = untimedFailure
	}
}

func (l *awsLine) parseALB(line []byte, e *entry) {
	if !l.split(line) || !l.typed {
		return
	}
	e.signed = true
	e.stamp = l.stamp
	e.atEnd = true
	e.duration = l.total
	e.fields = min(len(l.fields), awsCreation+2) // those after vary
	// The timers stop at the response's first header, and are -1 after a timeout.
	if len(l.fields) > awsCreation {
		if created := parseTimestamp(l.fields[awsCreation].value); created.known && created.at <= l.stamp.at {
			e.duration = max(l.total, l.stamp.at-created.at)
			e.step = times.Millisecond
		}
	}
	if e.duration < 0 {
		e.skip = untimedFailure
	}
	e.asked(nil, l.fields[awsRequest].value, l.fields[awsStatus].value)
	if start := len(l.words) - len(l.fields); start > 0 {
		e.request.IsConnection = bytes.HasPrefix(l.words[start-1].value, []byte("ws"))
	}
	if len(l.fields) > awsTraceID {
		e.request.ID = l.fields[awsTraceID].value
	}
	target := l.fields[awsTarget].value
	var group []byte
	if len(l.fields) > awsTargetGroup {
		_, group, _ = bytes.Cut(l.fields[awsTargetGroup].value, []byte(":targetgroup/"))
		group, _, _ = bytes.Cut(group, []byte("/"))
	}
	if isUnset(target) && l.total >= 0 {
		target = group // a Lambda function has no address
	}
	e.proxiedTo(target, group)
}
