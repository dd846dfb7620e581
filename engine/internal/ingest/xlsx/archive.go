package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// An archive is a zip file of XML parts.
type archive struct {
	parts    map[string]*zip.File // by name, in lower case
	packed   int                  // bytes
	unpacked float64              // bytes, of the parts walked so far
}

func openArchive(file []byte) (*archive, error) {
	const keptPerPart = 256 // by archive/zip, which lists them all at once
	if err := limit.SheetText.Check(keptPerPart * bytes.Count(file, []byte("PK\x01\x02"))); err != nil {
		return nil, err
	}
	listed, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no part is written to disk
		return nil, fault.NewInput(fault.Damaged, "this zip archive or spreadsheet is damaged or cut short")
	}
	a := &archive{parts: map[string]*zip.File{}, packed: len(file)}
	for _, part := range listed.File {
		a.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	return a, nil
}

// An element is where an XML element starts or ends. It is valid during the visit to it.
type element struct {
	name       string // without a namespace
	attributes []xml.Attr
	isEnd      bool
	text       []byte // since the last start or end of any element
}

func (e element) starts(name string) bool { return !e.isEnd && e.name == name }
func (e element) ends(name string) bool   { return e.isEnd && e.name == name }

func (e element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

// number returns an attribute that is a whole number, or else -1.
func (e element) number(name string) int64 { return lex.ParseDigits([]byte(e.attribute(name))) }

// walk visits the elements of a part until a visit fails. A part that is absent has none.
func (a *archive) walk(name string, visit func(element) error) error {
	part := a.parts[name]
	if part == nil {
		return nil
	}
	// A bomb is refused unread: archive/zip unpacks no more than a part declares.
	a.unpacked += float64(part.UncompressedSize64)
	if a.unpacked > float64(limit.Unpacked.Most()) {
		return limit.Unpacked.Refusal(a.unpacked)
	}
	if ratio := a.unpacked / float64(a.packed); a.unpacked > limit.RatioFrom && ratio > float64(limit.Ratio.Most()) {
		return limit.Ratio.Refusal(ratio)
	}
	text, err := part.Open()
	if err == nil {
		defer text.Close()
		err = walkXML(text, visit)
	}
	if _, refused := errors.AsType[*fault.Input](err); err != nil && !refused {
		return fault.NewInput(fault.Damaged, "the archive is damaged or cut short (%s: %v)", name, err)
	}
	return err
}

func walkXML(r io.Reader, visit func(element) error) error {
	bounded := &boundedReader{Reader: transform.NewReader(r, unicode.BOMOverride(transform.Nop))}
	decoder := xml.NewDecoder(bufio.NewReader(bounded))
	decoder.CharsetReader = decodeCharset
	var text []byte
	depth := 0
	for {
		// Token would keep every open element, and so let nesting fill the memory.
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			if depth != 0 {
				return errors.New("an element is never closed")
			}
			return nil
		}
		if err != nil {
			return err
		}
		var e element
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			e = element{name: t.Name.Local, attributes: t.Attr, text: text}
		case xml.EndElement:
			depth--
			e = element{name: t.Name.Local, isEnd: true, text: text}
		case xml.CharData:
			text = append(text, t...)
			continue
		default:
			continue
		}
		if err := visit(e); err != nil {
			return err
		}
		text = text[:0]
		bounded.read = 0
	}
}

// decodeCharset follows the encoding that a part declares, if that is not UTF-8.
func decodeCharset(name string, r io.Reader) (io.Reader, error) {
	switch strings.ToLower(name) {
	case "utf8", "utf-16", "utf-16le", "utf-16be": // decoded already, by the byte-order mark
		return r, nil
	case "us-ascii", "iso-8859-1", "latin1", "windows-1252", "cp1252":
		return charmap.Windows1252.NewDecoder().Reader(r), nil
	}
	return nil, errors.New("a spreadsheet must be in UTF-8 or UTF-16")
}

// A boundedReader limits one tag with the text before it, which the decoder holds whole.
type boundedReader struct {
	io.Reader
	read int
}

func (b *boundedReader) Read(p []byte) (int, error) {
	if err := limit.Line.Check(b.read); err != nil {
		return 0, err
	}
	n, err := b.Reader.Read(p)
	b.read += n
	return n, err
}
