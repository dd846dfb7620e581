package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

const root = "../.."

var (
	shellBlock = regexp.MustCompile("(?s)```(?:sh|console)\n(.*?)```")
	comment    = regexp.MustCompile(`\s+# .*`)
)

// manual returns the text of each page, by its path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(root + "/docs/*.md") // the pattern is valid
	pages := map[string]string{}
	for _, path := range append(paths, root+"/README.md") {
		pages[path] = string(must(os.ReadFile(path)))
	}
	return pages
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func example(name string) []byte {
	return must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(root + "/public/examples/" + name + ".gz")))))))
}

// readersFiles are those that the manual's commands take a reader to have.
func readersFiles(model string) map[string][]byte {
	lines := func(format string) (text []byte) {
		for second := range 50 {
			text = fmt.Appendf(text, format+"\n", second)
		}
		return text
	}
	access, traces := example("nginx-replicas.log"), example("otel-three-tier.jsonl")
	half := bytes.IndexByte(access[len(access)/2:], '\n') + len(access)/2 + 1
	return map[string][]byte{
		"access.log": access, "haproxy.log": example("haproxy-pool.log"), "five-servers.log": example("hidden-lock.log"),
		"traces/all.json": traces, "monday.log": access[:half], "tuesday.log": access[half:], "model.json": []byte(model),
		"traces.jsonl": traces,
		"own.log":      lines(`10.0.0.1 [20/Dec/2026:06:00:%02d +0000] "GET / HTTP/1.1" 10.0.0.2:80 0.120`),
		"apache.log":   lines(`10.0.0.1 [20/Dec/2026:06:00:%02d +0000] "GET / HTTP/1.1" 200 120`),
		"nginx.conf":   []byte("http {\n  log_format main '$remote_addr [$time_local] \"$request\" '\n    '$upstream_addr $request_time';\n}\n"),
		"calls.jsonl":  lines(`{"timing": {"queued": 17977464%02d000}, "wall": 120, "host": "a"}`),
	}
}

// Every command of ours in the manual is run, and must print what the page shows under it.
func TestTheManualsCommandsRun(t *testing.T) {
	longtest.Skip(t)
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands are for a POSIX shell")
	}
	pages := manual(t)
	_, model, _ := strings.Cut(pages[root+"/docs/model.md"], "```json\n")
	model, _, _ = strings.Cut(model, "```")
	files := readersFiles(model)
	for path, text := range pages {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := readersFolder(t, files)
			for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
				for command, shown := range commandsOf(block[1]) {
					runFromManual(t, folder, command, shown)
				}
			}
		})
	}
}

func readersFolder(t *testing.T, files map[string][]byte) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "public/examples"), os.DirFS(root+"/public/examples")); err != nil {
		t.Fatal(err)
	}
	for name, data := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// commandsOf yields each line of a block or, where it has prompts, each command and its output.
func commandsOf(block string) func(yield func(command, shown string) bool) {
	return func(yield func(command, shown string) bool) {
		steps := strings.Split(block, "\n")
		if rest, prompted := strings.CutPrefix(block, "$ "); prompted {
			steps = strings.Split(rest, "\n$ ")
		}
		for _, step := range steps {
			if command, shown, _ := strings.Cut(step, "\n"); !yield(comment.ReplaceAllString(command, ""), shown) {
				return
			}
		}
	}
}

func runFromManual(t *testing.T, folder, command, shown string) {
	t.Helper()
	switch command = strings.TrimPrefix(command, "./"); {
	case strings.HasPrefix(command, "sojourn study "):
		command += " --help" // which checks its flags; a study takes minutes
	case strings.HasPrefix(command, "make "):
		folder, command = root, command+" --dry-run"
	case !strings.HasPrefix(command, "sojourn "):
		return
	}
	shell := exec.Command("sh", "-c", command)
	shell.Dir = folder
	output, err := shell.CombinedOutput()
	if err != nil {
		t.Errorf("%s: %v\n%s", command, err, output)
		return
	}
	if runtime.GOARCH != "amd64" {
		return // fused multiply-adds round otherwise, and draws then part ways
	}
	// The manual wraps lines as it likes, and leaves some out at "...".
	unwrapped := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for part := range strings.SplitSeq(shown, "...\n") {
		if !strings.Contains(unwrapped(string(output)), unwrapped(part)) {
			t.Errorf("%s does not print\n%s\nbut\n%s", command, part, output)
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	link, heading, punctuation := regexp.MustCompile(`\]\(([^):]+)\)`), regexp.MustCompile(`(?m)^#+ (.*)`), regexp.MustCompile(`[^\w -]`)
	pages, anchors := manual(t), map[string]bool{}
	for path, text := range pages {
		for _, h := range heading.FindAllStringSubmatch(text, -1) {
			anchors[path+"#"+strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")] = true
		}
	}
	for path, text := range pages {
		for _, l := range link.FindAllStringSubmatch(text, -1) {
			file, anchor, anchored := strings.Cut(l[1], "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil || anchored && !anchors[target+"#"+anchor] {
				t.Errorf("%s links to %s", path, l[1])
			}
		}
		if name := filepath.Base(path); name != "README.md" && !strings.Contains(pages[root+"/README.md"], "(docs/"+name+")") {
			t.Errorf("the README does not list %s", name)
		}
	}
}
