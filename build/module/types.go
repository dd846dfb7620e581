package main

import (
	"os"
	"path"
	"path/filepath"
	"regexp"

	"github.com/sojourn/sojourn/build/internal/tool"
)

var relativeImport = regexp.MustCompile(`from "(\.[^"]*)"`)

// writeTypes writes the declarations that index.ts leads to.
func writeTypes(out string) error {
	emitted, err := os.MkdirTemp("", "sojourn-types")
	if err != nil {
		return err
	}
	defer os.RemoveAll(emitted)
	if _, err := tool.Npm("tsc", "--project", "build/tsconfig.module.json", "--outDir", emitted); err != nil {
		return err
	}
	seen := map[string]bool{}
	for pending := []string{"index"}; len(pending) > 0; pending = pending[1:] {
		name := pending[0]
		if seen[name] {
			continue
		}
		seen[name] = true
		text, err := os.ReadFile(filepath.Join(emitted, name+".d.ts"))
		if err != nil {
			return err
		}
		spelled, imports := spellOutImports(string(text), emitted, path.Dir(name))
		pending = append(pending, imports...)
		if err := tool.Write(filepath.Join(out, "types", name+".d.ts"), []byte(spelled)); err != nil {
			return err
		}
	}
	return nil
}

// spellOutImports gives each import the full file name that Node's resolution needs.
func spellOutImports(text, root, folder string) (spelled string, imports []string) {
	spelled = relativeImport.ReplaceAllStringFunc(text, func(clause string) string {
		target := relativeImport.FindStringSubmatch(clause)[1]
		if info, err := os.Stat(filepath.Join(root, folder, target)); err == nil && info.IsDir() {
			target += "/index"
		}
		imports = append(imports, path.Join(folder, target))
		return `from "` + target + `.js"`
	})
	return spelled, imports
}
