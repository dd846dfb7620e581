package tool

import (
	"path/filepath"
	"slices"
)

// ForWasm is the environment in which Go compiles for the browser and for Node.
var ForWasm = []string{"GOOS=js", "GOARCH=wasm"}

// Bounds checks cost the sampler a tenth of its time in WebAssembly. It reads no
// user's bytes, its tests run with the checks, and the sandbox stays.
const uncheckedSampler = "-gcflags=github.com/sojourn/sojourn/engine/internal/infer/sampled/sampler=-B"

// withoutInlining trades speed for size, in packages where no loop is hot.
func withoutInlining(packages ...string) (flags []string) {
	for _, p := range packages {
		flags = append(flags, "-gcflags="+p+"=-l")
	}
	return flags
}

// CompileWasm builds a main package into a WebAssembly binary.
func CompileWasm(mainPackage, binary string) error {
	// Go skips the link if its target is up to date, so the target outlives dist/.
	linked := filepath.Join(".cache", "wasm", filepath.Base(binary))
	args := slices.Concat(
		[]string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", linked},
		withoutInlining("fmt", "reflect", "encoding/json", "maragu.dev/gomponents/...", "./ui/...", "./wasm",
			"./engine", "./engine/internal/diagnose", "./engine/internal/model", "./engine/internal/saved"),
		[]string{uncheckedSampler, mainPackage},
	)
	if _, err := Go(ForWasm, args...); err != nil {
		return err
	}
	return Copy(linked, binary)
}
