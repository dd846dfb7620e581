// Package recorded finds and reads the data that tests and benchmarks score against.
//
// A name such as "recordings/cpu-shared/truth.csv" is a path under the repository's testdata
// folder, whose README describes the files. It leaves out the ".gz" of a compressed file.
package recorded

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Root returns the folder of the repository that holds the working directory.
func Root() (string, error) {
	folder, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder, nil
		}
		parent := filepath.Dir(folder)
		if parent == folder {
			return "", errors.New("the working directory is not inside the repository")
		}
		folder = parent
	}
}

// A catalog maps each name to the path of its file.
type catalog map[string]string

func readCatalog() (catalog, error) {
	root, err := Root()
	if err != nil {
		return nil, err
	}
	testdata := os.DirFS(filepath.Join(root, "testdata"))
	elsewhere, err := fs.ReadFile(testdata, "elsewhere.json")
	if err != nil {
		return nil, err
	}
	var files catalog
	if err := json.Unmarshal(elsewhere, &files); err != nil {
		return nil, fmt.Errorf("elsewhere.json: %w", err)
	}
	for name, file := range files {
		files[name] = filepath.Join(root, file)
	}
	stored, err := fs.Glob(testdata, "*/*/*")
	for _, file := range stored {
		files[strings.TrimSuffix(file, ".gz")] = filepath.Join(root, "testdata", file)
	}
	files.addDerived()
	return files, err
}

// match returns the names that match a pattern, in order. It is an error if none does.
func (c catalog) match(pattern string) ([]string, error) {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(c)) {
		matches, err := path.Match(pattern, name)
		if err != nil {
			return nil, err
		}
		if matches {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("nothing in testdata matches %s", pattern)
	}
	return names, nil
}

// Unpack writes the files of a recording or workload, such as "workloads/web-ps", uncompressed into a folder.
func Unpack(name, folder string) error {
	files, err := readCatalog()
	if err != nil {
		return err
	}
	names, err := files.match(name + "/*")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for _, name := range names {
		data, err := files.text(name)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, path.Base(name)), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func uncompressed(path string) ([]byte, error) {
	if filepath.Ext(path) != ".gz" {
		return os.ReadFile(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return io.ReadAll(text)
}
