//go:build js && wasm

// Command ui is the site's one binary, so that Go's runtime and libraries are
// downloaded once. Its argument picks the part: the page, the classroom, or the
// classroom's lab. With none it is the engine, as a worker runs it.
package main

import (
	"os"
	"slices"

	"github.com/sojourn/sojourn/wasm"
)

func main() {
	switch {
	case slices.Contains(os.Args, "page"):
		publishPage()
	case slices.Contains(os.Args, "classroom"):
		publishClassroom()
	case slices.Contains(os.Args, "lab"):
		publishLab()
	default:
		wasm.Publish()
	}
	select {}
}
