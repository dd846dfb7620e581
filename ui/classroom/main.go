//go:build js && wasm

// Command classroom is the classroom's binary, which the analysis page does not download. With the
// argument "lab" it does a worker's experiments, and otherwise it is the page.
package main

import (
	"os"
	"slices"
)

func main() {
	if slices.Contains(os.Args, "lab") {
		publishLab()
	} else {
		publishClassroom()
	}
	select {}
}
