package main

import (
	"runtime"
	"strings"
)

// collect runs two collections: sync.Pool and the memory profile both lag by one.
func collect() {
	runtime.GC()
	runtime.GC()
}

func liveBytes() float64 {
	collect()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// allocationsIn counts what work allocates. It goes by the stacks in the memory
// profile, because MemStats also counts the runtime's background goroutines.
func allocationsIn(work func()) int {
	before := profiledAllocations()
	profiled(work)
	return profiledAllocations() - before
}

func profiled(work func()) {
	rate := runtime.MemProfileRate
	runtime.MemProfileRate = 1
	work()
	runtime.MemProfileRate = rate
}

// profiledAllocations returns the number of allocations so far under [profiled].
func profiledAllocations() (count int) {
	collect()
	var records []runtime.MemProfileRecord
	n, ok := runtime.MemProfile(nil, true)
	for ; !ok; n, ok = runtime.MemProfile(records, true) {
		records = make([]runtime.MemProfileRecord, 2*n)
	}
	for _, r := range records[:n] {
		for frames, more := runtime.CallersFrames(r.Stack()), true; more; {
			var frame runtime.Frame
			frame, more = frames.Next()
			if strings.HasSuffix(frame.Function, ".profiled") {
				count += int(r.AllocObjects)
			}
		}
	}
	return count
}
