package recorded

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"testing"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Names returns the names that match a pattern, such as "recordings/*/*.log". There is at least one.
func Names(t testing.TB, pattern string) []string {
	t.Helper()
	files, err := readCatalog()
	must(t, err)
	names, err := files.match(pattern)
	must(t, err)
	return names
}

// Path returns where a file is stored. It may be compressed, which the engine's readers allow.
func Path(t testing.TB, name string) string {
	t.Helper()
	if !isDerived(name) {
		return catalogWith(t, name)[name]
	}
	file := filepath.Join(t.TempDir(), filepath.Base(name))
	must(t, os.WriteFile(file, Bytes(t, name), 0o644))
	return file
}

func catalogWith(t testing.TB, name string) catalog {
	t.Helper()
	files, err := readCatalog()
	must(t, err)
	if files[name] == "" {
		t.Fatalf("testdata has no %s", name)
	}
	return files
}

// Bytes returns the uncompressed contents of a file.
func Bytes(t testing.TB, name string) []byte {
	t.Helper()
	data, err := catalogWith(t, name).text(name)
	must(t, err)
	return data
}

// Table returns the rows of a CSV file, the header first.
func Table(t testing.TB, name string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(Bytes(t, name))).ReadAll()
	must(t, err)
	return rows
}

// Public returns the paths that match a pattern among other people's logs. There is at least one.
// They may not be committed, so the test is skipped unless they are in ../shared/public.
func Public(t testing.TB, pattern string) []string {
	t.Helper()
	root, err := Root()
	must(t, err)
	folder := filepath.Join(root, "..", "shared", "public")
	if _, err := os.Stat(folder); err != nil {
		t.Skip("other people's logs are not in ../shared/public")
	}
	paths, err := filepath.Glob(filepath.Join(folder, pattern))
	must(t, err)
	if len(paths) == 0 {
		t.Fatalf("nothing in ../shared/public matches %s", pattern)
	}
	return paths
}
