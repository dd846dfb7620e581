package main

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// drafts are the temporary files that exist.
var drafts = struct {
	sync.Mutex
	files map[*os.File]bool
}{files: map[*os.File]bool{}}

// createDraft creates the file that will replace target, no more open to others
// than target is. A target that is read-only stays as it is.
func createDraft(target string) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(target); err == nil {
		mode = info.Mode().Perm()
		if mode&0o222 == 0 {
			return nil, errors.New("the file is read-only")
		}
	}
	drafts.Lock()
	defer drafts.Unlock()
	file, err := os.OpenFile(filepath.Join(filepath.Dir(target), ".sojourn-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		drafts.files[file] = true
	}
	return file, err
}

// discardDraft removes a draft, unless it has been renamed.
func discardDraft(file *os.File) {
	drafts.Lock()
	defer drafts.Unlock()
	removeDraft(file)
}

// abandonDrafts removes every draft. It keeps the lock, so that no other is made before the process ends.
func abandonDrafts() {
	drafts.Lock()
	for file := range drafts.files {
		removeDraft(file)
	}
}

func removeDraft(file *os.File) {
	file.Close() // Windows removes no open file
	os.Remove(file.Name())
	delete(drafts.files, file)
}
