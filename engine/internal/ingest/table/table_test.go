package table_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const fullHeader = "task,queue,arrival,departure\n"

func chosenColumns(pairs ...string) ingest.Options {
	opts := ingest.Options{Columns: map[string]string{}}
	for pair := range slices.Chunk(pairs, 2) {
		opts.Columns[pair[0]] = pair[1]
	}
	return opts
}

func TestTable(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "table.csv"))
	readtest.WantRows(t, r, "a,web10,0.5,0.625,2 a,db,0.625,1.5,2 b,café,1.25,1.75,5 b,db,1.75,2,5 c,web2,3,3.125,6")
	want := []trace.Queue{{Name: "café", Tier: "café"}, {Name: "web2", Tier: "web"}, {Name: "web10", Tier: "web"}, {Name: "db", Tier: "db"}}
	if !slices.Equal(r.Trace.Queues, want) {
		t.Errorf("queues %v, want %v", r.Trace.Queues, want)
	}
	if r.Format != "table" || r.Trace.Resolution != 0.001 || len(readtest.WarningsOf(r)) > 0 {
		t.Errorf("format %s, resolution %v, warnings %q", r.Format, r.Trace.Resolution, readtest.WarningsOf(r))
	}
}

func TestTableForms(t *testing.T) {
	for name, c := range map[string]struct {
		opts       ingest.Options
		text, want string
	}{
		"times alone":          {text: "departure,arrival\n4,3\n2,1\n", want: "1,server,1,2 2,server,3,4"},
		"equal arrivals":       {text: "arrival,departure\n1,5\n1,2\n", want: "1,server,1,2 2,server,1,5"},
		"equal, with counters": {text: "arrival,departure,counter\n1,2,9\n1,5,3\n", want: "1,server,1,5,3 2,server,1,2,9"},
		"a loop":               {text: fullHeader + "t,a,3,4\nt,a,1,2\nt,b,2,3\n", want: "t,a,1,2 t,b,2,3 t,a,3,4"},
		"gap and overlap":      {text: fullHeader + "t,a,1,2\nt,b,2.1,3\nt,c,2.99,4\n", want: "t,a,1,2 t,b,2.1,3 t,c,2.99,4"},
		"a job of no length":   {text: fullHeader + "t,c,2,3\nt,b,2,2\nt,a,1,2\n", want: "t,a,1,2 t,b,2,2 t,c,2,3"},
		"a hidden time":        {text: fullHeader + "t,b,,3\nt,a,1,\n", want: "t,a,1, t,b,,3"},
		"a hidden job":         {text: fullHeader + "t,b,,\nt,c,,3\nt,a,1,\n", want: "t,a,1, t,b,, t,c,,3"},
		"a time given once":    {text: fullHeader + "t,a,1,2\nt,b,,\nt,c,3,4\n", want: "t,a,1,2 t,b,2,3 t,c,3,4"},
		"counter given once":   {text: "task,arrival,departure,counter\nt,1,2,7\nt,2,3,\n", want: "t,server,1,2,7 t,server,2,3,7"},
		"start and duration":   {text: "arrival,duration\n1,0.5\n", want: "1,server,1,1.5"},
		"end and duration":     {opts: chosenColumns("departure", "End", "duration", "took"), text: "end,took\n2,0.5\n", want: "1,server,1.5,2"},
		"chosen duration wins": {opts: chosenColumns("duration", "d"), text: "arrival,departure,d\n1,9,2\n", want: "1,server,1,3"},
		"unit":                 {opts: ingest.Options{Unit: "ms"}, text: "arrival,departure\n1500,1750.5\n", want: "1,server,1.5,1.7505"},
		"units in names":       {text: "Arrival (s),duration_us\n1,250\n", want: "1,server,1,1.00025"},
		"epoch and duration":   {opts: ingest.Options{Unit: "ms"}, text: "arrival,duration\n1769860800.5,250\n", want: "1,server,1769860800.5,1769860800.75"},
		"nanosecond epochs":    {text: "arrival,departure\n1769860800000000001,1769860800123456789\n", want: "1,server,1769860800.000000001,1769860800.123456789"},
		"dates":                {text: "arrival,departure\n2026-01-31T13:00:00.25+01:00,2026-01-31 12:00:01\n", want: "1,server,1769860800.25,1769860801"},
		"signs and exponents":  {text: "arrival,departure\n-2.5e-1,+1E1\n", want: "1,server,-0.25,10"},
		"decimal commas":       {text: "ARRIVAL;Departure\n1,5;2,25\n;\n", want: "1,server,1.5,2.25"},
		"tabs and a title":     {text: "Export, March\n\narrival\tdeparture\n 1 \t2\n", want: "1,server,1,2"},
		"header again":         {text: "arrival,departure\n1,2\n\ufeffarrival,departure\n3,4\n", want: "1,server,1,2 2,server,3,4"},
		"comments":             {text: "queue,arrival,departure\n# a,b,c\n#1,1,2\n# end\n", want: `1,"#1",1,2`},
		"quotes":               {text: fullHeader + "\"a,\"\"b\"\"\",\"x\ny\",\"1\",2\n", want: `"a,""b""","x y",1,2`},
		"formulas":             {text: fullHeader + "=1+1,'@x,1,2\n", want: "'=1+1,'@x,1,2"},
		"tiers":                {text: "queue,tier,arrival,departure\nred,db,1,2\n", want: "1,red,1,2,db"},
	} {
		t.Run(name, func(t *testing.T) { readtest.WantRows(t, readtest.MustRead(t, c.opts, c.text), c.want) })
	}
}

