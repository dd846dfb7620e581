package exercise

import (
	_ "embed" // for the files below; an embed.FS would add to the download
	"fmt"
	"slices"
	"strings"
)

var (
	//go:embed builtin/utilisation.json
	utilisation string
	//go:embed builtin/disciplines.json
	disciplines string
	//go:embed builtin/sampling.json
	sampling string
	//go:embed builtin/convergence.json
	convergence string
	//go:embed builtin/extrapolation.json
	extrapolation string
	//go:embed builtin/bottleneck.json
	bottleneck string
)

// Names lists the exercises that come with the page, in teaching order. Links hold these names.
var Names = []string{"utilisation", "disciplines", "sampling", "convergence", "extrapolation", "bottleneck"}

// File returns the file of an exercise that comes with the page.
func File(name string) ([]byte, error) {
	i := slices.Index(Names, name)
	if i < 0 {
		return nil, fmt.Errorf("there is no exercise %.30q, only %s", name, strings.Join(Names, ", "))
	}
	return []byte([]string{utilisation, disciplines, sampling, convergence, extrapolation, bottleneck}[i]), nil
}
