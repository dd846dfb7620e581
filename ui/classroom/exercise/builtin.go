package exercise

import (
	"embed"
	"fmt"
	"slices"
	"strings"
)

//go:embed builtin/*.json
var builtin embed.FS

// Names lists the exercises that come with the page, in teaching order. Links hold these names.
var Names = []string{"utilisation", "disciplines", "sampling", "convergence", "extrapolation", "bottleneck"}

// File returns the file of an exercise that comes with the page.
func File(name string) ([]byte, error) {
	if !slices.Contains(Names, name) {
		return nil, fmt.Errorf("there is no exercise %.30q, only %s", name, strings.Join(Names, ", "))
	}
	return builtin.ReadFile("builtin/" + name + ".json")
}
