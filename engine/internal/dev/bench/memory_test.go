package main

import "testing"

var escaped []byte

func TestAllocationsAreCountedExactly(t *testing.T) {
	for _, want := range []int{0, 1, 5, 0} {
		got := allocationsIn(func() {
			for range want {
				escaped = make([]byte, 64)
			}
		})
		if got != want {
			t.Errorf("%d allocations of %d bytes, want %d", got, len(escaped), want)
		}
	}
}
