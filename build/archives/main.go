// Command archives packs the built site, and the command for each system, beside the site's folder.
package main

import (
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/sojourn/sojourn/build/internal/notices"
	"github.com/sojourn/sojourn/build/internal/tool"
)

const mainPackage = "./cmd/sojourn"

var targets = []string{"linux-amd64", "linux-arm64", "darwin-amd64", "darwin-arm64", "windows-amd64"}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: archives SITE VERSION")
	}
	site, version := os.Args[1], os.Args[2]
	prefix := filepath.Join(filepath.Dir(site), "sojourn-"+version+"-")
	if err := pack(site, prefix+"site.zip"); err != nil {
		log.Fatal(err)
	}
	for _, target := range targets {
		if err := packCommand(target, version, prefix+target); err != nil {
			log.Fatal(err)
		}
	}
}

func packCommand(target, version, archive string) error {
	system, processor, _ := strings.Cut(target, "-")
	env := []string{"GOOS=" + system, "GOARCH=" + processor, "CGO_ENABLED=0"}
	binary := "sojourn"
	extension := ".tar.gz"
	if system == "windows" {
		binary = "sojourn.exe"
		extension = ".zip"
	}
	folder := filepath.Join(".cache", "commands", target)
	if _, err := tool.Go(env, "build", "-trimpath", "-ldflags=-s -w -X main.version=v"+version, "-o", filepath.Join(folder, binary), mainPackage); err != nil {
		return err
	}
	works, err := notices.InBinaries(env, mainPackage)
	if err != nil {
		return err
	}
	if err := notices.Write(folder, works); err != nil {
		return err
	}
	return pack(folder, archive+extension)
}
