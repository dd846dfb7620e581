package study

import (
	"encoding/json"
	"encoding/xml"
	"strings"
	"testing"
)

// checkReport fails unless the JSON holds the given text, the tables are rectangles and the figures are XML.
func checkReport(t *testing.T, report *Report, inJSON string) {
	t.Helper()
	if data, err := json.Marshal(report); !strings.Contains(string(data), inJSON) {
		t.Errorf("the JSON lacks %s (error: %v)", inJSON, err)
	}
	if len(report.Tables) == 0 || len(report.Figures) == 0 {
		t.Errorf("%d tables and %d figures", len(report.Tables), len(report.Figures))
	}
	for _, table := range report.Tables {
		for _, row := range table.Rows {
			if len(row) != len(table.Rows[0]) {
				t.Errorf("%s: %q does not match the header", table.Title, row)
			}
		}
	}
	for _, figure := range report.Figures {
		if err := xml.Unmarshal(figure.SVG, new(struct{})); err != nil {
			t.Errorf("%s: %v", figure.Name, err)
		}
	}
}
