// Package longtest marks the tests that `make check` leaves to `make test`.
package longtest

import "testing"

// Skip skips a test under -short. It suits one that takes seconds of a core, as a statistical
// test does, in a package whose other tests still run its code.
func Skip(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("long: `make test` runs it")
	}
}
