package recorded

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryNameCanBeRead(t *testing.T) {
	for _, name := range Names(t, "*/*/*") {
		if text := Bytes(t, name); !bytes.HasSuffix(text, []byte("\n")) {
			t.Errorf("%s is not whole lines of text", name)
		}
	}
}

func TestUnpackGathersFilesFromWhereverTheyAreStored(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	must(t, Unpack("workloads/web-ps", folder))
	for name, start := range map[string]string{"trace.csv": "task,queue,", "model.json": "{", "true-model.json": "{"} {
		text, err := os.ReadFile(filepath.Join(folder, name))
		must(t, err)
		if !bytes.HasPrefix(text, []byte(start)) {
			t.Errorf("%s does not start with %s", name, start)
		}
	}
	if err := Unpack("workloads/absent", folder); err == nil || !strings.Contains(err.Error(), "workloads/absent") {
		t.Errorf("unpacking what is not there: %v", err)
	}
}
