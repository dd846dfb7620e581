package tool

import "path/filepath"

// Arguments of Bundle that give the module its host; see wasm/platform.ts.
var (
	ForBrowsers = []string{"--alias:host=./wasm/browser", "--target=es2022,chrome111,firefox115,safari16.4"}
	ForNode     = []string{"--alias:host=./wasm/node", "--target=node20", "--platform=node"}
)

// Bundle runs esbuild, and returns the bundle if the arguments name no place for it.
func Bundle(host []string, args ...string) (string, error) {
	// wasm_exec.js must come from the toolchain that compiled the binary.
	goroot, err := GoRoot()
	if err != nil {
		return "", err
	}
	common := []string{"--bundle", "--log-level=warning", "--alias:wasm_exec=" + filepath.Join(goroot, "lib", "wasm", "wasm_exec.js")}
	return Npm("esbuild", append(append(common, host...), args...)...)
}
