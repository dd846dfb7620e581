package spans

import (
	"bytes"
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A root is the span that is likeliest so far to be a trace's first, and what it says of the request.
type root struct {
	known, hasParent bool
	start, end       int64

	text                    []byte // the method, the subject, the status and the chosen field, end to end
	method, subject, status int32  // where each ends
	origin                  classify.Origin
	isHTTP, hasField        bool
	outcome                 string
}

// roots has one for each trace. Only those are classified, which costs far less than all spans would.
type roots struct {
	byTrace   []root
	textBytes int
}

// offer takes a span for its trace's root if it comes before the one that is known, in the order in which spans are linked.
// If the format has a place for a span's status, one with none succeeded.
func (r *roots) offer(s *calltree.Span, tags *spanTags, hasStatus bool) {
	for len(r.byTrace) <= int(s.Trace) {
		r.byTrace = append(r.byTrace, root{})
	}
	old := &r.byTrace[s.Trace]
	before := cmp.Or(cmp.Compare(s.Start, old.start), cmp.Compare(old.end, s.End)) < 0
	if s.Start == trace.Unobserved || old.known && (s.HasParent() && !old.hasParent || s.HasParent() == old.hasParent && !before) {
		return
	}
	r.textBytes -= cap(old.text)
	subject := tags.subject()
	own := root{known: true, hasParent: s.HasParent(), start: s.Start, end: s.End, origin: subject.Origin, hasField: len(tags[chosenTag]) > 0}
	status := tags.first(httpStatusTag, rpcStatusTag)
	own.isHTTP = len(tags[httpStatusTag]) > 0
	own.outcome = tags.outcome(hasStatus)
	own.text = old.text[:0]
	own.text = append(own.text, subject.Method...)
	own.method = int32(len(own.text))
	own.text = append(own.text, subject.Text...)
	own.subject = int32(len(own.text))
	own.text = append(own.text, status...)
	own.status = int32(len(own.text))
	own.text = append(own.text, tags[chosenTag]...)
	r.textBytes += cap(own.text)
	*old = own
}

// tag hands a trace's request to the collector.
func (r *roots) tag(out *collect.Collector, number int) int32 {
	own := &r.byTrace[number] // a trace that became a task has a span with a start
	request := collect.Request{Status: own.text[own.subject:own.status], IsHTTP: own.isHTTP, Outcome: own.outcome}
	request.Subject = classify.Subject{Method: own.text[:own.method], Origin: own.origin}
	request.Text, _ = lex.DecodeName(own.text[own.method:own.subject])
	if own.hasField {
		request.Field, _ = lex.DecodeName(own.text[own.status:])
	}
	return out.Tag(&request)
}

// first returns the first of some tags that has a value.
func (t *spanTags) first(tags ...spanTag) []byte {
	for _, tag := range tags {
		if len(t[tag]) > 0 {
			return t[tag]
		}
	}
	return nil
}

// subject prefers a route, as an attribute or as the name, to a path; a path to a query; and that to any other name.
func (t *spanTags) subject() classify.Subject {
	name := bytes.TrimPrefix(t[nameTag], []byte("HTTP "))
	if len(name) < len(t[nameTag]) && classify.MethodOf(classify.Subject{Text: name}) == nil {
		name = t[nameTag]
	}
	s := classify.Subject{Method: t[methodTag], Text: name, Origin: classify.Program}
	target := t.first(pathTag, peerURLTag)
	switch route := t[routeTag]; {
	case len(route) > 0 && route[0] != '/': // as Django and ASP.NET write it
		s.Text = append([]byte("/"), bytes.Trim(route, "^$")...)
		s.Origin = classify.Declared
	case len(route) > 0:
		s.Text = route
		s.Origin = classify.Declared
	case classify.HasPlaceholder(name) && !bytes.HasSuffix(name, []byte("*")):
	case bytes.IndexByte(target, '/') >= 0:
		s.Text = target
		s.Origin = classify.Client
	case classify.IsQuery(t[queryTag]) && !lex.HasWord("redis valkey memcached", string(t[peerSystemTag])): // whose values have no quotes
		s.Text = t[queryTag]
	}
	return s
}

func (t *spanTags) outcome(hasStatus bool) string {
	code := lex.ParseDigits(t[httpStatusTag])
	outcome := classify.OutcomeOfHTTP(code)
	if code < 0 {
		outcome = classify.OutcomeOfGRPC(lex.ParseDigits(t[rpcStatusTag]))
	}
	switch failed := t.failed(); {
	case outcome != "" && (outcome != trace.OK || !failed || code >= 400): // tracers differ on whether a 404 failed
		return outcome
	case failed:
		return classify.OutcomeOfFailure(nil, t.first(errorTypeTag, messageTag, errorTag))
	case hasStatus:
		return trace.OK
	}
	return ""
}

// failed reads OTLP's number or name for a status, and the tag of OpenTracing and Zipkin.
func (t *spanTags) failed() bool {
	flag := t[errorTag]
	return string(t[statusTag]) == "2" || bytes.Contains(bytes.ToLower(t[statusTag]), []byte("error")) ||
		len(flag) > 0 && !bytes.EqualFold(flag, []byte("false")) && string(flag) != "0"
}
