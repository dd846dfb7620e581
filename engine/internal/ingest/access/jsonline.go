package access

import (
	"bytes"
	"strings"

	"github.com/buger/jsonparser"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

// hasKey reports whether a JSON object has a value at the path of keys.
func hasKey(object []byte, path ...string) bool {
	_, _, _, err := jsonparser.Get(object, path...)
	return err == nil
}

// lineObject returns the JSON object that a line ends in, after any prefix, or nil.
// One that was cut short is found only at the start of the line.
func lineObject(line []byte) []byte {
	if len(line) == 0 || line[0] != '{' && line[len(line)-1] != '}' {
		return nil
	}
	open := bytes.IndexByte(line, '{')
	if open < 0 || !bytes.HasPrefix(bytes.TrimLeft(line[open+1:], " "), []byte(`"`)) {
		return nil
	}
	if prefix := line[:open]; bytes.IndexByte(prefix, '"') >= 0 || bytes.Count(prefix, []byte(",")) > 1 {
		return nil // a cell of a table, or a field of a text log
	}
	return line[open:]
}

// unescapeInto reuses a buffer. It leaves a string with nginx's \x22, which is not JSON, as it is.
func unescapeInto(buffer *[]byte, escaped []byte) []byte {
	if cap(*buffer) < len(escaped) {
		*buffer = make([]byte, 2*len(escaped))
	}
	text, err := jsonparser.Unescape(escaped, *buffer)
	if err != nil {
		return escaped
	}
	return text
}

// A keyPicker takes a few values from each line's object in one pass. Keys match in any
// letter case and with any punctuation, and {"upstream": {"addr": ...}} is upstream_addr.
type keyPicker struct {
	// values has one for each slot: nil if the object has no such key, and empty for null.
	values [][]byte

	slots   map[string]rankedSlot
	ranks   []int
	buffers [][]byte // for values with escapes
	name    []byte   // the key, folded; it starts with that of the object around it
	outer   int      // the length of that start
	depth   int
}

type rankedSlot struct{ slot, rank int }

// newKeyPicker takes each slot's keys, in lower-case letters and digits, best first and
// separated by spaces.
func newKeyPicker(keys ...string) *keyPicker {
	p := &keyPicker{values: make([][]byte, len(keys)), ranks: make([]int, len(keys)), buffers: make([][]byte, len(keys)), slots: map[string]rankedSlot{}}
	for slot, names := range keys {
		for rank, name := range strings.Split(names, " ") {
			p.slots[name] = rankedSlot{slot, rank}
		}
	}
	return p
}

// prefer makes a key the best for a slot.
func (p *keyPicker) prefer(key []byte, slot int) {
	p.slots[string(appendKeyLetters(nil, key))] = rankedSlot{slot, -1}
}

func appendKeyLetters(name, key []byte) []byte {
	for _, c := range key {
		if lower := c | 0x20; lower >= 'a' && lower <= 'z' || lex.IsDigit(c) {
			name = append(name, lower)
		}
	}
	return name
}

// pick reports whether the object is whole.
func (p *keyPicker) pick(object []byte) bool {
	clear(p.values)
	return jsonparser.ObjectEach(object, p.visit) == nil
}

func (p *keyPicker) visit(key, value []byte, kind jsonparser.ValueType, _ int) error {
	p.name = appendKeyLetters(p.name[:p.outer], key)
	if kind == jsonparser.Object {
		return p.descend(value)
	}
	if s, ok := p.slots[string(p.name)]; ok && (p.values[s.slot] == nil || s.rank < p.ranks[s.slot]) {
		if kind == jsonparser.Null || len(value) == 0 {
			value = []byte{}
		} else if kind == jsonparser.String && bytes.IndexByte(value, '\\') >= 0 {
			value = unescapeInto(&p.buffers[s.slot], value)
		}
		p.values[s.slot] = value
		p.ranks[s.slot] = s.rank
	}
	return nil
}

func (p *keyPicker) descend(object []byte) error {
	const deepest = 3
	outer := p.outer
	switch name := string(p.name[outer:]); {
	case p.depth == deepest:
		return nil
	case name == "request", name == "response", name == "upstream":
		p.outer = len(p.name)
	case name != "http" && name != "httprequest" && name != "nginx" && name != "access" && name != "fields":
		return nil
	}
	p.depth++
	err := jsonparser.ObjectEach(object, p.visit)
	p.outer = outer
	p.depth--
	return err
}
