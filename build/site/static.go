package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// copyStatic copies the icon, the studies' page and the examples. Examples are stored gzipped to
// keep the repository small, and served plain because hosts disagree on what
// to do with a .gz.
func copyStatic(out string) error {
	if err := os.Mkdir(filepath.Join(out, "examples"), 0o755); err != nil {
		return err
	}
	examples, err := filepath.Glob("public/examples/*")
	if err != nil {
		return err
	}
	for _, source := range append(examples, "public/icon.svg", "public/studies/index.html") {
		name, zipped := strings.CutSuffix(source[len("public/"):], ".gz")
		data, err := os.ReadFile(source)
		if err == nil && zipped {
			data, err = gunzip(data)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", source, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func gunzip(data []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
