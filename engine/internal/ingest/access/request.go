package access

import (
	"bytes"
	"strings"

	"github.com/buger/jsonparser"

	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

// The usual keys of JSON lines, for a [keyPicker].
const (
	methodKeys = "requestmethod method httpmethod verb"
	// A path as it was sent comes before nginx's $uri, which a rewrite changes.
	targetKeys = "xenvoyoriginalpath requestpath request requesturl path uri url req"
	idKeys     = "requestid xrequestid reqid httpxrequestid rid"
)

// asked sets what the client asked for, and the status of the answer.
func (e *entry) asked(method, target, status []byte) {
	e.request.Method = method
	e.request.Text = target
	e.request.Status = status
}

// isRequestLine recognises the start of "GET /path HTTP/1.1".
func isRequestLine(value []byte) bool {
	space := bytes.IndexByte(value, ' ')
	return space > 0 && classify.IsMethod(value[:space])
}

// tag hands what a line says of its request to the collector.
func (r *reader) tag(line []byte, e *entry) int32 {
	e.request.IsHTTP = true
	if name := r.out.Options.ClassField(); name != "" {
		e.request.Field = r.field(line, name)
	}
	return r.out.Tag(&e.request)
}

// field returns the value that has a name in the line that was parsed last, or nil.
func (r *reader) field(line []byte, name string) []byte {
	if r.parser.field != nil {
		return r.parser.field(name)
	}
	if object := lineObject(line); object != nil {
		return objectField(object, name)
	}
	r.fields, _ = splitFields(r.fields[:0], line, func(label []byte) bool { return string(label) == name })
	for _, f := range r.fields {
		if f.label != nil && bytes.EqualFold(f.label, []byte(name)) {
			return f.value
		}
	}
	return nil
}

// objectField takes a.b for a key with a dot, or else for a nested one. Of a list it returns the first.
func objectField(object []byte, name string) []byte {
	value, kind, _, err := jsonparser.Get(object, name)
	if err != nil {
		value, kind, _, err = jsonparser.Get(object, strings.Split(name, ".")...)
	}
	if kind == jsonparser.Array {
		value, kind, _, err = jsonparser.Get(value, "[0]")
	}
	switch {
	case err != nil:
		return nil
	case kind == jsonparser.Null || kind == jsonparser.Object:
		return []byte{}
	}
	if text, err := jsonparser.Unescape(value, nil); err == nil {
		value = text
	}
	value, _ = lex.DecodeName(value)
	return value
}
