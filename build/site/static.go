package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sojourn/sojourn/build/internal/tool"
)

// copyStatic copies the icon and the examples. Examples are stored gzipped to
// keep the repository small, and served plain because hosts disagree on what
// to do with a .gz.
func copyStatic(out string) error {
	examples, err := filepath.Glob("public/examples/*")
	if err != nil {
		return err
	}
	for _, source := range examples {
		name, zipped := strings.CutSuffix(filepath.Base(source), ".gz")
		data, err := os.ReadFile(source)
		if err == nil && zipped {
			data, err = gunzip(data)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", source, err)
		}
		if err := tool.Write(filepath.Join(out, unstamped, "examples", name), data); err != nil {
			return err
		}
	}
	return tool.Copy("public/icon.svg", filepath.Join(out, "icon.svg"))
}

func gunzip(data []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