func TestBrokenTables(t *testing.T) {
	const counted = "arrival,departure,counter\n"
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{fullHeader, 0, "no requests"},
		{"task,arrival\n1,2\n", 1, "--columns"},
		{"arrival,departure,arrival\n1,2,3\n", 1, "two columns"},
		{fullHeader + "t,a,1,2\n\nu,a,x,2\n", 4, `arrival "x"`},
		{fullHeader + "t,a,NaN,2\n", 2, `arrival "NaN"`},
		{fullHeader + "t,a,1,Inf\n", 2, `departure "Inf"`},
		{fullHeader + "t,a,1,1e300\n", 2, "too large"},
		{fullHeader + "t,a,2,1\n", 2, "before the arrival"},
		{fullHeader + "t,a,1,5,2,5\n", 2, "6 cells"},
		{fullHeader + "t,a,1\nu,a,1,2\n", 2, "3 cells"},
		{fullHeader + ",a,1,2\n", 2, "task is empty"},
		{fullHeader + "t,\"a,1,2\nu,a,1,2\n", 2, "never closes"},
		{fullHeader + "t,a,1,\n", 2, "no entry or exit"},
		{fullHeader + "t,e,,9\nt,a,1,\nt,x,,\nt,b,,3\nt,d,3,\n", 2, "cannot be told"},
		{fullHeader + "t,a,01/02/2026 10:00,01/02/2026 10:01\n", 2, "--date-order"},
		{fullHeader + "t,a,noon,later\n", 2, "date like"},
		{"arrival;departure\n1,5;1.234\n", 2, "thousands separator"},
		{"arrival;departure\n1,5;2\n1.234;2000\n", 3, "decimal mark"},
		{"arrival,duration\n1,-2\n", 2, "negative"},
		{"arrival,duration\n1769860800000,250\n", 2, "set --unit"},
		{counted + "1,2,5\n3,4,4\n", 3, "must rise"},
		{counted + "1,2,5\n3,4,5\n", 3, "must rise"},
		{counted + "1,2,5\n3,4,\n", 3, "no counter"},
		{counted + "1,2,0\n", 2, "whole number"},
		{counted + "1,2,1.5\n", 2, "whole number"},
		{"task," + counted + "t,1,2,5\nt,2,3,6\n", 3, "counter 6 here and 5"},
	} {
		_, err := readtest.Read(ingest.Options{}, c.text)
		readtest.WantInputError(t, err, c.line, c.cause)
	}
	_, err := readtest.Read(ingest.Options{Columns: map[string]string{"queue": "host"}}, fullHeader+"t,a,1,2\n")
	readtest.WantInputError(t, err, 1, `no column "host"`)
}

func TestTableAccountsForEveryRow(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, fullHeader+"t,a,1,9\nt,b,2,3\nu,idle,2,\nv,a,3")
	readtest.WantSkipped(t, r, map[string]int{"no entry or exit time": 1, "cut short": 1})
	readtest.WantWarning(t, r, "f1, line 4")
	readtest.WantWarning(t, r, "overlap in 1 task")
	if strings.Contains(readtest.Rows(t, r.Trace), "idle") || len(r.Trace.Queues) != 2 {
		t.Errorf("a skipped task left its queue behind: %v", r.Trace.Queues)
	}
}

func TestWholeSecondsBesideADuration(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, "arrival,duration\n2026-01-31 12:00:00,0.25\n")
	readtest.WantWarning(t, r, "whole seconds")
	if r.Trace.Resolution != 1 {
		t.Errorf("resolution %v, want 1", r.Trace.Resolution)
	}
}
