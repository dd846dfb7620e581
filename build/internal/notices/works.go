package notices

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/build/internal/tool"
)

// InBinaries lists Go itself, and the modules that the main packages link in that environment.
func InBinaries(env []string, mainPackages ...string) ([]Work, error) {
	goroot, err := tool.GoRoot()
	if err != nil {
		return nil, err
	}
	// Some distributions move Go's licence. The libraries that it vendors have the same one.
	if _, err := os.Stat(filepath.Join(goroot, "LICENSE")); err != nil {
		goroot = filepath.Join(goroot, "src", "vendor", "golang.org", "x", "text")
	}
	const module = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	listed, err := tool.Go(env, append([]string{"list", "-deps", "-f", module}, mainPackages...)...)
	if err != nil {
		return nil, err
	}
	works := []Work{{"Go: its runtime, standard library and wasm_exec.js", goroot}}
	for _, line := range distinct(strings.Split(listed, "\n")) {
		if name, folder, found := strings.Cut(line, "\t"); found {
			works = append(works, Work{name, folder})
		}
	}
	return works, nil
}

var npmFolder = regexp.MustCompile(`node_modules/(@[^/"]+/)?[^/"]+`)

// InBundles lists the npm packages that esbuild's metafile names.
func InBundles(metafile string) (works []Work, err error) {
	text, err := os.ReadFile(metafile)
	for _, folder := range distinct(npmFolder.FindAllString(string(text), -1)) {
		works = append(works, Work{strings.TrimPrefix(folder, "node_modules/"), folder})
	}
	return works, err
}

func distinct(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}
