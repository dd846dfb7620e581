package ingest

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/internal/longtest"
)

// readAnything wants an input error, or a result whose warnings tell of every
// request that is not a task. It returns nil for an error.
func readAnything(t *testing.T, opts Options, text string) *Result {
	t.Helper()
	_, peekErr := Peek(File{"f", strings.NewReader(text)}, opts)
	r, err := readTexts(opts, text)
	if err != nil {
		if _, ok := errors.AsType[*fault.Input](err); !ok {
			t.Fatalf("untyped error %v for %q", err, text)
		}
		return nil
	}
	told := 0
	for _, warning := range warningsOf(r) {
		var n int
		if _, err := fmt.Sscanf(warning, "Skipped %d", &n); err == nil {
			told += n
		}
	}
	if peekErr != nil || requestsFound(r) != r.Trace.Tasks()+told {
		t.Fatalf("skipped %v, warnings %q and preview error %v for %q", r.Skipped, warningsOf(r), peekErr, text)
	}
	return r
}

// fuzzRows fuzzes the rows under a header. Where each line must be a row, each
// has to be a task, skipped, or in a warning of ignored lines.
func fuzzRows(f *testing.F, format, header string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		r := readAnything(t, Options{Format: format}, header+body)
		if r == nil || strings.ContainsAny(body, "\"\ufeff") || strings.Contains(body, header[:5]) {
			return
		}
		lines := 0
		for line := range strings.Lines(body) {
			cells := strings.Split(string(trimLine([]byte(line))), ",")
			if slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
				lines++
			}
		}
		for _, warning := range warningsOf(r) {
			var n int
			for _, pattern := range [...]string{"Ignored %d", "Took the units from %d"} {
				if _, err := fmt.Sscanf(warning, pattern, &n); err == nil {
					lines -= n
				}
			}
		}
		if requestsFound(r) != lines {
			t.Fatalf("%d requests from %d lines; warnings %q", requestsFound(r), lines, warningsOf(r))
		}
	})
}

func FuzzTableRows(f *testing.F) {
	fuzzRows(f, "table", "host,start,took_ms\n", "a,31/01/2026 1:00:00.5 PM EST,1m2s\nb,1 Feb 26 9:00,0:00:01.5\nTotal,,5\n",
		"a,23:59:59.5,1 234.5\n# note\nb,00:00:01,-\nc,00:0", ",s,ms\na,1769860800,1e3\n")
}

func FuzzJMeter(f *testing.F) {
	fuzzRows(f, "jmeter", "timeStamp,elapsed,label,responseMessage,threadName,URL,IdleTime\n",
		"1769860800001,9,a,OK,T 1-1,http://h/,0\n1769860800001,5,a-0,OK,T 1-1,null,0\n1769860800000,10,b,"+transactionMessage+",T 1-1,null,1\n")
}

func fuzzFiles(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { readAnything(t, Options{Format: format}, text) })
}

func FuzzTable(f *testing.F) {
	fuzzFiles(f, "table", fixture(f, "table-export.csv"), "sep=;\nid;ts;took\n;s;ms\n1;1.234,5;2\n", "start_date,start,end_date,end\n20260131,9:00,1.2.26,9:01\n")
}

func FuzzJSONTable(f *testing.F) {
	fuzzFiles(f, "table", fixture(f, "table-events.jsonl"), "[{\"start\":1,\n\"end\":{\"time\":2}}]")
}

func FuzzK6(f *testing.F) { fuzzFiles(f, "k6", fixture(f, "k6.csv"), fixture(f, "k6.jsonl")) }

func FuzzZip(f *testing.F) { fuzzFiles(f, "", workbookOf(f, "", sheetHeader)) }

// The checksum keeps FuzzZip out of a sheet, so this one packs what it fuzzes.
func FuzzSheet(f *testing.F) {
	f.Add(sheetHeader + sheetRow(3, "46053.5", `<c s="2"><v>0.001</v></c>`))
	f.Fuzz(func(t *testing.T, rows string) { readAnything(t, Options{}, workbookOf(t, "", rows)) })
}

func TestMutatedFixtures(t *testing.T) {
	longtest.Skip(t)
	const mutants = 200
	err := fs.WalkDir(os.DirFS("testdata"), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(name, "fuzz/") {
			return err
		}
		t.Run(name, func(t *testing.T) {
			random, text := rand.New(rand.NewPCG(1, 2)), fixture(t, name)
			for range mutants {
				mutant := text
				for range 1 + random.IntN(3) {
					mutant = mutated(mutant, random)
				}
				readAnything(t, Options{}, mutant)
			}
		})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func mutated(text string, random *rand.Rand) string {
	pieces := strings.Split("\n|\"|,|;|:|.|-| |{|}|[|]|\\|0|null|99999999999999999999|1e99|\xff|\x00", "|")
	from := random.IntN(len(text) + 1)
	to := min(len(text), from+random.IntN(1<<random.IntN(7)))
	switch random.IntN(8) {
	case 0:
		return text[:from]
	case 1, 2:
		return text[:from] + text[to:]
	case 3:
		return text[:to] + text[from:]
	}
	return text[:from] + pieces[random.IntN(len(pieces))] + text[to:]
}
