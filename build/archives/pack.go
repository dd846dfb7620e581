package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
)

// pack writes a folder's contents as a .zip, or else as a .tar.gz. Files keep their
// times, by which a host tells browsers that a page has changed.
func pack(folder, archive string) error {
	file, err := os.Create(archive)
	if err != nil {
		return err
	}
	if filepath.Ext(archive) == ".zip" {
		w := zip.NewWriter(file)
		return errors.Join(w.AddFS(os.DirFS(folder)), w.Close(), file.Close())
	}
	zipped := gzip.NewWriter(file)
	w := tar.NewWriter(zipped)
	return errors.Join(w.AddFS(os.DirFS(folder)), w.Close(), zipped.Close(), file.Close())
}
