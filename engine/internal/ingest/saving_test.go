package ingest_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestEveryFormatSurvivesHowFilesAreSaved(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(s string) string {
			encoded, err := unicode.UTF16(order, mark).NewEncoder().String(s)
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
	}
	newline := func(end string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, "\n", end) }
	}
	for way, save := range map[string]func(string) string{
		"byte-order mark":  func(s string) string { return "\ufeff" + s },
		"CRLF":             newline("\r\n"),
		"CR":               newline("\r"),
		"blank rows":       newline("\n\n  \n"),
		"no last line end": func(s string) string { return strings.TrimSuffix(s, "\n") },
		"leading NULs":     func(s string) string { return strings.Repeat("\x00", 5000) + s },
		"UTF-16LE":         utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16, no mark":  utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252":     func(s string) string { return strings.ReplaceAll(s, "é", "\xe9") },
		"gzip":             func(s string) string { return readtest.Gzipped(t, s) },
		"gzip, joined":     func(s string) string { return readtest.Gzipped(t, s[:50]) + readtest.Gzipped(t, s[50:]) },
	} {
		for _, name := range []string{"table.csv", "nginx.log", "haproxy.log", "table-export.csv", "table-events.jsonl", "jmeter.csv", "k6.csv", "k6.jsonl"} {
			t.Run(way+"/"+name, func(t *testing.T) {
				text := readtest.Fixture(t, name)
				readtest.WantRows(t, readtest.MustRead(t, ingest.Options{}, save(text)), readtest.Rows(t, readtest.MustRead(t, ingest.Options{}, text).Trace))
			})
		}
	}
}
