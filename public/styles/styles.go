// Package styles gives the page's style sheet to the report, which the command writes without any bundler.
package styles

import (
	"embed"
	"strings"
)

//go:embed *.css
var files embed.FS

// Sheet joins the files that index.css imports from this folder.
func Sheet() string {
	var sheet strings.Builder
	index, _ := files.ReadFile("index.css") // it is embedded
	for line := range strings.Lines(string(index)) {
		if name, ours := strings.CutPrefix(strings.TrimSpace(line), `@import "./`); ours {
			text, _ := files.ReadFile(strings.TrimSuffix(name, `";`)) // the site's build fails on one that is missing
			sheet.Write(text)
		}
	}
	return sheet.String()
}
