package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go's own pace, a collection whenever the heap has doubled, makes a sweep spend a fifth of its
// time collecting, and doubles the memory for a large model. So a small heap may grow much
// more between two collections, and a large one less.
const (
	smallHeap = 128 << 20 // bytes, which most models never reach
	largeHeap = 400 << 20
)

func heapLimit(live int64) int64 { return max(smallHeap, min(4*live, largeHeap), live*3/2) }

// paceCollections sets the limit for the first collection, and again after each one.
func paceCollections() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	// The limit is on all memory, and a long chain of options makes the stacks deep.
	inUse := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	var adjust func(live uint64)
	adjust = func(live uint64) {
		debug.SetMemoryLimit(heapLimit(int64(live)))
		runtime.AddCleanup(new([64]byte), func(struct{}) {
			metrics.Read(inUse)
			adjust(inUse[0].Value.Uint64() + inUse[1].Value.Uint64())
		}, struct{}{})
	}
	adjust(0)
}
