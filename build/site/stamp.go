package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const (
	// unstamped is the release's folder until it has a name, and what the HTML shells call it.
	unstamped     = "RELEASE"
	serviceWorker = "service-worker.js"
)

// manifest is what public/service-worker/manifest.ts declares.
type manifest struct {
	Release    string            `json:"release"`
	Pages      []string          `json:"pages"`
	Files      map[string]string `json:"files"`
	OnFirstUse []string          `json:"onFirstUse"`
}

// stamp names the release's folder after the contents of the whole site. No address in
// it then ever has two contents, so no cache, host or open tab can mix releases.
func stamp(out string) error {
	hashes, err := hashFiles(os.DirFS(out))
	if err != nil {
		return err
	}
	m := newManifest(hashes)
	for _, page := range m.Pages {
		err := rewrite(filepath.Join(out, page), func(html []byte) []byte {
			return bytes.ReplaceAll(html, []byte(unstamped+"/"), []byte(m.Release+"/"))
		})
		if err != nil {
			return err
		}
	}
	if err := os.Rename(filepath.Join(out, unstamped), filepath.Join(out, m.Release)); err != nil {
		return err
	}
	asJSON, err := json.Marshal(m)
	if err != nil {
		return err
	}
	return rewrite(filepath.Join(out, serviceWorker), func(script []byte) []byte {
		return fmt.Appendf(nil, "const MANIFEST = %s;\n%s", asJSON, script)
	})
}

func newManifest(hashes map[string]string) manifest {
	all := sha256.Sum256(fmt.Append(nil, hashes)) // maps are printed in the order of their keys
	release := fmt.Sprintf("release-%x", all[:6])
	m := manifest{Release: release, Files: map[string]string{}, OnFirstUse: []string{path.Join(release, studiesBinary)}}
	for _, name := range slices.Sorted(maps.Keys(hashes)) {
		if path.Ext(name) == ".html" {
			m.Pages = append(m.Pages, name)
		} else if name != serviceWorker {
			m.Files[strings.Replace(name, unstamped, release, 1)] = hashes[name]
		}
	}
	return m
}

func hashFiles(site fs.FS) (map[string]string, error) {
	hashes := map[string]string{}
	return hashes, fs.WalkDir(site, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(site, name)
		hashes[name] = integrity(data)
		return err
	})
}

func rewrite(file string, change func([]byte) []byte) error {
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	return os.WriteFile(file, change(data), 0o644)
}
