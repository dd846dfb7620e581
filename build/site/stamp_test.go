package main

import (
	"testing"
	"testing/fstest"
)

func TestEveryFileHasASayInTheReleasesName(t *testing.T) {
	site := fstest.MapFS{"index.html": {}, serviceWorker: {}, "icon.svg": {}, unstamped + "/examples/a.log": {}}
	release := func() string {
		hashes, err := hashFiles(site)
		if err != nil {
			t.Fatal(err)
		}
		return newManifest(hashes).Release
	}
	for name, file := range site {
		before := release()
		if again := release(); again != before {
			t.Fatalf("the same site is both %s and %s", before, again)
		}
		file.Data = []byte("changed")
		if release() == before {
			t.Errorf("a change to %s keeps the name %s", name, before)
		}
	}
}
