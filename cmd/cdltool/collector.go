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
	firstPercent = 3200 // of the runtime's first goal, this is 128 MB, which most models never reach
	usualPercent = 400
	usualLimit   = 400 << 20 // bytes
)

// paceCollections sets the pace for the first collection, and again after each one.
func paceCollections() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(firstPercent)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var adjust func(struct{})
	afterNextCollection := func() { runtime.AddCleanup(new([64]byte), adjust, struct{}{}) }
	adjust = func(struct{}) {
		metrics.Read(live)
		debug.SetGCPercent(usualPercent)
		debug.SetMemoryLimit(max(usualLimit, int64(live[0].Value.Uint64())*8/5))
		afterNextCollection()
	}
	afterNextCollection()
}
