package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Bounds checks cost the sampler a tenth of its time in WebAssembly. It reads no
// user's bytes, its tests run with the checks, and the sandbox stays.
const uncheckedSampler = "-gcflags=github.com/sojourn/sojourn/engine/internal/sampler=-B"

// withoutInlining trades speed for size, in packages where no loop is hot.
func withoutInlining(packages ...string) (flags []string) {
	for _, p := range packages {
		flags = append(flags, "-gcflags="+p+"=-l")
	}
	return flags
}

// compileWasm builds each page's binary. The first holds the module's engine too.
func compileWasm(out string) error {
	for _, binary := range [][2]string{{"./ui", "sojourn.wasm"}, {"./ui/classroom", "classroom.wasm"}, {"./ui/studies", "studies/studies.wasm"}} {
		args := slices.Concat(
			[]string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", filepath.Join(out, binary[1])},
			withoutInlining("fmt", "reflect", "encoding/json", "maragu.dev/gomponents/...", "./ui/...", "./wasm",
				"./engine", "./engine/internal/diagnose", "./engine/internal/model", "./engine/internal/saved"),
			[]string{uncheckedSampler, binary[0]},
		)
		cmd := exec.Command("go", args...)
		cmd.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "GOWASM=satconv,signext")
		if err := run(cmd); err != nil {
			return err
		}
	}
	return nil
}

// bundle builds the scripts and the style sheet. The page imports the module
// at run time, as any other site would.
func bundle(out string) error {
	// wasm_exec.js must come from the toolchain that compiled the binary.
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return fmt.Errorf("go env GOROOT: %w", err)
	}
	wasmExec := filepath.Join(strings.TrimSpace(string(goroot)), "lib", "wasm", "wasm_exec.js")

	return run(exec.Command(filepath.Join("node_modules", ".bin", "esbuild"),
		"sojourn=wasm/index.ts",
		"sojourn-worker=wasm/worker.ts",
		"page=ui/bridge/main.ts",
		"classroom=ui/classroom/bridge/main.ts",
		"classroom-worker=ui/classroom/bridge/worker.ts",
		"classroom-style=public/styles/classroom/index.css",
		"studies/page=ui/studies/page.ts",
		"studies/worker=ui/studies/worker.ts",
		"style=public/styles/index.css",
		"--alias:wasm_exec="+wasmExec,
		"--alias:sojourn=./sojourn.js", "--external:./sojourn.js",
		"--bundle", "--minify", "--format=esm", "--target=es2022,chrome111,firefox115,safari16.4",
		"--log-level=warning", "--outdir="+out,
	))
}

func run(cmd *exec.Cmd) error {
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", cmd, err)
	}
	return nil
}
