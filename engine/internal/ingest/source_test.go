package ingest

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// bufferSize is that of a source, or more.
const bufferSize = 256 << 10

func TestLineLongerThanTheBuffer(t *testing.T) {
	r := mustRead(t, Options{}, "note,arrival,departure\n"+strings.Repeat("x", 3*bufferSize)+",1,2\ny,3,4\n")
	wantRows(t, r, "1,server,1,2 2,server,3,4")
}

func TestFailureToReadIsNotTheEndOfTheFile(t *testing.T) {
	packed := gzipped(t, fixture(t, "nginx.log"))
	_, err := readTexts(Options{}, packed[:len(packed)-20])
	wantInputError(t, err, 0, "cut short")

	const n = bufferSize/4 + 10
	failing := io.MultiReader(strings.NewReader("arrival,departure\n"+strings.Repeat("1,2\n", n)), iotest.ErrReader(errors.New("disk fault")))
	_, err = Read([]File{{"f", failing}}, Options{})
	wantInputError(t, err, n+2, "disk fault")
}
