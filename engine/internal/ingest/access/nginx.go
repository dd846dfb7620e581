package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Nginx writes a line when a request ends, so the request arrived at the line's
// time less $request_time. Its layout is the user's own: see nginxLayout.
var Nginx = Log{
	name: "nginx", learn: learnNginx,
	addDuration: nginxAdvice + "\n\nApache's logs look the same. " + apacheAdvice,
	addTime:     "add msec=$msec to nginx's log_format",
	sharpen:     "Add msec=$msec to nginx's log_format",
}

const nginxAdvice = `For nginx, put this in the http block of nginx.conf, reload, and collect a new log:

    log_format sojourn '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent" rt=$request_time ua="$upstream_addr" msec=$msec';
    access_log /var/log/nginx/sojourn.log sojourn;`

func learnNginx(head [][]byte, _ times.Unit) lineParser {
	var texts [][]byte
	for _, line := range head {
		if lineObject(line) == nil && !isServerMessage(line) {
			texts = append(texts, line)
		}
	}
	layout := learnNginxLayout(texts)
	objects := learnNginxObjects(head)
	p := lineParser{parse: func(line []byte, e *entry) {
		e.atEnd = true
		if object := lineObject(line); object != nil {
			objects.parse(object, e)
		} else if !bytes.HasPrefix(line, []byte("{")) {
			parseNginxText(layout, line, e)
		}
	}}
	if layout.guessed {
		p.doubt = fault.Notef("guessed_duration", "log-format",
			"has several times with no labels. Field %d of each line was taken for $request_time; give the log_format with --log-format to be sure.",
			layout.durationField+1)
	}
	return p
}

func parseNginxText(layout *nginxLayout, line []byte, e *entry) {
	l := layout.parse(line)
	dated := l.end != trace.Unobserved
	e.signed = l.labelledDuration || dated && (l.duration >= 0 || l.commonDate) && bytes.Contains(line, []byte("HTTP/"))
	if !l.closed || l.duration < 0 && isServerMessage(line) {
		return
	}
	e.stamp = timestamp{at: l.end, zone: l.date, known: dated, whole: !l.precise}
	e.duration = l.duration
	e.fields = l.fields
	e.asked(l.method, l.target, l.status)
	e.request.ID = l.id
	if layout.unsureStatus {
		e.request.Status = nil
	}
	layout.proxies = layout.proxies || lastAddress(l.upstream) != nil
	if layout.proxies {
		e.nginxUpstream(l.upstream, nil, l.status)
	}
}

var upstreamTierName = []byte(trace.UpstreamTier)

// nginxUpstream sets the server from $upstream_addr, once the stamp and the duration are set.
func (e *entry) nginxUpstream(list, group, status []byte) {
	server := lastAddress(list)
	if server == nil {
		server = list
		// With no server to try, $upstream_addr is the name of the group.
		if !isUnset(list) && string(status) == "502" && e.stamp.known && e.duration >= 0 {
			e.skip = noLiveServer
		}
	}
	if isUnset(group) {
		group = upstreamTierName
	}
	e.proxiedTo(server, group)
}

// lastAddress returns the last server in a value of $upstream_addr, which lists
// retries and internal redirects. It is nil if no server was reached.
func lastAddress(list []byte) []byte {
	for len(list) > 0 {
		start := bytes.LastIndexByte(list, ' ') + 1
		if item := bytes.TrimSuffix(list[start:], []byte(",")); trace.IsAddress(item) {
			return item
		}
		list = list[:max(0, start-1)]
	}
	return nil
}
