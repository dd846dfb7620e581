//go:build js && wasm

// Command ui is the analysis page's one binary, so that Go's runtime and libraries are
// downloaded once. With the argument "page" it is the page, and with none it is
// the engine, as a worker runs it.
package main

import (
	"os"
	"slices"

	"github.com/sojourn/sojourn/wasm"
)

func main() {
	if slices.Contains(os.Args, "page") {
		publishPage()
	} else {
		wasm.Publish()
		publishRehearsal()
	}
	select {}
}
