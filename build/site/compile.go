package main

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/sojourn/sojourn/build/internal/notices"
	"github.com/sojourn/sojourn/build/internal/tool"
)

const (
	studiesBinary = "studies/studies.wasm"
	metafile      = ".cache/site-bundles.json"
)

// binaries has each page's, by its main package. sojourn.wasm holds the module's engine too.
var binaries = map[string]string{"./ui": "sojourn.wasm", "./ui/classroom": "classroom.wasm", "./ui/studies": studiesBinary}

func compileWasm(out string) error {
	for mainPackage, binary := range binaries {
		if err := tool.CompileWasm(mainPackage, filepath.Join(out, unstamped, binary)); err != nil {
			return err
		}
	}
	return nil
}

// bundle builds the scripts and the style sheets. The page imports the module
// at run time, as any other site would.
func bundle(out string) error {
	_, err := tool.Bundle(tool.ForBrowsers,
		"sojourn=wasm/site.ts",
		"sojourn-worker=wasm/worker.ts",
		"page=ui/bridge/main.ts",
		"offline=public/offline.ts",
		"classroom=ui/classroom/bridge/main.ts",
		"classroom-worker=ui/classroom/bridge/worker.ts",
		"classroom-style=public/styles/classroom/index.css",
		"studies/page=ui/studies/page.ts",
		"studies/worker=ui/studies/worker.ts",
		"style=public/styles/index.css",
		"--alias:sojourn=./sojourn.js", "--external:./sojourn.js",
		"--minify", "--format=esm", "--metafile="+metafile, "--outdir="+filepath.Join(out, unstamped),
	)
	if err != nil {
		return err
	}
	_, err = classicScript("public/service-worker/main.ts", "--outfile="+filepath.Join(out, serviceWorker))
	return err
}

func classicScript(args ...string) (string, error) {
	return tool.Bundle(tool.ForBrowsers, append(args, "--minify", "--format=iife")...)
}

func writeNotices(out string) error {
	linked, err := notices.InBinaries(tool.ForWasm, slices.Collect(maps.Keys(binaries))...)
	if err != nil {
		return err
	}
	bundled, err := notices.InBundles(metafile)
	if err != nil {
		return err
	}
	return notices.Write(out, append(linked, bundled...))
}
