package ingest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestPeek(t *testing.T) {
	for _, c := range []struct {
		opts       ingest.Options
		text, want string
	}{
		{text: readtest.Fixture(t, "table-export.csv"), want: "table 4 lines, 6 columns, 3 rows, map[arrival:Start Time date:Date duration:Response Time (ms) outcome:Status queue:Host Name task:Request ID] ms"},
		{text: readtest.Fixture(t, "table-events.jsonl"), want: "table 4 lines, 6 columns, 4 rows, map[arrival:timing.startedAt duration:timing.took queue:host.name task:requestId] "},
		{text: "12:00:00 hello, world\n12:00:01 and, again\n", want: " 2 lines, 0 columns, 0 rows, map[] "},
		{text: "id,start,end\n1,1,2\n1,8,9\n", want: "table 3 lines, 3 columns, 2 rows, map[arrival:start departure:end] s"},
		{text: "time,took\n1769860800,5\n", want: "table 2 lines, 2 columns, 1 rows, map[duration:took] "},
		{text: "a;b\n" + strings.Repeat("1;2\n", 9), opts: ingest.Options{Unit: "us", Columns: map[string]string{"arrival": "a", "duration": "b"}},
			want: "table 6 lines, 2 columns, 6 rows, map[arrival:a duration:b] us"},
	} {
		p, err := ingest.Peek(ingest.File{Name: "f", Reader: strings.NewReader(c.text)}, c.opts)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%s %d lines, %d columns, %d rows, %v %s", p.Format, len(p.Lines), len(p.Columns), len(p.Rows), p.Roles, p.Unit); got != c.want {
			t.Errorf(" got %s\nwant %s", got, c.want)
		}
	}
}

func TestPeekCutsLinesToValidText(t *testing.T) {
	p, err := ingest.Peek(ingest.File{Name: "f", Reader: strings.NewReader(strings.Repeat("\xe9", 1000))}, ingest.Options{})
	if err != nil || p.Lines[0] != strings.Repeat("é", ingest.PreviewRunes) {
		t.Errorf("got %v, %v", p, err)
	}
}
