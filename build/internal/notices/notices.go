// Package notices gathers the licences of the third-party code in a build.
package notices

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/sojourn/sojourn/build/internal/tool"
)

// A Work is somebody else's code, in a folder that has its licence.
type Work struct{ Name, Folder string }

var licenceName = regexp.MustCompile(`(?i)licen[cs]e|copying|notice`)

// Write puts Sojourn's licence in the folder, and beside it those of the works.
func Write(out string, works []Work) error {
	var text bytes.Buffer
	text.WriteString("Sojourn includes the following software, under the licences given here.\n")
	for _, work := range works {
		licences, err := licencesOf(work)
		if err != nil {
			return err
		}
		fmt.Fprintf(&text, "\n%s\n%s\n%s", strings.Repeat("=", 80), work.Name, licences)
	}
	if err := tool.Copy("LICENSE", filepath.Join(out, "LICENSE.txt")); err != nil {
		return err
	}
	return tool.Write(filepath.Join(out, "THIRD-PARTY-NOTICES.txt"), text.Bytes())
}

// licencesOf joins the files, and folders of files, that are named like a licence at the top of a work.
func licencesOf(work Work) ([]byte, error) {
	var text []byte
	folder := os.DirFS(work.Folder)
	err := fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		top, _, _ := strings.Cut(path, "/")
		wanted := path == "." || licenceName.MatchString(top) && filepath.Ext(path) != ".go"
		switch {
		case err != nil:
			return err
		case entry.IsDir() && !wanted:
			return fs.SkipDir
		case entry.IsDir() || !wanted:
			return nil
		}
		licence, err := fs.ReadFile(folder, path)
		text = fmt.Appendf(text, "\n--- %s\n\n%s", path, licence)
		return err
	})
	if err == nil && text == nil {
		err = fmt.Errorf("%s has no licence in %s", work.Name, work.Folder)
	}
	return text, err
}
