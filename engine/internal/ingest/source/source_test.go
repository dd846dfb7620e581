package source_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
)

func TestLineLongerThanTheBuffer(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, "note,arrival,departure\n"+strings.Repeat("x", 3*source.HeadSize)+",1,2\ny,3,4\n")
	readtest.WantRows(t, r, "1,server,1,2 2,server,3,4")
}

func TestFailureToReadIsNotTheEndOfTheFile(t *testing.T) {
	packed := readtest.Gzipped(t, readtest.Fixture(t, "nginx.log"))
	_, err := readtest.Read(ingest.Options{}, packed[:len(packed)-20])
	readtest.WantInputError(t, err, 0, "cut short")

	const n = source.HeadSize/4 + 10
	failing := io.MultiReader(strings.NewReader("arrival,departure\n"+strings.Repeat("1,2\n", n)), iotest.ErrReader(errors.New("disk fault")))
	_, err = ingest.Read([]ingest.File{{Name: "f", Reader: failing}}, ingest.Options{})
	readtest.WantInputError(t, err, n+2, "disk fault")
}
