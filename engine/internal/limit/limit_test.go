package limit

import (
	"os"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

func TestOnlyABrowserPointsToTheCommandAndOnlyIfItGoesFurther(t *testing.T) {
	for _, c := range []struct {
		limit   *Limit
		found   float64
		browser bool
		code    string
		want    string
	}{
		{&Queues, 10_001, false, fault.Limit, "there are too many queues: the limit is 10,000"},
		{&Queues, 2001, true, fault.BrowserLimit, "there are too many queues: the limit is 2,000 in a browser, and the sojourn command goes further, to 10,000"},
		{&Queues, 10_001, true, fault.Limit, "there are too many queues: the limit is 2,000 in a browser"},
		{&Line, 17 * mb, true, fault.Limit, "the line or object is too long: the limit is 16 MB"},
		{&Workbook, 2 * gb, false, fault.Limit, "the spreadsheet is too large: the limit is 512 MB; save the sheet as CSV"},
	} {
		if got := c.limit.refusal(c.found, c.browser); got.Code != c.code || got.Cause != c.want {
			t.Errorf("got %s: %q, want %s: %q", got.Code, got.Cause, c.code, c.want)
		}
	}
}

func TestTheManualStatesTheLimits(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	for label, l := range map[string]Limit{
		"A file, as": File, "A file, unpacked": Unpacked, "Unpacked size over packed size": Ratio, "NUL bytes before": LeadingNULs, "A line,": Line,
		"Cells in a row": Cells, "JSON nesting": Nesting, "An xlsx file": Workbook, "The text in it": SheetText, "A model file": ModelFile,
		"A line of a saved": SavedLine, "Objects in": Objects, "Jobs, and spans": Jobs, "Spans in one trace": Spans, "Queues": Queues,
		"Ids and names": Names, "A queue's name": Name, "Intervals of `--counts`": Intervals, "Requests in one": Count,
		"Jobs in a chain": ChainJobs, "Jobs in all chains": RunJobs, "Chains": Chains, "Jobs per task": Path,
		"Jobs in a simulation": Simulated, "Requests under way": InFlight, "Intervals of a forecast": Schedule,
	} {
		page := l.spell(l.browser)
		if l.browser == l.command {
			page = "the same"
		}
		_, row, _ := strings.Cut(string(manual), "\n| "+label)
		row, _, _ = strings.Cut(row, "\n")
		if want := "| " + l.spell(l.command) + " | " + page + " |"; !strings.HasSuffix(row, want) {
			t.Errorf("the row of %q should end in %q: %q", label, want, row)
		}
	}
}
