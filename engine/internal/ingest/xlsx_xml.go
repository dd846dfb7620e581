package ingest

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

// An xmlTag is valid during the visit to it. <a/> is visited twice, to open and to close.
type xmlTag struct {
	name       []byte // without a namespace
	attributes []byte
	closes     bool
	text       []byte // between the tag before and this one, still escaped
}

func (t xmlTag) opens(name string) bool { return !t.closes && string(t.name) == name }
func (t xmlTag) ends(name string) bool  { return t.closes && string(t.name) == name }

// walkXML visits each tag until a visit fails. It checks nothing: the archive's checksum does.
func walkXML(r io.Reader, visit func(xmlTag) error) error {
	tokens := bufio.NewScanner(r)
	tokens.Buffer(make([]byte, 16<<10), int(limit.Line.Most()))
	tokens.Split(splitAfterTag)
	for tokens.Scan() {
		text, tag, _ := bytes.Cut(tokens.Bytes(), []byte("<"))
		t := xmlTag{text: text}
		tag, t.closes = bytes.CutPrefix(tag, []byte("/"))
		tag, empty := bytes.CutSuffix(tag, []byte("/"))
		end := bytes.IndexAny(tag, " \t\r\n")
		if end < 0 {
			end = len(tag)
		}
		t.name, t.attributes = localName(tag[:end]), tag[end:]
		err := visit(t)
		if err == nil && empty {
			err = visit(xmlTag{name: t.name, closes: true})
		}
		if err != nil {
			return err
		}
	}
	if errors.Is(tokens.Err(), bufio.ErrTooLong) {
		return limit.Line.Refusal(float64(limit.Line.Most() + 1))
	}
	return tokens.Err()
}

// splitAfterTag cuts at the > that ends a tag, which is not one in an attribute.
func splitAfterTag(data []byte, _ bool) (advance int, token []byte, err error) {
	var quote byte
	for i := bytes.IndexByte(data, '<'); i >= 0 && i < len(data); i++ {
		switch c := data[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i + 1, data[:i], nil
		}
	}
	return 0, nil, nil
}

func localName(name []byte) []byte { return name[bytes.IndexByte(name, ':')+1:] }

func (t xmlTag) attribute(name string) []byte {
	for rest := t.attributes; ; {
		key, value, _ := bytes.Cut(rest, []byte("="))
		if value = bytes.TrimSpace(value); len(value) == 0 {
			return nil
		}
		value, rest, _ = bytes.Cut(value[1:], value[:1])
		if string(localName(bytes.TrimSpace(key))) == name {
			return value
		}
	}
}

func appendUnescaped(dst, text []byte) []byte {
	for {
		before, rest, found := bytes.Cut(text, []byte("&"))
		if dst = append(dst, before...); !found {
			return dst
		}
		var entity []byte
		entity, text, _ = bytes.Cut(rest, []byte(";"))
		if i := exactRank("amp lt gt quot apos", string(entity)); i != absent {
			dst = append(dst, `&<>"'`[i])
			continue
		}
		digits, base := strings.TrimPrefix(string(entity), "#"), 10
		if hex, ok := strings.CutPrefix(digits, "x"); ok {
			digits, base = hex, 16
		}
		if r, err := strconv.ParseInt(digits, base, 32); err == nil {
			dst = utf8.AppendRune(dst, rune(r))
		}
	}
}
