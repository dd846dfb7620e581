// Command module assembles the files of the npm package.
package main

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"

	"github.com/sojourn/sojourn/build/internal/notices"
	"github.com/sojourn/sojourn/build/internal/tool"
)

// The package has the analysis page's binary, and never starts the views in it.
const mainPackage = "./ui"

func main() {
	tool.Assemble(compileWasm, bundle, writeTypes, writeExample, writeNotices)
}

func compileWasm(out string) error {
	return tool.CompileWasm(mainPackage, filepath.Join(out, "sojourn.wasm"))
}

func bundle(out string) error {
	for name, host := range map[string][]string{"sojourn": tool.ForBrowsers, "sojourn-node": tool.ForNode} {
		_, err := tool.Bundle(host, name+"=wasm/index.ts", name+"-worker=wasm/worker.ts",
			"--format=esm", "--outdir="+out,
			"--minify-whitespace", // which also drops the comments that give this machine's paths
		)
		if err != nil {
			return err
		}
	}
	return nil
}

var htmlBlock = regexp.MustCompile("(?s)```html\r?\n(.*?)```")

// writeExample takes the embedding example from the manual, so that the one that is tested is the one that is read.
func writeExample(out string) error {
	manual, err := os.ReadFile("docs/module.md")
	if err != nil {
		return err
	}
	block := htmlBlock.FindSubmatch(manual)
	if block == nil {
		return errors.New("docs/module.md has no HTML example")
	}
	return tool.Write(filepath.Join(out, "example.html"), block[1])
}

func writeNotices(out string) error {
	works, err := notices.InBinaries(tool.ForWasm, mainPackage)
	if err != nil {
		return err
	}
	return notices.Write(out, works)
}
