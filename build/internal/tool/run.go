// Package tool runs the compilers and the bundler for the programs that assemble dist/.
// They all start in the repository's root, with the npm packages installed.
package tool

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Assemble is the main function of a builder. It removes the folder that is the
// program's argument, and has each step write into it anew.
func Assemble(steps ...func(out string) error) {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatalf("usage: %s FOLDER", filepath.Base(os.Args[0]))
	}
	for _, step := range append([]func(string) error{os.RemoveAll}, steps...) {
		if err := step(os.Args[1]); err != nil {
			log.Fatal(err)
		}
	}
}

// Go runs the go command with more environment variables, and returns what it printed.
func Go(env []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), env...)
	return output(cmd)
}

// GoRoot is the folder of the toolchain that compiles the binaries.
func GoRoot() (string, error) { return Go(nil, "env", "GOROOT") }

// Npm runs a program of an installed npm package, and returns what it printed.
func Npm(program string, args ...string) (string, error) {
	return output(exec.Command(filepath.Join("node_modules", ".bin", program), args...))
}

func output(cmd *exec.Cmd) (string, error) {
	cmd.Stderr = os.Stderr
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s%s: %w", printed, cmd, err)
	}
	return strings.TrimSpace(string(printed)), nil
}

// Write writes a file, and makes its folder if need be.
func Write(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}

// Copy copies a file as Write writes one.
func Copy(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return Write(to, data)
}
